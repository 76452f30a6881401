// Which of a party's ledger entries fall in a period of banking days.
import { sql } from "drizzle-orm";
import type { Platform } from "../../../platform/platform.ts";
import { lastCutDay } from "../../ledger/index.ts";
import { institutionsOf } from "../../merchants/index.ts";
import { addDays, endOf, type Period, postingDateOf } from "../../money/index.ts";

/** The entries above one position and up to another. */
export interface Stretch {
  after: string;
  through: string;
  dayOf(postedAt: Date): string;
}

export interface Coverage {
  /** The last position before the period. */
  before: string;
  stretches: Stretch[];
  /** The period's last day, or the present one if that is earlier. */
  lastDay: string;
  /** Set if more may yet be posted to `lastDay`. */
  openAt?: Date;
}

/** A day that has been cut has its positions. Entries since the last cut go by their time, as their cuts will. */
export async function coverageOf(platform: Platform, partyId: number, { from, to }: Period): Promise<Coverage> {
  const [{ db, clock }, { head }, cut] = [platform, await institutionsOf(platform), await lastCutDay(platform.db)];
  const [now, firstOpenDay, cutAt] = [clock.now(), cut ? addDays(cut.day, 1) : "", String(cut?.through ?? 0)];
  const later = (a: string, b: string): string => (a > b ? a : b);
  const dayOf = (at: Date): string => later(firstOpenDay, postingDateOf(head, at));

  async function positionAtEndOf(day: string): Promise<string> {
    const isPast = sql`posted_at >= ${endOf(head, day).toISOString()}::timestamptz`;
    const [found] = await db.rows<{ position: string }>(
      day < firstOpenDay
        ? sql`select coalesce(max(through), 0) as position from banking_days where day <= ${day}::date`
        : sql`select coalesce(min(position) filter (where ${isPast}) - 1, max(position), ${cutAt}::bigint) as position
            from ledger_entries where party_id = ${partyId} and position > ${cutAt}::bigint`,
    );
    return found?.position ?? "0";
  }

  const cutDays = await db.rows<Record<"day" | "after" | "through", string>>(sql`select day::text, after, through
    from banking_days where day between ${from}::date and ${to}::date and through <= ${cutAt}::bigint order by banking_days.day`);
  const before = await positionAtEndOf(addDays(from, -1));
  const stretches: Stretch[] = cutDays.map(({ day, after, through }) => ({ after, through, dayOf: () => day }));
  if (to >= firstOpenDay)
    stretches.push({ after: from > firstOpenDay ? before : cutAt, through: await positionAtEndOf(to), dayOf });
  return to < dayOf(now) ? { before, stretches, lastDay: to } : { before, stretches, lastDay: dayOf(now), openAt: now };
}
