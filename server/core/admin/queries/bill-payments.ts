import { and, desc, eq, gte, isNotNull, isNull, lt, type SQL, sql } from "drizzle-orm";
import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { maskIfCard } from "../../vault/index.ts";

const MAX_FOUND = 1000;
const PAGE_SIZE = 2000;

/** An agent has a few series of ids. Each is found by one step along an index. */
async function seriesOf({ db }: Platform, partyId: number): Promise<string[]> {
  const rows = await db.rows<{ series: string }>(sql`with recursive found(series) as (
      select min(series) from bill_payments where party_id = ${partyId}
      union all
      select (select min(series) from bill_payments where party_id = ${partyId} and series > found.series) from found where series is not null
    ) select series from found where series is not null`);
  return rows.map(({ series }) => series);
}

/** By the agent's own id, our number or the subscriber's account. */
async function isFound(platform: Platform, partyId: number, text: string): Promise<SQL> {
  const ways = [
    sql`series = any(${sql.param(await seriesOf(platform, partyId))}::text[]) and reference = ${text}`,
    sql`account = ${maskIfCard(text)} order by id desc`,
    ...(/^\d{1,9}$/.test(text) ? [sql`number = ${text}::int`] : []),
  ];
  const found = await Promise.all(
    ways.map((way) =>
      platform.db.rows<{ id: string }>(
        sql`select id from bill_payments where party_id = ${partyId} and ${way} limit ${MAX_FOUND}`,
      ),
    ),
  );
  return isAnyKeyOf(
    billPayments.id,
    found.flat().map(({ id }) => id),
  );
}

export async function findBillPayments(
  platform: Platform,
  page: PageRequest,
  { search, isUnfinished }: { search?: string; isUnfinished?: boolean },
): Promise<Page<BillPayment>> {
  const unfinished = isUnfinished ? and(isNotNull(billPayments.dueAt), isNull(billPayments.endedAt)) : undefined;
  return pageOf(
    platform.db,
    billPayments,
    billPayments.id,
    page,
    and(unfinished, search ? await isFound(platform, page.partyId, search) : undefined),
  );
}

interface Span {
  from: Date;
  before: Date;
}

export type BillTotals = {
  serviceId: number;
  point: string;
  outcome: "succeeded" | "failed" | "unfinished";
  count: number;
} & Record<"amount" | "cancelled" | "reward", string>;

/** By the time that the agent gave each payment, as its own books have it. */
export async function billTotals(platform: Platform, partyId: number, { from, before }: Span): Promise<BillTotals[]> {
  const cancelled = sql`case when cancellation = 'done' then cancel_minor else 0 end`;
  return platform.db.rows(sql`
    select service_id as "serviceId", point, case when ended_at is null then 'unfinished' else state end as outcome, count(*)::int as count,
      sum(amount_minor)::text as amount, sum(${cancelled})::text as cancelled,
      coalesce(sum(reward_minor - round(reward_minor::numeric * ${cancelled} / nullif(amount_minor, 0))) filter (where state = 'succeeded'), 0)::text as reward
    from bill_payments where party_id = ${partyId} and series = any(${sql.param(await seriesOf(platform, partyId))}::text[])
      and taken_at >= ${from.toISOString()}::timestamptz and taken_at < ${before.toISOString()}::timestamptz
    group by 1, 2, 3 order by 1, 2, 3`);
}

/** The same payments one by one, a page at a time. */
export async function* billPaymentsIn(
  platform: Platform,
  partyId: number,
  { from, before }: Span,
): AsyncGenerator<BillPayment[]> {
  const { takenAt, id } = billPayments;
  for (const series of await seriesOf(platform, partyId)) {
    let last: BillPayment | undefined;
    do {
      const isEarlier =
        last &&
        sql`${takenAt} <= ${last.takenAt.toISOString()}::timestamptz and (${takenAt}, ${id}) < (${last.takenAt.toISOString()}::timestamptz, ${last.id}::uuid)`;
      const page: BillPayment[] = await platform.db.orm
        .select()
        .from(billPayments)
        .where(
          and(
            eq(billPayments.partyId, partyId),
            eq(billPayments.series, series),
            gte(takenAt, from),
            lt(takenAt, before),
            isEarlier,
          ),
        )
        .orderBy(desc(takenAt), desc(id))
        .limit(PAGE_SIZE);
      yield page;
      last = page[PAGE_SIZE - 1];
    } while (last);
  }
}

export async function findBillPayment({ db }: Platform, key: RowKey): Promise<BillPayment | undefined> {
  return (await db.orm.select().from(billPayments).where(byKey(billPayments, key)))[0];
}
