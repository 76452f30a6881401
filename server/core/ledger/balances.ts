import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../../platform/db/database.ts";

export interface Balance {
  account: string;
  currency: string;
  /** Credits less debits. */
  balanceMinor: bigint;
}

export const LAST_POSITION = 2n ** 63n - 1n;

/** A party's balances up to a position: its latest snapshot that is not beyond it, plus the entries after that. */
export function balancesThrough(partyId: number, position: bigint): SQL {
  const cut = sql`(select coalesce(max(through), 0) from ledger_snapshots
    where party_id = ${partyId} and through <= ${position})`;
  return sql`
    select account, currency, sum(amount)::bigint as balance_minor from (
      select account, currency, balance_minor as amount from ledger_snapshots
      where party_id = ${partyId} and through = ${cut}
      union all
      select side.account, currency, side.amount from ledger_entries,
        lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
      where party_id = ${partyId} and position > ${cut} and position <= ${position}
    ) as movements group by account, currency`;
}

export async function balancesOf(db: Database, partyId: number): Promise<Balance[]> {
  const rows = await db.rows<{ account: string; currency: string; balance_minor: string }>(
    sql`${balancesThrough(partyId, LAST_POSITION)} order by account, currency`,
  );
  return rows.map(({ account, currency, balance_minor }) => ({
    account,
    currency,
    balanceMinor: BigInt(balance_minor),
  }));
}
