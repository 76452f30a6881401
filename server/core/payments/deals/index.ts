export type { Deal } from "../../../../drizzle/schema/index.ts";
export { afterIncrement, afterRefund, afterStep, withOverpayment } from "./changes.ts";
export { heldOf, openDeal, refundableOf, remainingOf } from "./counters.ts";
export { type DealRefusal, refusalOf, type Step, type StepName } from "./rules.ts";
export { dealsOf, expiredHolds, findDeal, insertDeal, updateDeal } from "./store.ts";
