// A merchant's account, line by line. Nothing is stored for it: it is read from the ledger, so it cannot disagree with the balance.

import { and, sql } from "drizzle-orm";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import type { Database } from "../../../platform/db/database.ts";
import { cutPage, type Page, type PageRequest } from "../../../platform/db/paging.ts";
import type { Platform } from "../../../platform/platform.ts";
import { LAST_POSITION, listMovements, type Movement, type Selection } from "../../ledger/index.ts";
import { greatest, least } from "../../money/index.ts";
import { catchUpLedgers, type Seller } from "../../payments/index.ts";
import { findPayout } from "../settlement/index.ts";
import { type Makeup, makeupOf, movementsIn, totalsOf } from "./payout-makeup.ts";
import { type Subjects, sourcesOf, subjectsOf } from "./subjects.ts";
import { type BalanceTransactionType, PAYOUT_TOTALS, typed } from "./types.ts";

/** Its source and its kind name it for good. */
export type BalanceTransaction = Movement & Subjects & { type: BalanceTransactionType };

export interface BalanceTransactionFilter {
  /** A payment, or a payout to a card. */
  orderId?: string;
  bankPayoutId?: string;
  /** Its account, in place of the merchant's own. */
  seller?: Seller;
  createdFrom?: Date;
  createdBefore?: Date;
}

/** Far more than a commit can lag behind its entries' time, or one node's clock behind another's. */
const LAG_MS = HOUR_MS;

/** The ledger has no index of times, so the banking days tell which part of it to read. */
async function periodOf(db: Database, { createdFrom, createdBefore }: BalanceTransactionFilter): Promise<Selection> {
  if (!createdFrom && !createdBefore) return { after: 0n, through: LAST_POSITION };
  const time = (at: Date | undefined, shiftMs = 0) => sql`${at ? after(at, shiftMs).toISOString() : null}::timestamptz`;
  const [early, late] = [time(createdFrom, -LAG_MS), time(createdBefore, LAG_MS)];
  // A day ends when it is cut, or at its cut-off if that was earlier. Two dates on, that is later in any time zone.
  const [bounds] = await db.rows<Record<"after" | "through", string | null>>(sql`
    select max(through) filter (where cut_at < ${early}) as after,
      min(through) filter (where cut_at > ${late} and day > (${late})::date + 1) as through from banking_days`);
  return {
    after: BigInt(bounds?.after ?? 0),
    through: BigInt(bounds?.through ?? LAST_POSITION),
    test: and(
      createdFrom && sql`posted_at >= ${time(createdFrom)}`,
      createdBefore && sql`posted_at < ${time(createdBefore)}`,
    ),
  };
}

const inBoth = (one: Selection, other: Selection): Selection => ({
  after: greatest(one.after, other.after),
  through: least(one.through, other.through),
  test: and(one.test, other.test),
});

/** They end the list, at positions below every entry's. */
async function totalLinesOf(db: Database, makeup: Makeup): Promise<BalanceTransaction[]> {
  const [{ id, currency, createdAt: postedAt }, totals] = [makeup.payout, await totalsOf(db, makeup)];
  const lines = PAYOUT_TOTALS.map((type, place) => ({
    ...{ position: BigInt(-1 - place), sourceId: id, kind: type, type, bankPayoutId: id },
    ...{ currency, postedAt, amountMinor: totals[type], feeMinor: 0n },
  }));
  return lines.filter(({ amountMinor }) => amountMinor !== 0n);
}

/** Newest first. The cursor is a position in the ledger, so what is posted meanwhile shifts no page. */
export async function listBalanceTransactions(
  platform: Platform,
  { partyId, limit, cursor }: PageRequest,
  filter: BalanceTransactionFilter,
): Promise<Page<BalanceTransaction>> {
  const [{ db }, { orderId, bankPayoutId, createdFrom, createdBefore, seller }] = [platform, filter];
  if (seller) await catchUpLedgers(platform, [seller]);
  const payout = bankPayoutId ? await findPayout(platform, { partyId, id: bankPayoutId }) : undefined;
  const makeup = payout?.sellerId === (seller?.id ?? null) ? await makeupOf(db, payout) : undefined;
  if (bankPayoutId && !makeup) return { rows: [] };

  const unread = { after: 0n, through: cursor ? BigInt(cursor) - 1n : LAST_POSITION };
  const selection = [await periodOf(db, filter), ...(makeup ? [movementsIn(makeup)] : [])].reduce(inBoth, unread);
  const sourceIds = orderId ? await sourcesOf(platform, { partyId, id: orderId }) : undefined;
  const movements = await listMovements(db, seller?.ledgerId ?? partyId, { ...selection, sourceIds }, limit + 1);
  const subjects = await subjectsOf(platform, partyId, movements);

  const reachesTotals = makeup && movements.length <= limit && !orderId && !createdFrom && !createdBefore;
  const totals = reachesTotals ? await totalLinesOf(db, makeup) : [];
  const lines = [
    ...movements.map((movement) => ({ ...typed(movement), ...subjects.get(movement.sourceId) })),
    ...totals.filter(({ position }) => position <= unread.through),
  ];
  return cutPage(lines, limit, ({ position }) => position);
}
