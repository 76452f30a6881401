// The postings are stated here a second time, in SQL and on purpose: a slip in the code that posts then shows.

import { sql } from "drizzle-orm";
import { AGENT_ENTRIES } from "./bills.ts";
import { CHAINED, IS_DIRECT } from "./chained.ts";
import { entriesFor, inOwn } from "./exchange.ts";
import { type Invariant, noRows } from "./invariant.ts";
import { TRANSFER_POSTINGS } from "./sellers.ts";
import { SETTLEMENT_POSTINGS } from "./settlement.ts";

/** Those that touch the network are written from its side, because it alone is in the payment's currency. */
const DOCUMENT_POSTINGS = sql`
  select party_id, id, entry.kind, debit, credit, amount::numeric, coalesce(fx->>'to', currency),
    case when debit = network then fx end, sign(amount) * own, 'fx-margin'
  from (${CHAINED}) as d,
  lateral (
    select * from (values
      (false, 'merchant-receivable', 'refunds-in-flight', 'merchant-receivable', 'unclaimed-funds'),
      (true,  'paid-direct',         'paid-direct',       'fees-owed',           'unclaimed-direct')
    ) as whose(is_direct, merchant, in_flight, fee_payer, unclaimed) where is_direct = ${IS_DIRECT}
  ) as accounts,
  lateral (values ('outgoing-suspense/' || coalesce(counterparty, scheme), ${inOwn(sql`amount_minor`)},
    ${inOwn(sql`fee_minor`)}, d.kind in ('sale', 'capture') and (took_effect or was_taken_back), tags->>'corrected' is not null,
    tags->>'owesReturn' is not null)) as a(network, own, fee, is_charge, is_corrected, owes_return),
  lateral (values
    ('sale',            network,      merchant,              amount_minor,    is_charge),
    ('fee',             fee_payer,    'fee-income',          fee,             is_charge),
    ('await',           merchant,     'awaiting-enrolment',  awaiting_minor,  is_charge),
    ('reserve',         merchant,     'rolling-reserve',     reserve_minor,   is_charge),
    ('reversal',        network,      merchant,              -amount_minor,   reverses = 'sale'),
    ('fee-return',      fee_payer,    'fee-income',          -fee,            reverses = 'sale'),
    ('await-return',    merchant,     'awaiting-enrolment',  -awaiting_minor, reverses = 'sale'),
    ('reserve-return',  merchant,     'rolling-reserve',     -reserve_minor,  reverses = 'sale'),
    ('refund-reserve',  merchant,     in_flight,             own,             d.kind = 'refund' and link is not null),
    ('refund',          network,      in_flight,             -amount_minor,   d.kind = 'refund' and state = 'approved'),
    ('refund-release',  in_flight,    merchant,              own,             d.kind = 'refund' and link is not null and (state in ('declined', 'reversed') or is_corrected)),
    ('refund-retake',   merchant,     in_flight,             own,             d.kind = 'refund' and is_corrected),
    ('refund-reversal', network,      merchant,              amount_minor,    reverses = 'refund' or (d.kind = 'reversal' and was_taken_back)),
    ('refusal',         network,      merchant,              -amount_minor,   was_taken_back),
    ('fee-refusal',     fee_payer,    'fee-income',          -fee,            was_taken_back),
    ('refusal',         network,      unclaimed,             amount_minor,    d.kind = 'reversal' and owes_return),
    ('payout-retake',   merchant,     'payouts-in-flight',   own,             d.kind = 'payout' and is_corrected),
    ('fee-retake',      merchant,     'payouts-in-flight',   fee,             d.kind = 'payout' and is_corrected),
    ('payout',          network,      'payouts-in-flight',   -amount_minor,   d.kind = 'payout' and took_effect),
    ('fee',             'payouts-in-flight', 'fee-income',   fee,             d.kind = 'payout' and took_effect),
    ('stray',           network,      unclaimed,             amount_minor,    d.kind = 'stray' or (d.kind = 'sale' and owes_return)),
    ('stray-return',    network,      unclaimed,             -amount_minor,   d.kind = 'return' and took_effect)
  ) as entry(kind, debit, credit, amount, is_due)
  where is_due and amount <> 0 and debit <> credit`;

const expectedEntries = sql`
  select party_id, id as source_id, entry.kind, debit, credit, amount_minor + payout_fee_minor as amount_minor, currency
  from orders, lateral (values
    ('payout-reserve', 'merchant-receivable', 'payouts-in-flight', true),
    ('payout-release', 'payouts-in-flight', 'merchant-receivable', state in ('failed', 'expired', 'cancelled') or (intent = 'payout' and exists (
      select from documents where party_id = orders.party_id and order_id = orders.id and tags->>'corrected' is not null)))
  ) as entry(kind, debit, credit, is_due)
  where intent = 'payout' and is_due
  union all ${entriesFor(sql`${DOCUMENT_POSTINGS} union all ${SETTLEMENT_POSTINGS} union all ${TRANSFER_POSTINGS}`)}
  union all ${AGENT_ENTRIES}`;

const OF_DIRECT_MONEY = "^(outgoing-suspense/direct:.*|paid-direct|unclaimed-direct|direct-bank|fees-owed|fee-income)$";

export const LEDGER_INVARIANTS: readonly Invariant[] = [
  noRows(
    "the ledger holds exactly the entries that the documents call for",
    sql`select format('party %s, document %s, %s entry', party_id, source_id, kind) as breach
      from (${expectedEntries}) as expected full join ledger_entries as posted using (party_id, source_id, kind)
      where (expected.debit, expected.credit, expected.amount_minor, expected.currency)
        is distinct from (posted.debit, posted.credit, posted.amount_minor, posted.currency)`,
  ),
  noRows(
    "money that a bank pays a merchant directly never reaches an account that is paid out",
    sql`with direct as (
        select party_id, id from documents where ${IS_DIRECT}
        union all select party_id, id from dispute_documents where ${IS_DIRECT}
        union all select party_id, id from settlement_matches where ${IS_DIRECT})
      select format('party %s, document %s, %s entry', e.party_id, source_id, kind) as breach
      from ledger_entries e join direct on direct.party_id = e.party_id and direct.id = e.source_id
      where debit !~ ${OF_DIRECT_MONEY} or credit !~ ${OF_DIRECT_MONEY}
      union all
      select format('party %s, document %s', d.party_id, d.id) from documents d
        join documents o on o.party_id = d.party_id and o.id = d.original_id
      where d.counterparty is distinct from o.counterparty and 'direct:' in (left(d.counterparty, 7), left(o.counterparty, 7))
      union all
      select format('party %s, document %s', party_id, id) from documents
      where ${IS_DIRECT} and (kind = 'payout' or (awaiting_minor, reserve_minor) <> (0, 0))`,
  ),
  noRows(
    "each balance snapshot equals the sum of its entries",
    sql`select format('party %s, account %s, %s', party_id, account, currency) as breach
      from (
        select party_id, through, account, currency, sum(amount) as total
        from (select distinct party_id, through from ledger_snapshots) as cuts join ledger_entries using (party_id),
          lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
        where position <= through group by party_id, through, account, currency
      ) as sums full join ledger_snapshots using (party_id, through, account, currency)
      where total is distinct from balance_minor`,
  ),
];
