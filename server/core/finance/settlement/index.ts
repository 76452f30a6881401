export type { BankAccount, BankPayout } from "../../../../drizzle/schema/index.ts";
export {
  faultsHoldingPayouts,
  findPayout,
  listPayouts,
  payoutNumbered,
  payoutsOfDay,
  returnPayout,
} from "./bank-payouts.ts";
export { settleParty, settleProviders } from "./settle.ts";
export { bookTurnover, turnoverOf } from "./turnover.ts";
export { unreleased, withhold } from "./withholdings.ts";
