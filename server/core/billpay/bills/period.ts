import { and, count, eq, gte, lt, or, type SQL, sum } from "drizzle-orm";
import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { chargesOf, inSeries, type Series } from "./store.ts";

/** By the time that the agent gave each payment. */
export interface Period {
  from: Date;
  before: Date;
}

function within(of: Series, { from, before }: Period): SQL | undefined {
  const { partyId, takenAt } = billPayments;
  const isTheirs = or(inSeries(of), inSeries(chargesOf(of)));
  return and(eq(partyId, of.agent.partyId), isTheirs, gte(takenAt, from), lt(takenAt, before));
}

export async function totalsOf(
  { db }: Platform,
  of: Series,
  period: Period,
): Promise<{ count: number; amountMinor: bigint }> {
  const [row] = await db.orm
    .select({ count: count(), amount: sum(billPayments.amountMinor) })
    .from(billPayments)
    .where(within(of, period));
  return { count: row?.count ?? 0, amountMinor: BigInt(row?.amount ?? 0) };
}

/** In order of arrival, so that a payment which comes late does not shift the pages that have been read. */
export function paymentsOf(
  { db }: Platform,
  of: Series,
  period: Period,
  offset: number,
  limit: number,
): Promise<BillPayment[]> {
  return db.orm
    .select()
    .from(billPayments)
    .where(within(of, period))
    .orderBy(billPayments.id)
    .offset(offset)
    .limit(limit);
}
