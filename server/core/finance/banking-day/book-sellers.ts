import { and, desc, eq, ne } from "drizzle-orm";
import { type BankingDay, generalLedger, partyDays, type Seller } from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { insertRows } from "../../../platform/db/rows.ts";
import { insertAll, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { balancesOfMany, snapshotsAt, sumsOfMany } from "../../ledger/index.ts";
import { type Contract, institutionsOf } from "../../merchants/index.ts";
import { insertWithholdings, withholdingsOf } from "../settlement/index.ts";
import { DAY_GUARD } from "./book-party.ts";
import { keptBackBy, linesOfDay } from "./books.ts";

/** By ledger, whose books each was last in. That is asked only if their platform has ever been in another institution's. */
async function earlierKeepers(
  { db }: Platform,
  platformId: number,
  own: string,
  ids: readonly number[],
): Promise<Map<number, string>> {
  const { partyId, institution, day } = partyDays;
  if ((await db.orm.$count(partyDays, and(eq(partyId, platformId), ne(institution, own)))) === 0) return new Map();
  const last = await db.orm
    .selectDistinctOn([partyId])
    .from(partyDays)
    .where(isAnyOf(partyId, ids))
    .orderBy(partyId, desc(day));
  return new Map(last.map((row) => [row.partyId, row.institution]));
}

/**
 * Writes up the day of a batch of one platform's sellers, in the platform's institution and in one commit. One with no entries that
 * day gets no rows. The others get a snapshot too, since no other job cuts a seller's.
 */
export async function bookSellers(
  platform: Platform,
  contract: Contract,
  sellers: readonly Seller[],
  closing: BankingDay,
): Promise<void> {
  const [{ db }, { day, through }, institutions] = [platform, closing, await institutionsOf(platform)];
  const { code: own, calendar } = institutions.of(contract.institution);
  const movements = await sumsOfMany(
    db,
    sellers.map(({ ledgerId }) => ledgerId),
    closing,
  );
  await untilSettled(async () => {
    const isBooked = and(isAnyOf(partyDays.partyId, [...movements.keys()]), eq(partyDays.day, day));
    for (const { partyId } of await db.orm.select().from(partyDays).where(isBooked)) movements.delete(partyId);
    const ids = [...movements.keys()];
    if (ids.length === 0) return;
    const keepers = await earlierKeepers(platform, contract.partyId, own, ids);
    const lines = await Promise.all(
      [...movements].map(([partyId, sums]) =>
        linesOfDay(db, institutions, { partyId, day, own, before: keepers.get(partyId) }, sums),
      ),
    );
    const kept = [...movements].flatMap(([partyId, sums]) =>
      withholdingsOf({ ...contract, partyId }, day, calendar, keptBackBy(sums)),
    );
    const { committed } = await db.tryCommit([
      // That a seller has been settled is kept on its own row.
      insertRows(
        partyDays,
        ids.map((partyId) => ({ partyId, day, institution: own, isSettled: true })),
        DAY_GUARD,
      ),
      write(insertAll(generalLedger, lines.flat())),
      ...insertWithholdings(kept),
      ...snapshotsAt(through, await balancesOfMany(db, ids, through)),
    ]);
    return committed ? undefined : LOST_RACE;
  });
}
