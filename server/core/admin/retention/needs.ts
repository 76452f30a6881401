// Why a card is still needed, and until when. A card with no need left is erased.
import { type SQL, sql } from "drizzle-orm";
import type { PartyDeps } from "../../merchants/index.ts";
import { terminalsOf } from "../../merchants/index.ts";
import { type Pass, timestamp, uuids } from "./pass.ts";
import { UNFINISHED } from "./unfinished.ts";

/** For a card that took no money. A settlement file that contradicts a decline comes within this, and its money must go back. */
export const UNPAID_DAYS = 7;

export type Need =
  | keyof typeof UNFINISHED
  | "mandate"
  | "saved-card"
  | "seller"
  | "account-update"
  | "unsent-clearing"
  | "refund"
  | "later-charge"
  | "reversal"
  | "recent";

/** Those with no date end when something else happens. */
const NO_DATE = sql`'infinity'::timestamptz`;
const plusDays = (instant: SQL, days: SQL | number): SQL => sql`${instant} + (${days})::int * interval '24 hours'`;

/** By terminal, the periods in which it may still act on a payment. */
async function periodsOf(deps: PartyDeps, partyId: number): Promise<string> {
  const periods = (await terminalsOf(deps, partyId)).map(({ id, linkedCharges, merchant, ...terminal }) => {
    const { days, delayedPercent, noShowPercent } = linkedCharges;
    const linked = merchant.isAgent ? 0 : days;
    const extra = delayedPercent > 0 || noShowPercent > 0 ? linked : 0;
    return [
      id,
      { linked, extra, resubmission: terminal.resubmissionDays, reversalHours: terminal.reversalPeriodHours },
    ];
  });
  return JSON.stringify(Object.fromEntries(periods));
}

/** A counterparty that has never been sent a file gets its files by hand, and nothing tells us when. */
async function unsentPresentments({ db }: PartyDeps): Promise<string> {
  const unsent = await db.rows(sql`select counterparty, day::text from presentments
    where sent_at is null and counterparty in (select counterparty from presentments where sent_at is not null)`);
  return JSON.stringify(unsent);
}

/** It gives a select of `id`, `need` and `until` for those of the given cards that are still needed, with the need that lasts longest. */
export async function needsIn(deps: PartyDeps, pass: Pass): Promise<(cardIds: readonly string[]) => SQL> {
  const { partyId, days, now } = pass;
  const [periods, unsent] = [await periodsOf(deps, partyId), await unsentPresentments(deps)];
  const period = (name: string): SQL =>
    sql`coalesce((${periods}::text::jsonb -> d.terminal_id::text ->> ${name}::text)::int, 0)`;
  const unpaidDays = Math.min(days, UNPAID_DAYS);
  const sameNumber = sql`party_id = ${partyId} and fingerprint = c.fingerprint`;
  const isUsed = sql`exists (select from card_uses where party_id = ${partyId} and card_id = c.id)`;

  // A mandate of an earlier release may have no fingerprint, and is found through its order.
  const isHeldByMandate = sql`exists (select from mandates
    where party_id = ${partyId} and card_fingerprint = c.fingerprint and state = 'active' and card_id = c.id)`;
  const isSaved = sql`exists (select from saved_cards where ${sameNumber} and card_id = c.id)`;

  const isSellers = sql`exists (select from sellers where party_id = ${partyId} and card_id = c.id)`;
  // A payment that began just before a card lost its place may not be in the notes yet, so each such loss counts as a use.
  const ofCard = sql`values
    ('recent', ${plusDays(sql`c.created_at`, unpaidDays)}),
    ('recent', (select ${plusDays(sql`removed_at`, 1)} from card_removals where ${sameNumber})),
    ('recent', (select ${plusDays(sql`max(saved_at)`, 1)} from saved_cards where ${sameNumber})),
    ('account-update', case when not ${isUsed} then ${plusDays(sql`c.created_at`, days)} end),
    ('account-update', (select max(case when u.result is null then ${NO_DATE} else ${plusDays(
      sql`coalesce((select completed_at from update_requests where party_id = ${partyId} and id = u.request_id), ${NO_DATE})`,
      sql`case when u.card_id = c.id and (u.token is null or starts_with(u.token, 'tok')) then ${days}::int else 1 end`,
    )} end) from update_records u where ${sameNumber}))`;

  const tookPart = sql`exists (select from documents
    where party_id = ${partyId} and order_id = o.id and card_id = c.id and state <> 'declined')`;
  const ofOrder = sql`values
    ('in-flight', case when ${UNFINISHED["in-flight"]} then ${NO_DATE} end),
    ('hold', case when ${UNFINISHED.hold} and ${tookPart} then ${NO_DATE} end),
    ('dispute', case when ${UNFINISHED.dispute} and ${tookPart} then ${NO_DATE} end),
    ('instalment-plan', case when ${UNFINISHED["instalment-plan"]} and ${tookPart} then ${NO_DATE} end),
    ('mandate', (select case when state = 'active' then ${NO_DATE} else ${plusDays(sql`ended_at`, unpaidDays)} end
      from mandates where party_id = ${partyId} and id = o.mandate_id and card_id = c.id)),
    ('recent', (select ${plusDays(sql`max(created_at)`, 1)} from orders where party_id = ${partyId} and parent_id = o.id))`;

  const hasLapsed = sql`exists (select from documents
    where party_id = ${partyId} and order_id = o.id and tags ->> 'holdExpired' is not null)`;
  // A request that was reversed unanswered may yet turn out to have taken money, so it is kept like one that did.
  const ofDocument = sql`values
    ('recent', ${plusDays(sql`coalesce(d.completed_at, d.created_at)`, unpaidDays)}),
    ('refund', case when d.state = 'reversed' or (d.state = 'approved' and d.kind in ('sale', 'capture'))
      then ${plusDays(sql`d.created_at`, days)} end),
    ('reversal', case when d.state = 'approved' then d.created_at + ${period("reversalHours")} * interval '1 hour' end),
    ('later-charge', case when d.kind in ('sale', 'preauthorisation', 'verification') then ${plusDays(
      sql`d.created_at`,
      sql`case when d.response_code = '51' then ${period("resubmission")}
        when d.state <> 'approved' or o.mandate_id is not null then 0
        when d.kind = 'preauthorisation' and ${hasLapsed} then ${period("linked")} else ${period("extra")} end`,
    )} end),
    ('unsent-clearing', case when d.id in (select source_id from clearing_items
      join json_to_recordset(${unsent}::text::json) as unsent(counterparty text, day date) using (counterparty, day)
      where party_id = ${partyId} and day = any(array(
        select day from json_to_recordset(${unsent}::text::json) as unsent(day date)))) then ${NO_DATE} end)`;

  // Until its first charge is in the notes, no order leads from a reissued card to its mandate.
  const ofReplacements = (ids: SQL): SQL => sql`select new_card_id from card_replacements r
    where party_id = ${partyId} and new_card_id = any(${ids}) and ${timestamp(now)} < (select ${plusDays(sql`ended_at`, unpaidDays)}
      from mandates where party_id = ${partyId} and id = r.mandate_id and card_id = r.new_card_id)`;

  // A card that something holds may have thousands of orders, and none of them is read.
  return (cardIds) => sql`select c.id, longest.need, longest.until from cards c,
    lateral (select case when ${isHeldByMandate} then 'mandate' when ${isSaved} then 'saved-card' when ${isSellers} then 'seller'
      when c.id in (${ofReplacements(uuids(cardIds))}) then 'mandate' end as holder offset 0) as held,
    lateral (
      select need, until from (
        select holder as need, ${NO_DATE} as until where holder is not null
        union all select need, until from (${ofCard}) as own(need, until) where holder is null
        union all select need, until from card_uses as used,
          lateral (select * from orders where party_id = ${partyId} and id = used.order_id offset 0) as o,
          lateral (
            (${ofOrder}) union all select need, until from documents d, lateral (${ofDocument}) as each(need, until)
            where d.party_id = ${partyId} and d.order_id = o.id and d.card_id = c.id
          ) as each(need, until)
        where holder is null and used.party_id = ${partyId} and used.card_id = c.id
      ) as needs where until > ${timestamp(now)} order by until desc, need limit 1
    ) as longest
    where c.party_id = ${partyId} and c.id = any(${uuids(cardIds)})`;
}
