// What a bank payout is made of. It is paid out of a balance and not out of named payments, so it is given the movements that
// became payable after the payout before it. Each movement is then in exactly one payout, or in none yet.

import { and, eq, type SQL, sql } from "drizzle-orm";
import {
  type BankingDay,
  type BankPayout,
  bankingDays,
  bankPayouts,
  withholdings,
} from "../../../../drizzle/schema/index.ts";
import type { Database } from "../../../platform/db/database.ts";
import {
  ACCOUNTS,
  FREE_ACCOUNTS,
  freeGainIn,
  gainTo,
  positionsOf,
  type Selection,
  type Span,
  sumMovements,
} from "../../ledger/index.ts";
import { greatest, least, sumOf } from "../../money/index.ts";
import { isPayoutTo, ledgerOf } from "../settlement/bank-payouts.ts";
import { IS_OF_CLOSE } from "../settlement/payable.ts";
import type { Withholding } from "../settlement/withholdings.ts";
import type { PAYOUT_TOTALS } from "./types.ts";

/** How far a payout has reached in the ledger. */
interface Reach {
  /** Its own entry's. What a close posts counts up to here. */
  position: bigint;
  /** All else counts up to here: the end of its banking day, or for a payout on demand its own entry. */
  cut: bigint;
  /** Before the cut, the days whose takings still awaited enrolment. */
  waiting: Span[];
}

export interface Makeup {
  payout: BankPayout;
  days: BankingDay[];
  kept: (Withholding & { releasedAt: bigint | undefined })[];
  from: Reach;
  to: Reach;
}

const START: Reach = { position: 0n, cut: 0n, waiting: [] };

function reachOf({ days, kept }: Pick<Makeup, "days" | "kept">, position: bigint, cut: bigint): Reach {
  const awaited = new Map(
    kept.flatMap((each) => (each.account === ACCOUNTS.awaitingEnrolment ? [[each.day, each] as const] : [])),
  );
  function wasWaiting({ day, closedAt }: BankingDay): boolean {
    const withholding = awaited.get(day);
    if (!withholding) return closedAt === null;
    return withholding.releasedAt === undefined || withholding.releasedAt > position;
  }
  const ended = days.filter(({ through }) => through <= cut);
  const open = { after: ended.at(-1)?.through ?? 0n, through: cut };
  return { position, cut, waiting: [...ended.filter(wasWaiting), open] };
}

/** A payout with the bounds of its movements. They take a while to work out, so that is done only when asked. */
export interface PayoutInTurn {
  payout: BankPayout;
  /** Of its own entry. Every movement in it lies below. */
  position: bigint;
  makeup(): Makeup;
}

/** The payouts out of a merchant's balance, or out of one of its sellers', oldest first. */
export async function payoutsInTurn(
  db: Database,
  partyId: number,
  { sellerId, sellerLedgerId }: Partial<Pick<BankPayout, "sellerId" | "sellerLedgerId">> = {},
): Promise<PayoutInTurn[]> {
  const ledgerId = sellerLedgerId ?? partyId;
  const idsOf = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);
  const payouts = await db.orm
    .select()
    .from(bankPayouts)
    .where(
      and(eq(bankPayouts.partyId, partyId), isPayoutTo(sellerId), eq(bankPayouts.account, ACCOUNTS.merchantReceivable)),
    );
  const days = await db.orm.select().from(bankingDays).orderBy(bankingDays.day);
  const withheld = await db.orm.select().from(withholdings).where(eq(withholdings.partyId, ledgerId));
  const paidAt = await positionsOf(db, ledgerId, idsOf(payouts), "bank-payout");
  const releasedAt = await positionsOf(db, ledgerId, idsOf(withheld), "release");
  const books = { days, kept: withheld.map((each) => ({ ...each, releasedAt: releasedAt.get(each.id) })) };

  const ends = new Map(days.map(({ day, through }) => [day, through]));
  const inTurn = payouts
    .map((each) => ({ payout: each, position: paidAt.get(each.id) ?? 0n }))
    .sort((a, b) => Number(a.position - b.position));
  let last = { position: 0n, cut: 0n };
  return inTurn.map(({ payout, position }) => {
    const before = last;
    const cut = greatest(before.cut, payout.reference === null ? (ends.get(payout.day) ?? 0n) : position);
    last = { position, cut };
    const from = (): Reach => (before.position === 0n ? START : reachOf(books, before.position, before.cut));
    return { payout, position, makeup: () => ({ payout, ...books, from: from(), to: reachOf(books, position, cut) }) };
  });
}

/** Nothing for a payout that is not out of the merchant's balance. */
export async function makeupOf(db: Database, wanted: BankPayout): Promise<Makeup | undefined> {
  return (await payoutsInTurn(db, wanted.partyId, wanted)).find(({ payout }) => payout.id === wanted.id)?.makeup();
}

function isWaiting({ waiting }: Reach): SQL {
  const ranges = `{${waiting.map(({ after, through }) => `(${after},${through}]`)}}`;
  return sql`(awaits and position <@ ${ranges}::text::int8multirange)`;
}

const isReached = (reach: Reach): SQL => sql`(case when ${IS_OF_CLOSE} then position <= ${reach.position}::bigint
  else position <= ${reach.cut}::bigint and not ${isWaiting(reach)} end)`;

const earliestOpenTo = ({ cut, waiting }: Reach): bigint => waiting.reduce((low, { after }) => least(low, after), cut);

/** The payout's own entry is left out, so that its list adds up to it. */
export const movementsIn = ({ from, to }: Makeup): Selection => ({
  after: earliestOpenTo(from),
  through: to.position - 1n,
  test: sql`${isReached(to)} and not ${isReached(from)}`,
});

/** What the payout before left behind. Closed days are read from their sums, and the rest from the entries. */
async function leftBehind(db: Database, { payout, days, from }: Makeup): Promise<bigint> {
  const partyId = ledgerOf(payout);
  const closed = days.findLast(({ through, closedAt }) => closedAt && through <= from.cut);
  const [booked] = await db.rows<{ gain: string | null }>(sql`select sum(${gainTo(FREE_ACCOUNTS)}) as gain
    from general_ledger where party_id = ${partyId} and day <= ${closed?.day ?? null}::date`);
  const since = await freeGainIn(db, partyId, {
    ...{ after: closed?.through ?? 0n, through: from.position },
    test: sql`(position <= ${from.cut}::bigint or ${IS_OF_CLOSE})`,
  });
  // The reversal of a waiting sale may take a little from the free accounts at once. That goes with it, into a later payout.
  const later = await sumMovements(db, partyId, {
    ...{ after: earliestOpenTo(from), through: from.cut },
    test: isWaiting(from),
  });
  return BigInt(booked?.gain ?? 0) + since - (later.netMinor - later.awaitingMinor - later.reservedMinor);
}

/** With its movements' nets, these add up to the payout. */
export async function totalsOf(db: Database, makeup: Makeup): Promise<Record<(typeof PAYOUT_TOTALS)[number], bigint>> {
  const { payout, kept, from, to } = makeup;
  const { netMinor, reservedMinor } = await sumMovements(db, ledgerOf(payout), movementsIn(makeup));
  const released = kept.filter(
    ({ account, releasedAt = 0n }) =>
      account === ACCOUNTS.rollingReserve && releasedAt > from.position && releasedAt <= to.position,
  );
  const [releasedMinor, broughtMinor] = [
    sumOf(released, ({ amountMinor }) => amountMinor),
    await leftBehind(db, makeup),
  ];
  return {
    reserve_kept: -reservedMinor,
    reserve_released: releasedMinor,
    brought_forward: broughtMinor,
    carried_forward: payout.amountMinor - (netMinor - reservedMinor + releasedMinor + broughtMinor),
  };
}
