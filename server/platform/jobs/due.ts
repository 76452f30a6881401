import { and, eq, getTableName, lte, type SQL, sql } from "drizzle-orm";
import type { AnyPgColumn, PgTable, PgUpdateSetSource } from "drizzle-orm/pg-core";
import { after } from "../clock.ts";
import { build } from "../db/writes.ts";
import { whileRenewing } from "../lease-renewal.ts";
import type { Platform } from "../platform.ts";

type Scheduled = PgTable & { partyId: AnyPgColumn; dueAt: AnyPgColumn };

export interface Claim<Table extends Scheduled> {
  table: Table;
  /** With the party, it names a row. */
  key: AnyPgColumn;
  /** The link that a row waits for, where there may be several. Each party has a lane for each. A look-up in another table is
   * handed the party, since Citus locks rows only if every table in the statement is held to the same constant. */
  link?: AnyPgColumn | SQL | ((partyId: SQL) => SQL);
  batchSize: number;
  /** The rows' due time moves this far, so no other node takes them unless this one dies. */
  leaseMs: number;
  /** For work of many calls, which no lease is sure to outlast. The row's `dueAt` then moves on while it is worked on. */
  isRenewed?: boolean;
  alongWith?: PgUpdateSetSource<Table>;
}

/** Sets going each lane that has rows due, and does not wait for them. True if it found any. */
export async function workOnDue<Table extends Scheduled>(
  { db, clock, log, lanes }: Platform,
  { table: given, key, link, batchSize, leaseMs, isRenewed, alongWith }: Claim<Table>,
  work: (row: Table["$inferSelect"]) => Promise<unknown>,
): Promise<boolean> {
  const table: PgTable = given;
  const { partyId, dueAt } = given;
  const linkName = (party: SQL): SQL<string> =>
    sql`coalesce((${typeof link === "function" ? link(party) : (link ?? sql`null`)})::text, '')`;

  function workRenewing(party: unknown, endsAt: Date, row: Table["$inferSelect"]): Promise<unknown> {
    const move = (from: Date, to: Date): Promise<unknown> =>
      db.orm
        .update(table)
        .set({ dueAt: to })
        .where(and(eq(partyId, party), eq(key, row[key.name]), eq(dueAt, from)));
    return whileRenewing({ clock, log }, { endsAt, lengthMs: leaseMs, move }, () => work(row));
  }

  async function start(party: unknown, name: string, limit: number): Promise<Promise<unknown>[]> {
    const due = build
      .select({ key })
      .from(table)
      .where(and(eq(partyId, party), lte(dueAt, clock.now()), link && eq(linkName(sql`${party}::int`), name)))
      .orderBy(dueAt)
      .limit(limit);
    const endsAt = after(clock.now(), leaseMs);
    const claimed: Table["$inferSelect"][] = await db.orm
      .update(table)
      .set({ ...alongWith, dueAt: endsAt })
      .where(and(eq(partyId, party), sql`${key} = any(array${due.for("update", { skipLocked: true })})`))
      .returning();
    return claimed.map((row) =>
      (isRenewed ? workRenewing(party, endsAt, row) : work(row)).catch((err: unknown) =>
        log.error({ err, party, [key.name]: row[key.name] }, "work on a row that was due failed"),
      ),
    );
  }

  const found = await db.orm
    .selectDistinct({ party: partyId, name: linkName(sql`${table}.party_id`) })
    .from(table)
    .where(lte(dueAt, clock.now()));
  const kind = getTableName(table);
  for (const { party, name } of found)
    lanes.run({ kind, party: String(party), name, batchSize, start: (limit) => start(party, name, limit) });
  return found.length > 0;
}
