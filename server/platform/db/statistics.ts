import { sql } from "drizzle-orm";
import type { Database } from "./database.ts";

const SMALL_ROWS = 100_000;

/**
 * A prepared statement keeps its plan until its table is analysed. A plan made for a nearly empty table may walk all
 * of a party's rows, and autovacuum looks only once a minute. So a small table is analysed whenever it has doubled.
 * Committed rows are counted, not pages: in the middle of a bulk insert, the planner would learn that the table is empty.
 */
export async function analyseGrownTables(db: Database): Promise<void> {
  const grown = await db.rows<{ name: string }>(sql`
    select relname as name from pg_class
    where relnamespace = 'public'::regnamespace and relkind = 'r' and reltuples < ${SMALL_ROWS}::int
      and pg_stat_get_live_tuples(oid) > 2 * greatest(reltuples, 200)`);
  for (const { name } of grown) await db.rows(sql`analyze (skip_locked) ${sql.identifier(name)}`);
}
