import { desc, sql } from "drizzle-orm";
import { type BankingDay, bankingDays } from "../../../drizzle/schema/index.ts";
import type { Database } from "../../platform/db/database.ts";
import type { RowKey } from "../../platform/ids.ts";

/** The latest day that has been cut. Its close may not have ended. */
export async function lastCutDay(db: Database): Promise<BankingDay | undefined> {
  return (await db.orm.select().from(bankingDays).orderBy(desc(bankingDays.day)).limit(1))[0];
}

/** Whether a document's entries belong to the banking day that is still open. */
export async function isInOpenDay(db: Database, { partyId, id }: RowKey): Promise<boolean> {
  const through = (await lastCutDay(db))?.through ?? 0n;
  const rows = await db.rows(
    sql`select from ledger_entries where party_id = ${partyId} and source_id = ${id} and position > ${through} limit 1`,
  );
  return rows.length > 0;
}

export const hasEntries = async (db: Database): Promise<boolean> =>
  (await db.rows(sql`select from ledger_entries limit 1`)).length > 0;
