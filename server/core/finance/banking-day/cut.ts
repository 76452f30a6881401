import { eq, type SQL, sql } from "drizzle-orm";
import { type BankingDay, bankingDays } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Platform } from "../../../platform/platform.ts";
import { inEveryLedger, lastCutDay, settledPosition } from "../../ledger/index.ts";
import { institutionsOf } from "../../merchants/index.ts";
import { addDays, endOf, postingDateOf } from "../../money/index.ts";

export interface OpenDay {
  day: string;
  endsAt: Date;
  /** The last position of the day before. */
  after: bigint;
}

/** Of all parties' entries that pass the test, the one with the lowest position. */
async function firstEntry({ db }: Platform, test: SQL): Promise<{ position: bigint; postedAt: Date } | undefined> {
  const firsts = await inEveryLedger<{ position: string; ms: number }>(
    db,
    (partyId) => sql`select position, extract(epoch from posted_at)::float8 * 1000 as ms from ledger_entries
      where party_id = ${partyId} and ${test} order by position limit 1`,
  );
  const [first] = firsts.sort((a, b) => Number(BigInt(a.position) - BigInt(b.position)));
  return first && { position: BigInt(first.position), postedAt: new Date(first.ms) };
}

/** The very first is the day of the first entry. */
export async function openDay(platform: Platform): Promise<OpenDay> {
  const { db, clock } = platform;
  const [{ head }, last] = [await institutionsOf(platform), await lastCutDay(db)];
  if (last) return { day: addDays(last.day, 1), endsAt: endOf(head, addDays(last.day, 1)), after: last.through };
  const day = postingDateOf(head, (await firstEntry(platform, sql`true`))?.postedAt ?? clock.now());
  return { day, endsAt: endOf(head, day), after: 0n };
}

export async function findDay({ db }: Platform, day: string): Promise<BankingDay | undefined> {
  return (await db.orm.select().from(bankingDays).where(eq(bankingDays.day, day)))[0];
}

/**
 * Ends the day at a ledger position, which opens the next. Payments wait only for the instant that it takes to find a
 * settled position. A close that comes late still ends the day before the first entry that was made past its cut-off.
 */
export function cutDay(platform: Platform, { day, endsAt, after }: OpenDay): Promise<BankingDay> {
  const { db, clock } = platform;
  return untilSettled(async () => {
    const settled = await settledPosition(db);
    if (!settled) return LOST_RACE;
    const isLate = sql`posted_at >= ${endsAt.toISOString()}::timestamptz`;
    const late = await firstEntry(platform, sql`position > ${after} and position < ${settled} and ${isLate}`);
    const through = late ? late.position - 1n : settled;
    await db.orm.insert(bankingDays).values({ day, after, through, cutAt: clock.now() }).onConflictDoNothing();
    return (await findDay(platform, day)) ?? LOST_RACE;
  });
}
