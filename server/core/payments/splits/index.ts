export type { Share, Split } from "../../../../drizzle/schema/index.ts";
export { shareChargeback } from "./chargebacks.ts";
export { checkSplits, NOT_A_PLATFORM, PAID_DIRECT, type SplitFault, usesOwnAccount } from "./check.ts";
export { type Holding, holdingsOf } from "./holdings.ts";
export { splitsOfCapture, type Take } from "./shares.ts";
