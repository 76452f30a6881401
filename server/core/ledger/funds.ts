import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../../platform/db/database.ts";
import { required, type Write, write } from "../../platform/db/writes.ts";
import { ACCOUNTS } from "./accounts.ts";
import { type Balance, balancesOf, balancesThrough, LAST_POSITION } from "./balances.ts";

export const FUNDS_GUARD = "funds";
const DEBIT_LOCK = 1936487786;

interface Owner {
  partyId: number;
  currency: string;
  /** A sum that is in its balance and is spoken for, so that no debit may use it. */
  pledged?: SQL;
}

/** What we hold for a merchant in one currency. The five after `totalMinor` add up to it. */
export interface Funds {
  currency: string;
  totalMinor: bigint;
  availableMinor: bigint;
  awaitingEnrolmentMinor: bigint;
  rollingReserveMinor: bigint;
  refundsInFlightMinor: bigint;
  payoutsInFlightMinor: bigint;
  /** No part of the total: all that banks have paid to the merchant's own accounts, and the fees that it owes us on that. */
  paidDirectMinor: bigint;
  feesOwedMinor: bigint;
  /** No part of it either: a seller's shares that its platform has not released. */
  heldMinor: bigint;
}

export const fundsOf = async (db: Database, partyId: number, ownCurrency: string): Promise<[Funds, ...Funds[]]> =>
  fundsAmong(await balancesOf(db, partyId), ownCurrency);

/** Out of all of one party's balances. Its own currency is first. */
export function fundsAmong(all: readonly Balance[], ownCurrency: string): [Funds, ...Funds[]] {
  const own = all.filter(({ account }) => account === ACCOUNTS.merchantReceivable);
  const others = own.map(({ currency }) => currency).filter((currency) => currency !== ownCurrency);
  function fundsIn(currency: string): Funds {
    const of = (account: string): bigint =>
      all.find((row) => row.account === account && row.currency === currency)?.balanceMinor ?? 0n;
    const parts = {
      availableMinor: of(ACCOUNTS.merchantReceivable),
      awaitingEnrolmentMinor: of(ACCOUNTS.awaitingEnrolment),
      rollingReserveMinor: of(ACCOUNTS.rollingReserve),
      refundsInFlightMinor: of(ACCOUNTS.refundsInFlight),
      payoutsInFlightMinor: of(ACCOUNTS.payoutsInFlight),
    };
    const apart = {
      paidDirectMinor: of(ACCOUNTS.paidDirect),
      feesOwedMinor: -of(ACCOUNTS.feesOwed),
      heldMinor: of(ACCOUNTS.heldShares),
    };
    return { currency, totalMinor: Object.values(parts).reduce((sum, part) => sum + part), ...parts, ...apart };
  }
  return [fundsIn(ownCurrency), ...others.map(fundsIn)];
}

/** Debits of one party that must not overdraw take turns on this lock, until they commit. */
export const takeTurn = (partyId: number): Write =>
  write(sql`select pg_advisory_xact_lock(${DEBIT_LOCK}::int, ${partyId}::int)`);

/**
 * Goes before a debit that must not overdraw. It reads the balance in a later statement than it takes its turn in, and
 * so sees whatever the debit before it committed. Credits take no lock: they can only help.
 */
function requireBalance({ partyId, currency, pledged = sql`0` }: Owner, accounts: string[], isEnough: SQL): Write[] {
  const balance = sql`select coalesce(sum(balance_minor), 0) - ${pledged} as balance_minor
    from (${balancesThrough(partyId, LAST_POSITION)}) as balances
    where account = any(${sql.param(accounts)}::text[]) and currency = ${currency}`;
  return [takeTurn(partyId), required(FUNDS_GUARD, sql`select from (${balance}) as balance where ${isEnough}`)];
}

export function requireAvailable(
  owner: Owner,
  amountMinor: bigint,
  account: string = ACCOUNTS.merchantReceivable,
): Write[] {
  return requireBalance(owner, [account], sql`balance_minor >= ${amountMinor}::bigint`);
}

/** Fees taken, less fees returned, after the last payout that did not come back. A transfer to a seller counts as one. */
function feesSincePayout({ partyId, currency }: Owner): SQL {
  const { feeIncome, merchantReceivable } = ACCOUNTS;
  const lastPayout = sql`select position from ledger_entries as reserve
    where party_id = ${partyId} and currency = ${currency} 
      and (kind in ('payout-reserve', 'payout-retake', 'bank-payout') or (kind = 'transfer' and debit = ${merchantReceivable})) and not exists (
      select from ledger_entries where party_id = ${partyId} and source_id = reserve.source_id
        and kind in ('payout-release', 'bank-payout-return'))
    order by position desc limit 1`;
  return sql`select coalesce(sum(case when credit = ${feeIncome} then amount_minor else -amount_minor end), 0)
    from ledger_entries
    where party_id = ${partyId} and currency = ${currency} and position > coalesce((${lastPayout}), 0)
      and ${feeIncome} in (debit, credit) and ${merchantReceivable} in (debit, credit)`;
}

/**
 * Goes before money is sent back to a payer. What waits for enrolment or lies in the reserve covers that too. A merchant
 * must be able to return a whole payment although we keep its fee, so the balance may fall short by the fees kept since
 * the last payout. Older fees do not count, or a merchant of long standing could take everything out and then refund at
 * our cost. The entries are summed only if the balance is short.
 */
export function requireReturnable(
  owner: Owner,
  amountMinor: bigint,
  feeReturnedMinor: bigint,
  overdraftMinor = 0n,
): Write[] {
  const debitMinor = amountMinor - feeReturnedMinor;
  if (debitMinor <= 0n) return [];
  return requireBalance(
    owner,
    [ACCOUNTS.merchantReceivable, ACCOUNTS.awaitingEnrolment, ACCOUNTS.rollingReserve],
    sql`balance_minor >= ${debitMinor - overdraftMinor}::bigint
      or balance_minor + (${feesSincePayout(owner)}) >= ${amountMinor - overdraftMinor}::bigint`,
  );
}
