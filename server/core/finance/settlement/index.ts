export type { BankAccount, BankPayout, Demand } from "../../../../drizzle/schema/index.ts";
export {
  faultsHoldingPayouts,
  findPayout,
  listPayouts,
  payoutNumbered,
  payoutsAmong,
  payoutsOfDay,
  planReturn,
  returnPayout,
} from "./bank-payouts.ts";
export { type Batch, batchesOf, batchesOfDays, findBatch, isSepa, listBatches, paymentOrderNumber } from "./batches.ts";
export { demandChannel, demandName, demandPurpose } from "./demand-letter.ts";
export {
  endCoveredDemand,
  hasOverdueDemand,
  issueDemand,
  latestDemands,
  openDemands,
  shortfallOf,
  withdrawDemand,
} from "./demands.ts";
export { payNow } from "./on-demand.ts";
export { payableToProvider } from "./payable.ts";
export { settleSellers } from "./sellers.ts";
export { settleParty, settleProviders } from "./settle.ts";
export {
  type BatchSummary,
  confirmBatch,
  handOverBatch,
  handOverPartlyPaid,
  lateBatches,
  latePayouts,
  markPaid,
  stageOf,
  summaryOf,
} from "./stages.ts";
export { bookTurnover, turnoverOf } from "./turnover.ts";
export { insertWithholdings, unreleased, withholdingsOf } from "./withholdings.ts";
