// The postings are stated here a second time, in SQL and on purpose: a slip in the code that posts then shows.
import { sql } from "drizzle-orm";
import { AGENT_ENTRIES } from "./bills.ts";
import { CHAINED } from "./chained.ts";
import { entriesFor, inOwn } from "./exchange.ts";
import { type Invariant, noRows } from "./invariant.ts";
import { SETTLEMENT_POSTINGS } from "./settlement.ts";

/** Those that touch the network are written from its side, because it alone is in the payment's currency. */
const DOCUMENT_POSTINGS = sql`
  select party_id, id, entry.kind, debit, credit, amount::numeric, coalesce(fx->>'to', currency),
    case when debit = network then fx end, sign(amount) * own, 'fx-margin'
  from (${CHAINED}) as d,
  lateral (values ('merchant-receivable', 'outgoing-suspense/' || coalesce(counterparty, scheme), 'refunds-in-flight', ${inOwn(sql`amount_minor`)},
    ${inOwn(sql`fee_minor`)}, d.kind in ('sale', 'capture') and (took_effect or was_taken_back), tags->>'corrected' is not null,
    tags->>'owesReturn' is not null)) as a(merchant, network, in_flight, own, fee, is_charge, is_corrected, owes_return),
  lateral (values
    ('sale',            network,      merchant,              amount_minor,    is_charge),
    ('fee',             merchant,     'fee-income',          fee,             is_charge),
    ('await',           merchant,     'awaiting-enrolment',  awaiting_minor,  is_charge),
    ('reserve',         merchant,     'rolling-reserve',     reserve_minor,   is_charge),
    ('reversal',        network,      merchant,              -amount_minor,   reverses = 'sale'),
    ('fee-return',      merchant,     'fee-income',          -fee,            reverses = 'sale'),
    ('await-return',    merchant,     'awaiting-enrolment',  -awaiting_minor, reverses = 'sale'),
    ('reserve-return',  merchant,     'rolling-reserve',     -reserve_minor,  reverses = 'sale'),
    ('refund-reserve',  merchant,     in_flight,             own,             d.kind = 'refund' and link is not null),
    ('refund',          network,      in_flight,             -amount_minor,   d.kind = 'refund' and state = 'approved'),
    ('refund-release',  in_flight,    merchant,              own,             d.kind = 'refund' and link is not null and (state in ('declined', 'reversed') or is_corrected)),
    ('refund-retake',   merchant,     in_flight,             own,             d.kind = 'refund' and is_corrected),
    ('refund-reversal', network,      merchant,              amount_minor,    reverses = 'refund' or (d.kind = 'reversal' and was_taken_back)),
    ('refusal',         network,      merchant,              -amount_minor,   was_taken_back),
    ('fee-refusal',     merchant,     'fee-income',          -fee,            was_taken_back),
    ('refusal',         network,      'unclaimed-funds',     amount_minor,    d.kind = 'reversal' and owes_return),
    ('payout-retake',   merchant,     'payouts-in-flight',   own,             d.kind = 'payout' and is_corrected),
    ('fee-retake',      merchant,     'payouts-in-flight',   fee,             d.kind = 'payout' and is_corrected),
    ('payout',          network,      'payouts-in-flight',   -amount_minor,   d.kind = 'payout' and took_effect),
    ('fee',             'payouts-in-flight', 'fee-income',   fee,             d.kind = 'payout' and took_effect),
    ('stray',           network,      'unclaimed-funds',     amount_minor,    d.kind = 'stray' or (d.kind = 'sale' and owes_return)),
    ('stray-return',    network,      'unclaimed-funds',     -amount_minor,   d.kind = 'return' and took_effect)
  ) as entry(kind, debit, credit, amount, is_due)
  where is_due and amount <> 0`;

const expectedEntries = sql`
  select party_id, id as source_id, entry.kind, debit, credit, amount_minor + payout_fee_minor as amount_minor, currency
  from orders, lateral (values
    ('payout-reserve', 'merchant-receivable', 'payouts-in-flight', true),
    ('payout-release', 'payouts-in-flight', 'merchant-receivable', state in ('failed', 'expired', 'cancelled') or (intent = 'payout' and exists (
      select from documents where party_id = orders.party_id and order_id = orders.id and tags->>'corrected' is not null)))
  ) as entry(kind, debit, credit, is_due)
  where intent = 'payout' and is_due
  union all ${entriesFor(sql`${DOCUMENT_POSTINGS} union all ${SETTLEMENT_POSTINGS}`)}
  union all ${AGENT_ENTRIES}`;

export const LEDGER_INVARIANTS: readonly Invariant[] = [
  noRows(
    "the ledger holds exactly the entries that the documents call for",
    sql`select format('party %s, document %s, %s entry', party_id, source_id, kind) as breach
      from (${expectedEntries}) as expected full join ledger_entries as posted using (party_id, source_id, kind)
      where (expected.debit, expected.credit, expected.amount_minor, expected.currency)
        is distinct from (posted.debit, posted.credit, posted.amount_minor, posted.currency)`,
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
