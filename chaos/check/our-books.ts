import type { Sql } from "postgres";
import { isOwedForEver } from "./owed.ts";

export interface OurBooks {
  /** `name` is what its client knows it by, and `keys` what the issuer and the bank do. `net` comes from the ledger, and `owed` is the part of it that cannot go back. */
  orders: { name: string; state: string; net: number; owed: number; keys: string[] }[];
  bills: { name: string; id: string; number: number; credited: number }[];
  /** What each has in its ledger, held shares included, and has been paid by its schedule. */
  sellers: { name: string; total: number }[];
  /** Accounts that only hold money on its way, and are not at zero. */
  stranded: { party: number; account: string; balance: number }[];
}

const ON_ITS_WAY = [
  "refunds-in-flight",
  "payouts-in-flight",
  "bills-reserved",
  "bills-prepaid",
  "unclaimed-funds",
  "unclaimed-direct",
];
const SELLERS_OWN = ["merchant-receivable", "awaiting-enrolment", "rolling-reserve", "held-shares"];

/** Clearing posts to the same accounts later, under other kinds. */
const PAYERS_KINDS = ["sale", "reversal", "refund", "refund-reversal", "payout", "stray", "stray-return", "refusal"];

export async function readOurBooks(sql: Sql): Promise<OurBooks> {
  const orders = await sql<OurBooks["orders"]>`
    with posted as (
      select d.party_id, d.order_id,
        sum(case when debit like 'outgoing-suspense/%' then e.amount_minor else -e.amount_minor end) as net
      from ledger_entries e join documents d on d.party_id = e.party_id and d.id = e.source_id
      where e.kind in ${sql(PAYERS_KINDS)} group by 1, 2
    ), owing as (
      select party_id, order_id, sum(amount_minor) as owed from documents d where ${isOwedForEver(sql)} group by 1, 2
    ), known as (
      select party_id, order_id, array_agg(distinct key) as keys from (
        select party_id, order_id, rrn as key from documents where rrn is not null
        union all select party_id, order_id, id::text from invoices
        union all select party_id, order_id, id::text from documents) as sent group by 1, 2
    )
    select coalesce(o.details->>'requestId', case o.intent when 'payout' then 'po_' else 'pay_' end || replace(o.id::text, '-', '')) as name,
      o.state, coalesce(net, 0)::float8 as net, coalesce(owed, 0)::float8 as owed, coalesce(keys, '{}') as keys
    from orders o
      left join posted on posted.party_id = o.party_id and posted.order_id = o.id
      left join owing on owing.party_id = o.party_id and owing.order_id = o.id
      left join known on known.party_id = o.party_id and known.order_id = o.id`;
  const bills = await sql<OurBooks["bills"]>`
    select reference as name, b.id, coalesce(number, 0) as number,
      coalesce(sum(case e.kind when 'bill' then e.amount_minor else -e.amount_minor end), 0)::float8 as credited
    from bill_payments b
      join (select party_id, id, id as source_id from bill_payments
        union all select party_id, payment_id, id from bill_corrections) as s using (party_id, id)
      left join ledger_entries e on e.party_id = b.party_id and e.source_id = s.source_id and e.kind in ('bill', 'bill-cancel')
    group by b.party_id, b.id`;
  const stranded = await sql<OurBooks["stranded"]>`
    select party_id as party, account, sum(amount)::float8 as balance from (
      select party_id, account, amount
      from ledger_entries, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
      union all
      select party_id, case when counterparty like 'direct:%' then 'unclaimed-direct' else 'unclaimed-funds' end, -amount_minor
      from documents d where ${isOwedForEver(sql)}) as moved
    where account in ${sql(ON_ITS_WAY)} group by 1, 2 having sum(amount) <> 0`;
  const sellers = await sql<OurBooks["sellers"]>`
    with kept as materialized (
      select party_id as ledger_id, sum(amount) as amount
      from ledger_entries, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
      where account in ${sql(SELLERS_OWN)} group by 1
    ), paid as materialized (
      select seller_id as id, sum(amount_minor + fee_minor) as amount from bank_payouts where reference is null group by 1
    )
    select 'sel_' || replace(id::text, '-', '') as name, (coalesce(kept.amount, 0) + coalesce(paid.amount, 0))::float8 as total
    from sellers left join kept using (ledger_id) left join paid using (id)`;
  return { orders, bills, sellers, stranded };
}
