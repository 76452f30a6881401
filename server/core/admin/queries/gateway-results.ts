// Sums over every live party, for the operator's overview.
import { and, between, eq, sql } from "drizzle-orm";
import { dayResults, type LinkResult } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, HOUR_MS, todayOf } from "../../../platform/clock.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { firstIdAt } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, HOUSE } from "../../ledger/index.ts";
import { allPartyIds } from "../../merchants/index.ts";
import { addDays, type Period } from "../../money/index.ts";
import { sellerLedgerIds } from "./sellers.ts";

export type DatedResult = LinkResult & { day: string };

/** Reads the payments themselves. Test parties have no row in `parties`, and so are left out. */
async function countResults(platform: Platform, { from, to }: Period, timeZone: string): Promise<DatedResult[]> {
  // Ids are ordered by real time, even where the clock is set by hand, so the primary key skips the past. The two days allow for any time zone, and
  // for an id that was chosen before its row was written.
  const aheadMs = Math.max(0, platform.clock.now().getTime() - Date.now());
  const firstId = firstIdAt(new Date(Math.max(0, Date.parse(from) - aheadMs - 2 * DAY_MS)));
  const startOf = (day: string) => sql`${day}::timestamp at time zone ${timeZone}`;
  const isWithin = sql`party_id = any(${sql.param(await allPartyIds(platform))}::int[]) and id >= ${firstId}
    and created_at >= ${startOf(from)} and created_at < ${startOf(addDays(to, 1))}`;
  return platform.db.rows(sql`
    select day::text, case when link like 'own:%' then 'own' else coalesce(link, '') end as link, source, currency,
      sum(tries)::int as tries, sum(approved)::int as approved, sum(turnover)::text as "turnoverMinor"
    from (
      select (created_at at time zone ${timeZone})::date as day, link, source, currency,
        count(*) filter (where kind <> 'capture') as tries,
        count(*) filter (where kind <> 'capture' and state = 'approved') as approved,
        coalesce(sum(amount_minor - payer_fee_minor)
          filter (where kind <> 'preauthorisation' and state in ('approved', 'pending')), 0) as turnover
      from documents
      where ${isWithin} and (kind = 'capture' or kind in ('sale', 'preauthorisation') and state <> 'pending')
      group by 1, 2, 3, 4
      union all
      select (created_at at time zone ${timeZone})::date, coalesce(link, source), source,
        (select currency from orders where party_id = invoices.party_id and id = invoices.order_id), 1, 0, 0
      from invoices
      where ${isWithin} and state = 'rejected' and not exists (
        select from documents where party_id = invoices.party_id and order_id = invoices.order_id and invoice_id = invoices.id)
    ) as results group by 1, 2, 3, 4`);
}

/** Runs of consecutive days. */
function periodsOf(days: readonly string[]): Period[] {
  const periods: Period[] = [];
  for (const day of days) {
    const last = periods.at(-1);
    if (last && addDays(last.to, 1) === day) last.to = day;
    else periods.push({ from: day, to: day });
  }
  return periods;
}

/** By calendar day. A day is summed once and kept when it has been over for an hour, by when its requests have timed out. */
export async function gatewayResults(platform: Platform, days: string[], timeZone: string): Promise<DatedResult[]> {
  const { db, clock } = platform;
  const stored = await db.orm
    .select()
    .from(dayResults)
    .where(and(between(dayResults.day, days[0] ?? "", days.at(-1) ?? ""), eq(dayResults.timeZone, timeZone)));
  const missing = days.filter((day) => !stored.some((each) => each.day === day));
  const firstUnsettled = todayOf({ clock: { now: () => after(clock.now(), -HOUR_MS) }, timeZone });
  const counted: DatedResult[] = [];
  for (const period of periodsOf(missing)) counted.push(...(await countResults(platform, period, timeZone)));
  const byDay = groupBy(counted, ({ day }) => day);
  const settled = missing
    .filter((day) => day < firstUnsettled)
    .map((day) => ({ day, timeZone, results: (byDay.get(day) ?? []).map(({ day: _, ...result }) => result) }));
  if (settled.length > 0) await db.orm.insert(dayResults).values(settled).onConflictDoNothing();
  return [...stored.flatMap(({ day, results }) => results.map((result) => ({ ...result, day }))), ...counted];
}

/** Our own earnings and costs. All the other accounts hold somebody's money. */
const EARNINGS = [
  ...[ACCOUNTS.feeIncome, ACCOUNTS.fxMargin, ACCOUNTS.interchangeIncome, ACCOUNTS.interchangeExpense],
  ...[
    ACCOUNTS.agentRewards,
    ACCOUNTS.schemeCharges,
    ACCOUNTS.bankFees,
    ACCOUNTS.settlementDifferences,
    ACCOUNTS.writeOffs,
  ],
];

export interface Earning {
  account: string;
  currency: string;
  /** Below zero for a cost. */
  amountMinor: string;
}

/** From the books of the period's closed banking days, and from the entries made in it since the last of those. */
export async function gatewayEarnings(platform: Platform, { from, to }: Period, timeZone: string): Promise<Earning[]> {
  const { db } = platform;
  const [last = { day: "1970-01-01", through: "0" }] = await db.rows<{ day: string; through: string }>(
    sql`select day::text, through::text from banking_days where closed_at is not null order by through desc, banking_days.day desc limit 1`,
  );
  // A seller pays the fees of its own payouts.
  const ledgerIds = [HOUSE, ...(await allPartyIds(platform)), ...(await sellerLedgerIds(platform))];
  const ofParties = sql`party_id = any(${sql.param(ledgerIds)}::int[])`;
  const accounts = sql`${sql.param(EARNINGS)}::text[]`;
  return db.rows(sql`
    select account, currency, sum(side.amount)::text as "amountMinor" from (
      select debit, credit, currency, sum(amount_minor) as amount_minor from general_ledger
      where ${ofParties} and day between ${from}::date and least(${to}::date, ${last.day}::date) group by 1, 2, 3
      union all
      select debit, credit, currency, sum(amount_minor) from ledger_entries
      where ${ofParties} and position > ${last.through}::bigint
        and posted_at >= ${from}::timestamp at time zone ${timeZone} and posted_at < ${addDays(to, 1)}::timestamp at time zone ${timeZone}
      group by 1, 2, 3
    ) as entries, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
    where account = any(${accounts}) group by account, currency having sum(side.amount) <> 0 order by sum(side.amount) desc`);
}
