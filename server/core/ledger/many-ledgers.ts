// Reads of a batch of ledgers at once, for work that would otherwise ask about each of thousands of sellers in turn.

import { sql } from "drizzle-orm";
import { ledgerSnapshots } from "../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../platform/db/any-of.ts";
import type { Database } from "../../platform/db/database.ts";
import { build, insertAll, type Write, write } from "../../platform/db/writes.ts";
import { groupBy } from "../../platform/group-by.ts";
import { greatest, sumOf } from "../money/index.ts";
import type { Balance } from "./balances.ts";
import type { Selection } from "./movements.ts";

/** The entries of one kind between two accounts. */
export interface LedgerSum {
  kind: string;
  debit: string;
  credit: string;
  currency: string;
  amountMinor: bigint;
  entries: number;
}

/** By party. One that has no entries in the span is left out. */
export async function sumsOfMany(
  db: Database,
  partyIds: readonly number[],
  { after, through, test = sql`true` }: Selection,
): Promise<Map<number, LedgerSum[]>> {
  const rows = await db.rows<Omit<LedgerSum, "amountMinor"> & { partyId: number; amount: string }>(sql`
    select party_id as "partyId", kind, debit, credit, currency, sum(amount_minor)::bigint as amount, count(*)::int as entries
    from ledger_entries
    where party_id = any(${sql.param(partyIds)}::int[]) and position > ${after}::bigint and position <= ${through}::bigint and ${test}
    group by party_id, kind, debit, credit, currency order by party_id, kind, debit, credit, currency`);
  return new Map(
    [...groupBy(rows, ({ partyId }) => partyId)].map(([partyId, own]) => [
      partyId,
      own.map(({ partyId: _, amount, ...sum }) => ({ ...sum, amountMinor: BigInt(amount) })),
    ]),
  );
}

/** An account's credits less its debits. */
export const netInto = (account: string, sums: readonly LedgerSum[]): bigint =>
  sumOf(sums, ({ debit, credit, amountMinor }) =>
    credit === account ? amountMinor : debit === account ? -amountMinor : 0n,
  );

function withSums(start: readonly Balance[], sums: readonly LedgerSum[]): Balance[] {
  const sides = sums.flatMap(({ debit, credit, currency, amountMinor }) => [
    { account: credit, currency, balanceMinor: amountMinor },
    { account: debit, currency, balanceMinor: -amountMinor },
  ]);
  const totals = new Map<string, Balance>();
  for (const { account, currency, balanceMinor } of [...start, ...sides]) {
    const key = `${account} ${currency}`;
    totals.set(key, { account, currency, balanceMinor: balanceMinor + (totals.get(key)?.balanceMinor ?? 0n) });
  }
  return [...totals.values()];
}

/** As `balancesThrough`, by party. */
export async function balancesOfMany(
  db: Database,
  partyIds: readonly number[],
  position: bigint,
): Promise<Map<number, Balance[]>> {
  const stored = await db.orm.select().from(ledgerSnapshots).where(isAnyOf(ledgerSnapshots.partyId, partyIds));
  const usable = groupBy(
    stored.filter(({ through }) => through <= position),
    ({ partyId }) => partyId,
  );
  const cutOf = (partyId: number): bigint =>
    (usable.get(partyId) ?? []).reduce((last, { through }) => greatest(through, last), 0n);
  const sums = new Map<number, LedgerSum[]>();
  // One query for each cut, so that no ledger is read from an earlier position than its own.
  for (const [cut, ids] of groupBy(partyIds, cutOf))
    for (const [partyId, own] of await sumsOfMany(db, ids, { after: cut, through: position })) sums.set(partyId, own);
  return new Map(
    partyIds.map((partyId) => {
      const snapshot = (usable.get(partyId) ?? []).filter(({ through }) => through === cutOf(partyId));
      return [partyId, withSums(snapshot, sums.get(partyId) ?? [])];
    }),
  );
}

/** Stores these balances as their parties' snapshots. `through` must be a settled position. */
export function snapshotsAt(through: bigint, balances: ReadonlyMap<number, readonly Balance[]>): Write[] {
  const rows = [...balances].flatMap(([partyId, own]) => own.map((balance) => ({ partyId, through, ...balance })));
  if (rows.length === 0) return [];
  return [
    write(build.delete(ledgerSnapshots).where(isAnyOf(ledgerSnapshots.partyId, [...balances.keys()]))),
    write(insertAll(ledgerSnapshots, rows)),
  ];
}
