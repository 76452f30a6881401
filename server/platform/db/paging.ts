import { and, desc, eq, lt, type SQL } from "drizzle-orm";
import type { AnyPgColumn, PgTable } from "drizzle-orm/pg-core";
import type { Database } from "./database.ts";

export interface PageRequest {
  partyId: number;
  limit: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface Page<Row> {
  rows: Row[];
  next?: string;
}

/** `found` was read with a limit of one more, which only tells whether there is a next page. */
export function cutPage<Row>(found: readonly Row[], limit: number, keyOf: (last: Row) => unknown): Page<Row> {
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { rows: found.slice(0, limit), next: last === undefined ? undefined : String(keyOf(last)) };
}

/** Newest first, by a time-ordered id, so a page costs the same however deep it lies and new rows never shift it. */
export async function pageOf<Table extends PgTable & { partyId: AnyPgColumn }>(
  db: Database,
  table: Table,
  key: AnyPgColumn,
  { partyId, limit, cursor }: PageRequest,
  filter?: SQL,
): Promise<Page<Table["$inferSelect"]>> {
  const found = await db.orm
    .select({ row: table as PgTable, key })
    .from(table as PgTable)
    .where(and(eq(table.partyId, partyId), cursor ? lt(key, cursor) : undefined, filter))
    .orderBy(desc(key))
    .limit(limit + 1);
  const rows = found.slice(0, limit).map(({ row }) => row as Table["$inferSelect"]);
  return { rows, next: found.length > limit ? String(found[limit - 1]?.key) : undefined };
}

/** A condition for a filter that the caller may have left out. */
export function ifGiven(column: AnyPgColumn, value: string | undefined): SQL | undefined {
  return value === undefined ? undefined : eq(column, value);
}
