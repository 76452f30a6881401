// A merchant's view of the ledger. A movement is an entry that changes what we hold for it, together with the fee that was
// posted beside that entry. A transfer between two of its own accounts, such as into the reserve, is no movement.
import { and, type SQL, sql } from "drizzle-orm";
import { ledgerEntries } from "../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../platform/db/any-of.ts";
import type { Database } from "../../platform/db/database.ts";
import { ACCOUNTS } from "./accounts.ts";

/** What is the merchant's to use, or on its way out at the merchant's wish. */
export const FREE_ACCOUNTS = [ACCOUNTS.merchantReceivable, ACCOUNTS.refundsInFlight, ACCOUNTS.payoutsInFlight];
const HELD_ACCOUNTS = [...FREE_ACCOUNTS, ACCOUNTS.awaitingEnrolment, ACCOUNTS.rollingReserve];

/** The entries above one position and up to another. */
export interface Span {
  after: bigint;
  through: bigint;
}

export interface Movement {
  position: bigint;
  sourceId: string;
  /** Its entry's, without the suffix that a conversion adds. */
  kind: string;
  currency: string;
  postedAt: Date;
  amountMinor: bigint;
  feeMinor: bigint;
}

/** A test of a movement. It may name its entry's columns, and `awaits`: whether any of it went to or from enrolment. */
export interface Selection extends Span {
  test?: SQL;
  sourceIds?: readonly string[];
}

/** What a row with `debit`, `credit` and `amount_minor` adds to these accounts. */
export function gainTo(accounts: readonly string[]): SQL {
  const names = sql.raw(accounts.map((name) => `'${name}'`).join(", "));
  return sql`(amount_minor * ((credit in (${names}))::int - (debit in (${names}))::int))`;
}

const HELD = gainTo(HELD_ACCOUNTS);
const IS_FEE = sql`(kind in ('fee', 'fee-return', 'fee-refusal', 'commission'))`;

/** A source posts once, and again only if the bank takes back its answer. Those later entries are a movement of their own. */
const isRefusal = (table: string): SQL => sql.raw(`(${table}.kind like '%refusal%')`);

const entriesOf = (partyId: number, sourceIds: readonly string[]): SQL => sql`select * from ledger_entries
  where party_id = ${partyId} and ${isAnyKeyOf(ledgerEntries.sourceId, sourceIds)}`;

/** A fee stands alone only where the amount beside it came to nothing in the merchant's currency. */
function movementsIn(partyId: number, { after, through, test, sourceIds }: Selection): SQL {
  // "offset 0" keeps the planner to the index of sources. It would otherwise walk the positions, to spare itself a sort.
  const entries = sourceIds ? sql`(${entriesOf(partyId, sourceIds)} offset 0) as ledger_entries` : sql`ledger_entries`;
  return sql`
    select * from (
      select position, source_id, kind, currency, posted_at, ${IS_FEE} as is_fee, ${HELD} as gain from ${entries}
      where party_id = ${partyId} and position > ${after}::bigint and position <= ${through}::bigint and ${HELD} <> 0
    ) as entry, lateral (
      select coalesce(-sum(${HELD}) filter (where ${IS_FEE}), 0) as fee,
        bool_or(${HELD} <> 0 and not ${IS_FEE}) as has_amount,
        bool_or(kind in ('await', 'await-return')) as awaits,
        coalesce(sum(${gainTo([ACCOUNTS.awaitingEnrolment])}), 0) as awaiting,
        coalesce(sum(${gainTo([ACCOUNTS.rollingReserve])}), 0) as reserved
      from ledger_entries as beside
      where beside.party_id = ${partyId} and beside.source_id = entry.source_id and ${isRefusal("beside")} = ${isRefusal("entry")}
    ) as posting
    where ${and(sql`not (is_fee and has_amount)`, test && sql`(${test})`)}`;
}

const AMOUNT = sql`case when is_fee then 0 else gain end`;

/** Newest first. */
export async function listMovements(
  db: Database,
  partyId: number,
  selection: Selection,
  limit: number,
): Promise<Movement[]> {
  type Row = Record<"position" | "sourceId" | "kind" | "currency" | "amount" | "fee", string> & { ms: number };
  const rows = await db.rows<Row>(sql`
    select position, source_id as "sourceId", split_part(kind, '/', 1) as kind, currency,
      (extract(epoch from posted_at) * 1000)::float8 as ms, ${AMOUNT} as amount, fee
    from (${movementsIn(partyId, selection)}) as movement order by position desc limit ${limit}`);
  return rows.map(({ position, ms, amount, fee, ...row }) => ({
    ...{ ...row, position: BigInt(position), postedAt: new Date(ms) },
    ...{ amountMinor: BigInt(amount), feeMinor: BigInt(fee) },
  }));
}

/** Their nets, and the parts of those that went to enrolment and into the reserve. */
export async function sumMovements(
  db: Database,
  partyId: number,
  selection: Selection,
): Promise<Record<"netMinor" | "awaitingMinor" | "reservedMinor", bigint>> {
  const [sums] = await db.rows<Record<"net" | "awaiting" | "reserved", string | null>>(sql`
    select sum(${AMOUNT} - fee) as net, sum(awaiting) as awaiting, sum(reserved) as reserved
    from (${movementsIn(partyId, selection)}) as movement`);
  return {
    netMinor: BigInt(sums?.net ?? 0),
    awaitingMinor: BigInt(sums?.awaiting ?? 0),
    reservedMinor: BigInt(sums?.reserved ?? 0),
  };
}

/** What the entries that pass the test added to the free accounts. */
export async function freeGainIn(db: Database, partyId: number, { after, through, test }: Selection): Promise<bigint> {
  const [row] = await db.rows<{ gain: string | null }>(sql`
    select sum(${gainTo(FREE_ACCOUNTS)}) as gain from ledger_entries
    where party_id = ${partyId} and position > ${after}::bigint and position <= ${through}::bigint and ${test ?? sql`true`}`);
  return BigInt(row?.gain ?? 0);
}

/** By source, the position of its entry of this kind. */
export async function positionsOf(
  db: Database,
  partyId: number,
  sourceIds: readonly string[],
  kind: string,
): Promise<Map<string, bigint>> {
  const rows = await db.rows<{ id: string; position: string }>(sql`
    select source_id as id, position from (${entriesOf(partyId, sourceIds)}) as entries where kind = ${kind}`);
  return new Map(rows.map(({ id, position }) => [id, BigInt(position)]));
}
