// The banking day, clearing, settlement, reports and disputes.
export { type Attention, booksAttention } from "./attention.ts";
export * from "./balance-transactions/index.ts";
export * from "./bank-statements/index.ts";
export * from "./banking-day/index.ts";
export * from "./bookings/index.ts";
export { settleByAsking } from "./clearing/ask-provider.ts";
export { checkOnCallback } from "./clearing/bank-checks.ts";
export {
  askBanks,
  bookExpectedTransfers,
  type ClearingLink,
  counterpartyCode,
  counterpartyInput,
  exchangeFiles,
  hasUnaskedPayments,
  listedCounterparties,
  loadSettlementFile,
  type Mismatch,
  matchSuspense,
  mismatches,
  PROVIDER_PREFIX,
  planCounterparties,
  presentmentFile,
  presentmentsOf,
  reconciliationFile,
  writeOff,
} from "./clearing/index.ts";
export * from "./corrections/index.ts";
export * from "./disputes/index.ts";
export * from "./reports/index.ts";
export {
  type BankAccount,
  type BankPayout,
  type Batch,
  type BatchSummary,
  batchesOf,
  batchesOfDays,
  confirmBatch,
  type Demand,
  demandChannel,
  demandName,
  demandPurpose,
  faultsHoldingPayouts,
  findBatch,
  findPayout,
  handOverBatch,
  hasOverdueDemand,
  isSepa,
  issueDemand,
  lateBatches,
  latestDemands,
  listBatches,
  listPayouts,
  openDemands,
  paymentOrderNumber,
  payNow,
  payoutNumbered,
  payoutsOfDay,
  returnPayout,
  shortfallOf,
  stageOf,
  summaryOf,
  turnoverOf,
  unreleased,
  withdrawDemand,
} from "./settlement/index.ts";
