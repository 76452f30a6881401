import { type SQL, sql } from "drizzle-orm";
import { IS_DIRECT } from "./chained.ts";
import { CHARGEBACK_DOCUMENTS, DISPUTE_FEE_INVARIANT, DISPUTE_FEE_POSTINGS } from "./disputes.ts";
import { inOwn } from "./exchange.ts";
import { type Invariant, noRows } from "./invariant.ts";

const PLAIN = sql`null::jsonb, null::numeric, null::text`;
const TAKEN = sql`case when type in ('chargeback', 'representment-reversal') then amount_minor else -amount_minor end`;

/** For `entriesFor`: what releases, payouts, fixed charges, corrections, disputes, bookings, settlement files and matches call for. */
export const SETTLEMENT_POSTINGS: SQL = sql`
  select party_id, id, 'release', account, 'merchant-receivable', amount_minor, currency, ${PLAIN}
  from withholdings where released_on is not null
  union all
  select coalesce(seller_ledger_id, party_id), id, kind, account, 'payout-bank', amount, currency, ${PLAIN} from bank_payouts, lateral (values
    ('bank-payout', amount_minor), ('bank-payout-return', case when returned_at is not null then -amount_minor end)
  ) as entry(kind, amount)
  union all
  select coalesce(seller_ledger_id, party_id), id, kind, account, 'fee-income', amount, currency, ${PLAIN} from bank_payouts, lateral (values
    ('payout-fee', fee_minor), ('payout-fee-return', case when returned_at is not null then -fee_minor end)
  ) as entry(kind, amount)
  union all
  select party_id, id, kind, 'merchant-receivable', 'fee-income', amount_minor, currency, ${PLAIN} from fixed_charges
  union all
  select of_party, id, 'correction', debit, credit, amount_minor, currency, ${PLAIN} from corrections where state = 'approved'
  union all
  select party_id, id, type, 'outgoing-suspense/' || counterparty,
    case when ${IS_DIRECT} then 'paid-direct' else 'merchant-receivable' end, -taken, currency, fx, -${inOwn(sql`taken`)}, 'fx-margin'
  from ${CHARGEBACK_DOCUMENTS}, lateral (values (${TAKEN})) as a(taken)
  union all
  select party_id, id, 'fee', case when ${IS_DIRECT} then 'fees-owed' else 'merchant-receivable' end, 'fee-income', fee_minor,
    coalesce(fx->>'to', currency), ${PLAIN} from ${CHARGEBACK_DOCUMENTS}
  union all ${DISPUTE_FEE_POSTINGS}
  union all
  select party_id, id, kind, coalesce(debit, nostro), coalesce(credit, nostro), amount_minor, currency, ${PLAIN} from bookings join (values
    ('fee-payment',       'receipts-bank',  'fees-owed'),
    ('cover',             'receipts-bank',  'merchant-receivable'),
    ('bank-transfer',     'receipts-bank',  null),
    ('bank-charge',       'scheme-charges', null),
    ('outgoing-transfer', null,             'payout-bank'),
    ('bank-fee',          'bank-fees',      'payout-bank')
  ) as entry(kind, debit, credit) using (kind), lateral (values ('nostro/' || counterparty)) as a(nostro)
  union all
  select 0, f.id, kind || '/' || settled_currency, debit, credit, sum(amount), settled_currency, ${PLAIN}
  from settlement_files f join settlement_lines on file_id = f.id,
    lateral (values ('nostro-suspense/' || counterparty)) as a(suspense), lateral (values
      ('details',              suspense,                  'unmatched-suspense/' || counterparty, settled_minor, record = 'detail'),
      ('interchange-paid',     suspense,                  'interchange-expense',                 fee_minor,     fee_minor < 0),
      ('interchange-received', suspense,                  'interchange-income',                  fee_minor,     fee_minor > 0),
      ('charges',              suspense,                  'scheme-charges',                      settled_minor, record = 'charge'),
      ('total-' || type,       'nostro/' || counterparty, suspense,                              settled_minor, record = 'total')
    ) as entry(kind, debit, credit, amount, is_due)
  where posted_at is not null and is_due group by f.id, kind, debit, credit, settled_currency
  union all
  select party_id, id, kind, debit, credit, amount, settled_currency, fx, amount_minor, 'settlement-differences'
  from settlement_matches, lateral (values (case when ${IS_DIRECT} then 'direct-bank' else 'unmatched-suspense/' || counterparty end,
    case when counterparty like 'provider.%' then 'provider-payable/' || substr(counterparty, 10) else 'outgoing-suspense/' || counterparty end
  )) as a(theirs, ours), lateral (values
    ('match',          theirs,                   ours,                     settled_minor, reason is null),
    ('write-off-line', theirs,                   'settlement-differences', settled_minor, reason is not null),
    ('write-off-item', 'settlement-differences', ours,                     amount_minor,  reason is not null)
  ) as entry(kind, debit, credit, amount, is_due)
  where is_due`;

/** The entries of each day that has been booked for their party. */
const BOOKED = sql`select e.*, day from party_days join banking_days using (day) join ledger_entries e using (party_id)
  where position > after and position <= through`;
const SIDES = sql`lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)`;

export const SETTLEMENT_INVARIANTS: readonly Invariant[] = [
  noRows(
    "banking days follow each other with no gap, and a closed one has settled every party that it booked",
    sql`select format('day %s', day) as breach
      from (select *, lag(day) over (order by day) as before, lag(through, 1, 0::bigint) over (order by day) as last from banking_days) as days
      where after <> last or day - before <> 1
        or (closed_at is not null and day in (select day from party_days where not is_settled))`,
  ),
  noRows(
    "each day's general ledger moves every account as that day's entries do",
    sql`select format('party %s, day %s, account %s, %s', party_id, day, account, currency) as breach from (
        select party_id, day, account, currency, amount from (${BOOKED}) as booked, ${SIDES}
        union all
        select party_id, day, case when account like 'branch/%' then 'branch' else account end, currency, -amount from general_ledger, ${SIDES}
      ) as both_sides group by party_id, day, account, currency having sum(amount) <> 0`,
  ),
  noRows(
    "each entry with a counterparty in a booked day has one clearing item, for its amount",
    sql`select format('party %s, position %s', party_id, position) as breach from (
        select party_id, day, position, currency, -amount as owed from (${BOOKED}) as booked, ${SIDES}
        where account ~ '^(outgoing-suspense|provider-payable)/' and kind !~ '^(match|write-off)'
      ) as expected full join clearing_items i using (party_id, position)
      where (expected.day, expected.currency, owed) is distinct from (i.day, i.currency, i.amount_minor)`,
  ),
  noRows(
    "each match is the sum of its items and of its settlement lines",
    sql`select format('match %s', id) as breach from settlement_matches m
        full join (select match_id as id, sum(amount_minor) as items from clearing_items where match_id is not null group by 1) as i using (id)
        full join (select match_id as id, sum(amount_minor) as stated, sum(settled_minor) as lines from settlement_lines
          where match_id is not null group by 1) as l using (id)
      where (amount_minor, settled_minor) is distinct from (coalesce(items, 0), coalesce(case when ${IS_DIRECT} then items else lines end, 0))
        or (reason is null and not ${IS_DIRECT} and coalesce(items, 0) <> coalesce(stated, 0))`,
  ),
  noRows(
    "all that a booked day kept back has a release date, and is released by it",
    sql`select format('party %s, day %s, account %s', party_id, day, account) as breach from (
        select party_id, day, account, sum(amount) as total from (${BOOKED}) as booked, ${SIDES}
        where account in ('awaiting-enrolment', 'rolling-reserve') and kind <> 'release' group by party_id, day, account
      ) as kept full join withholdings using (party_id, day, account)
      where coalesce(total, 0) <> coalesce(amount_minor, 0) or released_on < due_on
        or (released_on is null and day < (select max(day) from banking_days where closed_at is not null)
          and due_on <= (select max(day) + 1 from banking_days where closed_at is not null))`,
  ),
  noRows(
    "each turnover is the sum of its clearing items",
    sql`select format('party %s, %s, %s', party_id, posting_date, type) as breach from turnovers full join (
        select i.party_id, posting_date, terminal_id, type, count(*) as items,
          sum(coalesce(sign(i.amount_minor)::int * e.amount_minor, i.amount_minor)) as total
        from clearing_items i left join ledger_entries e on e.party_id = i.party_id and e.source_id = i.source_id and e.kind = type || '/conversion'
        where not is_stray group by i.party_id, posting_date, terminal_id, type
      ) as sums using (party_id, posting_date, terminal_id, type)
      where (amount_minor, count) is distinct from (total, items)`,
  ),
  noRows(
    "each refund or chargeback that the operator booked has its document, for its amount",
    sql`select format('party %s, booking %s', party_id, id) as breach
      from (select * from bookings where kind in ('refund', 'chargeback')) as b full join (
        select party_id, id, amount_minor from documents where tags->>'madeAtBank' is not null and state = 'approved'
        union all
        select f.party_id, dispute_id, f.amount_minor from dispute_documents f
          join bookings on bookings.party_id = f.party_id and bookings.id = dispute_id
      ) as d using (party_id, id) where b.amount_minor is distinct from d.amount_minor`,
  ),
  noRows(
    "what each dispute and each deal has lost to chargebacks is the sum of the financial documents",
    sql`with cases as (
        select party_id, id, order_id, withdrawn_minor,
          (select coalesce(sum(${TAKEN}), 0) from ${CHARGEBACK_DOCUMENTS} where party_id = disputes.party_id and dispute_id = disputes.id) as taken
        from disputes)
      select format('party %s, dispute %s', party_id, id) as breach from cases where withdrawn_minor <> taken
      union all
      select format('party %s, order %s', party_id, id) from deals
        left join (select party_id, order_id as id, sum(taken) as taken from cases group by 1, 2) as sums using (party_id, id)
      where disputed_minor <> coalesce(taken, 0)`,
  ),
  DISPUTE_FEE_INVARIANT,
];
