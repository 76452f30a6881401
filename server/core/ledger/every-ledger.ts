import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../../platform/db/database.ts";
import { HOUSE } from "./accounts.ts";

const OWNERS = sql`select id from parties union all select ${HOUSE}::int`;

/** The rows of a select about one party's entries, for every party. Citus cannot join it, and is asked party by party. */
export async function inEveryLedger<Row extends object>(
  db: Database,
  select: (partyId: SQL) => SQL,
): Promise<(Row & { partyId: number })[]> {
  if (!db.isOnCitus)
    return db.rows(
      sql`select owners.id as "partyId", found.* from (${OWNERS}) as owners, lateral (${select(sql`owners.id`)}) as found`,
    );
  const found: (Row & { partyId: number })[] = [];
  for (const { id } of await db.rows<{ id: number }>(OWNERS))
    for (const row of await db.rows<Row>(select(sql`${id}`))) found.push({ ...row, partyId: id });
  return found;
}
