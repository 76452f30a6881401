import { sql } from "drizzle-orm";
import { cutPage, type Page } from "../../../platform/db/paging.ts";
import type { Platform } from "../../../platform/platform.ts";

export interface PastDay {
  day: string;
  isClosed: boolean;
  /** The counterparties whose presentment no link has taken. */
  unsent: string[];
  /** Why payouts that were due were not made: the first hundred causes. */
  warnings: string[];
}

/** Newest first. The cursor is a date. */
export async function pastDays({ db }: Platform, limit: number, cursor = "9999-12-31"): Promise<Page<PastDay>> {
  const found = await db.rows<PastDay>(sql`select day::text, closed_at is not null as "isClosed",
      array(select counterparty from presentments where day = days.day and sent_at is null order by 1) as unsent,
      array(select unnest(warnings) from party_days where day = days.day and warnings is not null order by 1 limit 100) as warnings
    from banking_days as days where day < ${cursor}::date order by days.day desc limit ${limit + 1}`);
  return cutPage(found, limit, (last) => last.day);
}

export interface RegisterDay {
  day: string;
  terminalIds: number[];
}

/** The closed days since the party began, each with the terminals that had operations. They are found by steps along an index. */
export async function registerDays(
  { db }: Platform,
  partyId: number,
  limit: number,
  cursor = "9999-12-31",
): Promise<Page<RegisterDay>> {
  const found = await db.rows<RegisterDay>(sql`select day::text, array(
      select id from terminals, lateral (
        select from clearing_items where party_id = ${partyId} and day = booked.day and terminal_id = terminals.id limit 1) as used
      where terminals.party_id = ${partyId} order by id) as "terminalIds"
    from party_days as booked join banking_days using (day)
    where party_id = ${partyId} and day < ${cursor}::date and closed_at is not null order by booked.day desc limit ${limit + 1}`);
  return cutPage(found, limit, (last) => last.day);
}
