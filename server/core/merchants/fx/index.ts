export { type GivenRate, loadRates } from "./load.ts";
export { conversionOn, quote } from "./quote.ts";
export { listRates, PRICES } from "./rates.ts";
