export { ACCOUNT_NAMES, ACCOUNTS, HOUSE } from "./accounts.ts";
export { type Balance, balancesOf, balancesThrough, LAST_POSITION } from "./balances.ts";
export { hasEntries, isInOpenDay, lastCutDay } from "./days.ts";
export { inEveryLedger } from "./every-ledger.ts";
export { entriesAcross, exchangeEntries } from "./exchange.ts";
export {
  FUNDS_GUARD,
  type Funds,
  fundsAmong,
  fundsOf,
  requireAvailable,
  requireReturnable,
  takeTurn,
} from "./funds.ts";
export { balancesOfMany, type LedgerSum, netInto, snapshotsAt, sumsOfMany } from "./many-ledgers.ts";
export * from "./movements.ts";
export { type Entry, eitherWay, type Posting, post, postAll, postAllIfNew } from "./post.ts";
export { cutSnapshots, forgetSnapshots, type Snapshots, settledPosition, startSnapshots } from "./snapshots.ts";
