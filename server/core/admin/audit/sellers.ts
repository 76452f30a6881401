// A marketplace's money: documents call for transfers, transfers call for entries in two ledgers, and the two legs cancel out.

import { type SQL, sql } from "drizzle-orm";
import { FIRST_SELLER_LEDGER } from "../../../platform/seller-ledger.ts";
import { FIRST_TEST_PARTY } from "../../../platform/test-party.ts";
import { CHAINED, IS_DIRECT } from "./chained.ts";
import { type Invariant, noRows } from "./invariant.ts";

const IS_SELLERS = sql`party_id % ${FIRST_TEST_PARTY}::int >= ${FIRST_SELLER_LEDGER}::int`;

/** Transfers with their sellers' ledgers. One that is still queued may have arrived all the same. */
const TRANSFERS = sql`
  with arrived as materialized (select distinct source_id from ledger_entries where ${IS_SELLERS})
  select t.*, s.ledger_id, q.id is null or arrived.source_id is not null as has_arrived
  from seller_transfers t join sellers s on s.party_id = t.party_id and s.id = t.seller_id
    left join transfers_in_transit q on q.party_id = t.party_id and q.seller_id = t.seller_id and q.id = t.id
    left join arrived on arrived.source_id = t.id`;

/** For `entriesFor`: each transfer's leg in its platform's ledger, and once it has arrived, its leg in the seller's. */
export const TRANSFER_POSTINGS: SQL = sql`
  select leg.party_id, id, leg.kind, debit, credit, amount, currency, null::jsonb, null::numeric, null::text
  from (${TRANSFERS}) as t,
    lateral (values (case when held_minor = 0 then amount_minor - net_minor else 0 end)) as a(shown_commission),
    lateral (values
      (t.party_id, t.kind,       'merchant-receivable', 'seller-transit',      net_minor),
      (ledger_id,  t.kind,       'seller-transit',      'merchant-receivable', net_minor - held_minor + shown_commission),
      (ledger_id,  'commission', 'merchant-receivable', 'seller-transit',      shown_commission),
      (ledger_id,  'held',       'seller-transit',      'held-shares',         held_minor),
      (ledger_id,  case when awaiting_minor < 0 then 'await-return' else 'await' end,    'merchant-receivable', 'awaiting-enrolment', awaiting_minor),
      (ledger_id,  case when reserve_minor < 0 then 'reserve-return' else 'reserve' end, 'merchant-receivable', 'rolling-reserve',    reserve_minor)
    ) as leg(party_id, kind, debit, credit, amount)
  where leg.party_id = t.party_id or has_arrived`;

/** The rows of a list of shares or of splits. */
const rowsOf = (list: SQL): SQL => sql`jsonb_array_elements(${list}) as each, lateral (
  select (each->>'sellerId')::uuid, (each->>'amountMinor')::bigint, (each->>'commissionMinor')::bigint, (each->>'netMinor')::bigint
) as share("sellerId", "amountMinor", "commissionMinor", "netMinor")`;

const SHARES = rowsOf(sql`shares`);
const PARTS = sql`jsonb_agg(jsonb_build_array("sellerId", "amountMinor", "commissionMinor") order by "sellerId")`;

/** `times` is how many of that kind the document has caused, with their sign. */
const CALLED_FOR = sql`
  select party_id, id as cause_id, "sellerId" as seller_id, called.kind,
    times * "amountMinor" as amount, times * "commissionMinor" as commission, times * "netMinor" as net
  from (${CHAINED}) as d, ${SHARES},
    lateral (values (d.kind = 'refund' and link is not null, (tags->>'corrected' is not null)::int)) as a(was_sent, corrections),
    lateral (values
      ('share',               (d.kind in ('sale', 'capture') and took_effect)::int),
      ('share-cancellation',  -(reverses = 'sale')::int),
      ('share-refund',        -was_sent::int * (1 + corrections)),
      ('share-refund-return', was_sent::int * ((state in ('declined', 'reversed'))::int + corrections) + coalesce(reverses = 'refund', false)::int)
    ) as called(kind, times)
  where shares is not null and times <> 0`;

const OWN = sql`('merchant-receivable', 'awaiting-enrolment', 'rolling-reserve')`;

export const SELLER_INVARIANTS: readonly Invariant[] = [
  noRows(
    "sellers have had exactly the transfers that the documents' shares call for",
    sql`select format('party %s, document %s, %s of seller %s', party_id, cause_id, kind, seller_id) as breach
      from (${CALLED_FOR}) as called full join (
        select party_id, cause_id, seller_id, kind, sum(amount_minor) as amount, sum(commission_minor) as commission, sum(net_minor) as net
        from seller_transfers where kind in ('share', 'share-cancellation', 'share-refund', 'share-refund-return') group by 1, 2, 3, 4
      ) as made using (party_id, cause_id, seller_id, kind)
      where (called.amount, called.commission, called.net) is distinct from (made.amount, made.commission, made.net)`,
  ),
  noRows(
    "the sellers' shares, the platform's commissions and own part, and our fee add up to each charge that is split",
    // Each part is gathered first, because Citus cannot plan it as one query.
    sql`with charges as materialized (
        select d.party_id, d.id, d.kind, d.amount_minor, d.payer_fee_minor, d.shares, o.splits
        from documents d join orders o on o.party_id = d.party_id and o.id = d.order_id
        where d.kind in ('sale', 'capture') and d.state = 'approved' and not ${IS_DIRECT}
          and (d.shares is not null or (d.kind = 'sale' and o.splits is not null))
      ), posted as materialized (
        select e.party_id, e.source_id as id, sum(e.amount_minor * ((credit in ${OWN})::int - (debit in ${OWN})::int)) as takings,
          coalesce(sum(e.amount_minor) filter (where credit = 'fee-income'), 0) as fee
        from ledger_entries e join documents d on d.party_id = e.party_id and d.id = e.source_id where d.shares is not null group by 1, 2
      ), passed as materialized (
        select t.party_id, t.cause_id as id, sum(e.amount_minor) as to_sellers
        from seller_transfers t join ledger_entries e on e.party_id = t.party_id and e.source_id = t.id where t.kind = 'share' group by 1, 2
      ), shared as materialized (
        select party_id, id, sum("netMinor") as nets, sum("commissionMinor") as commissions, sum("amountMinor") as amounts, ${PARTS} as parts
        from charges, ${SHARES} group by 1, 2
      ), asked as materialized (select party_id, id, ${PARTS} as splits_asked from charges, ${rowsOf(sql`splits`)} group by 1, 2)
      select format('party %s, document %s', party_id, id) as breach
      from charges left join posted using (party_id, id) left join passed using (party_id, id)
        left join shared using (party_id, id) left join asked using (party_id, id)

      where amounts > amount_minor - payer_fee_minor or nets + commissions <> amounts
        or (nets + (takings - coalesce(to_sellers, 0)) + fee) is distinct from amount_minor
        or (kind = 'sale' and parts is distinct from splits_asked)`,
  ),
  // A refund that had failed, and that the bank paid after all, is taken whatever has gone back since.
  noRows(
    "no seller has given back more than its share, nor sellers more than chargebacks took, and a commission ends with its share",
    sql`with stakes as (
        select party_id, order_id, seller_id, sum(amount_minor) as amount, sum(commission_minor) as commission, sum(held_minor) as held,
          coalesce(-sum(amount_minor) filter (where kind like 'share-chargeback%'), 0) as disputed
        from seller_transfers where kind like 'share%' group by 1, 2, 3
      ), by_order as (
        select party_id, order_id, least(min(disputed), min(held)) as lowest, sum(disputed) as disputed,
          bool_or(commission not between 0 and amount) as is_overdrawn
        from stakes group by 1, 2)
      select format('party %s, order %s', o.party_id, order_id) as breach
      from by_order o join deals on deals.party_id = o.party_id and deals.id = order_id
      where lowest < 0 or disputed > greatest(0, disputed_minor) or (is_overdrawn and not exists (
        select from documents d where d.party_id = o.party_id and d.order_id = o.order_id and tags->>'corrected' is not null))`,
  ),
  noRows(
    "a seller has paid for each of its payouts to a card that has not failed, and for no other",
    sql`select format('party %s, order %s', party_id, id) as breach
      from (
        select party_id, id, seller_id, -(amount_minor + payout_fee_minor) as amount from orders
        where intent = 'payout' and seller_id is not null and state not in ('failed', 'expired', 'cancelled')
      ) as owed full join (
        select party_id, order_id as id, seller_id, sum(net_minor) as amount from seller_transfers where kind like 'seller-payout%' group by 1, 2, 3
      ) as taken using (party_id, id, seller_id)
      where coalesce(owed.amount, 0) <> coalesce(taken.amount, 0)`,
  ),
  noRows(
    "no transfer has been reversed by more than its amount",
    sql`select format('party %s, transfer %s', r.party_id, r.cause_id) as breach
      from seller_transfers r left join seller_transfers t on t.party_id = r.party_id and t.id = r.cause_id and t.kind = 'transfer'
      where r.kind = 'transfer-reversal' group by r.party_id, r.cause_id, t.amount_minor, t.seller_id
      having t.amount_minor is null or abs(sum(r.amount_minor)) > abs(t.amount_minor)
        or bool_or(r.seller_id <> t.seller_id or sign(r.amount_minor) = sign(t.amount_minor))`,
  ),
  noRows(
    "the transit account nets to zero but for transfers on their way, and none of those is from a day that has closed",
    sql`with on_their_way as materialized (select party_id, id, currency, net_minor from (${TRANSFERS}) as t where not has_arrived),
        posted as materialized (
          select currency, sum(case when credit = 'seller-transit' then amount_minor else -amount_minor end) as amount
          from ledger_entries where 'seller-transit' in (debit, credit) group by currency)
      select format('currency %s', currency) as breach
      from (select currency, amount from posted union all select currency, -net_minor from on_their_way) as sides
      group by currency having sum(amount) <> 0
      union all
      select format('party %s, transfer %s', w.party_id, w.id)
      from on_their_way w join ledger_entries e on e.party_id = w.party_id and e.source_id = w.id
      where w.party_id < ${FIRST_TEST_PARTY}::int and position <= (select max(through) from banking_days where closed_at is not null)`,
  ),
  noRows(
    "a platform answers for all that each of its sellers is short of",
    sql`with short as materialized (
        select party_id as ledger_id, -sum(amount_minor * ((credit in ${OWN})::int - (debit in ${OWN})::int)) as amount
        from ledger_entries where ${IS_SELLERS} group by party_id)
      select format('party %s, seller %s', party_id, id) as breach from sellers s join short using (ledger_id)
      where debt_minor < amount and not exists (select from transfers_in_transit q where q.party_id = s.party_id and q.seller_id = s.id)`,
  ),
];
