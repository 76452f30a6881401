import { ledgerEntries } from "../../../drizzle/schema/index.ts";
import { insertRows } from "../../platform/db/rows.ts";
import type { Write } from "../../platform/db/writes.ts";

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

/** Entries of nothing, such as a fee of zero, are left out. */
export function postAll(postings: readonly { source: Source; entries: readonly Entry[] }[], postedAt: Date): Write[] {
  const rows = postings.flatMap(({ source: { partyId, id, currency: own }, entries }) =>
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
  return rows.length > 0 ? [insertRows(ledgerEntries, rows)] : [];
}

export const post = (source: Source, entries: readonly Entry[], postedAt: Date): Write[] =>
  postAll([{ source, entries }], postedAt);
