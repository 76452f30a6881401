import { sql } from "drizzle-orm";
import { ledgerEntries } from "../../../drizzle/schema/index.ts";
import { insertRows } from "../../platform/db/rows.ts";
import { insertAll, type Write, write } from "../../platform/db/writes.ts";

export interface Entry {
  /** A source posts each kind once; the database refuses a second. */
  kind: string;
  debit: string;
  credit: string;
  amountMinor: bigint;
  /** By default the source's. */
  currency?: string;
}

/** For an amount that may be below zero, and then moves the other way. */
export function eitherWay(entry: Entry): Entry {
  const { debit, credit, amountMinor } = entry;
  return amountMinor < 0n ? { ...entry, debit: credit, credit: debit, amountMinor: -amountMinor } : entry;
}

export interface Source {
  partyId: number;
  id: string;
  currency: string;
}

export interface Posting {
  source: Source;
  entries: readonly Entry[];
}

/** Entries of nothing, such as a fee of zero, are left out. */
function rowsOf(postings: readonly Posting[], postedAt: Date): (typeof ledgerEntries.$inferInsert)[] {
  return postings.flatMap(({ source: { partyId, id, currency: own }, entries }) =>
    entries
      .filter(({ amountMinor }) => amountMinor !== 0n)
      .map(({ kind, debit, credit, amountMinor, currency = own }) => ({
        partyId,
        sourceId: id,
        kind,
        debit,
        credit,
        amountMinor,
        currency,
        postedAt,
      })),
  );
}

export function postAll(postings: readonly Posting[], postedAt: Date): Write[] {
  const rows = rowsOf(postings, postedAt);
  return rows.length > 0 ? [insertRows(ledgerEntries, rows)] : [];
}

/** For postings that may be repeated. What their sources have posted already is left out, and the commit goes on. */
export function postAllIfNew(postings: readonly Posting[], postedAt: Date): Write[] {
  const rows = rowsOf(postings, postedAt);
  return rows.length > 0 ? [write(sql`${insertAll(ledgerEntries, rows)} on conflict do nothing`)] : [];
}

export const post = (source: Source, entries: readonly Entry[], postedAt: Date): Write[] =>
  postAll([{ source, entries }], postedAt);
