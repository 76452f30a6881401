// As with documents, the postings of agents' money are stated here a second time on purpose.
import { type SQL, sql } from "drizzle-orm";
import { OWED_TO_PAYER, PAYER_INVARIANTS } from "./bill-payers.ts";
import { type Invariant, noRows } from "./invariant.ts";

const ACCOUNTS_AND_COST = sql`lateral (values (
    case funding when 'deposit' then 'agent-deposit' when 'order' then 'merchant-receivable' else 'pos-receivable/' || pos_bank end,
    case funding when 'deposit' then 'bills-reserved' else 'bills-prepaid' end,
    'provider-payable/' || provider,
    amount_minor + provider_fee_minor
  )) as a(funder, reserve, payee, cost)`;

/** A payment's own entries are those of its first end. Each correction posts the difference that it made. */
const OWN_ENTRIES = sql`
  select party_id, id, entry.kind, debit, credit, amount, currency from bill_payments left join (
    select distinct on (party_id, payment_id) party_id, payment_id as id, was from bill_corrections order by party_id, payment_id, version
  ) as first_correction using (party_id, id), ${ACCOUNTS_AND_COST}, lateral (values (
    case when was is null then state when was = 'failed' then was else 'succeeded' end,
    case when was is null then state = 'succeeded' and cancellation is not distinct from 'done' else cancelled_at is not null end
  )) as b(first_end, is_cancelled), lateral (values
    ('bill-reserve',  funder,          reserve,         cost,         reserved_at is not null),
    ('bill',          reserve,         payee,           cost,         first_end = 'succeeded'),
    ('reward',        'agent-rewards', 'agent-deposit', reward_minor, first_end = 'succeeded'),
    ('bill-release',  reserve,         funder,          cost,         first_end = 'failed' and reserved_at is not null),
    ('bill-cancel',   payee,           funder,          case when cancel_minor = amount_minor then cost else cancel_minor end, is_cancelled),
    ('reward-return', 'agent-deposit', 'agent-rewards', round(reward_minor::numeric * cancel_minor / nullif(amount_minor, 0)), is_cancelled)
  ) as entry(kind, debit, credit, amount, is_due)
  where is_due and amount > 0`;

const costKept = (outcome: SQL): SQL => sql`case when ${outcome} = 'credited' then cost
  when ${outcome} = 'cancelled' and cancel_minor < amount_minor then cost - cancel_minor else 0 end`;
const rewardKept = (outcome: SQL): SQL => sql`case ${outcome} when 'credited' then reward_minor
  when 'cancelled' then reward_minor - round(reward_minor::numeric * cancel_minor / amount_minor) else 0 end`;

const CORRECTING_ENTRIES = sql`
  select c.party_id, c.id, entry.kind, debit, credit, amount, currency
  from bill_corrections c join bill_payments p on p.party_id = c.party_id and p.id = c.payment_id, ${ACCOUNTS_AND_COST}, lateral (values (
    ${costKept(sql`outcome`)} - ${costKept(sql`was`)}, ${rewardKept(sql`outcome`)} - ${rewardKept(sql`was`)}
  )) as b(more_cost, more_reward), lateral (values
    ('bill',          funder,          payee,           more_cost),
    ('bill-cancel',   payee,           funder,          -more_cost),
    ('reward',        'agent-rewards', 'agent-deposit', more_reward),
    ('reward-return', 'agent-deposit', 'agent-rewards', -more_reward)
  ) as entry(kind, debit, credit, amount)
  where amount > 0`;

const PRESENT_OUTCOME = sql`(case when state <> 'succeeded' then 'failed' when cancellation = 'done' then 'cancelled' else 'credited' end)`;

export const AGENT_ENTRIES: SQL = sql`${OWN_ENTRIES} union all ${CORRECTING_ENTRIES}
  union all
  select party_id, id, entry.kind, debit, credit, abs(amount_minor), currency from agent_deposits, lateral (values
    ('deposit',    'deposit-bank',  'agent-deposit', amount_minor > 0),
    ('withdrawal', 'agent-deposit', 'deposit-bank',  amount_minor < 0)
  ) as entry(kind, debit, credit, is_due)
  where is_due`;

const breach = sql`format('party %s, bill payment %s', p.party_id, p.id) as breach`;

export const BILL_INVARIANTS: readonly Invariant[] = [
  noRows(
    "a bill payment goes to its provider only with its money reserved",
    sql`select ${breach} from bill_payments p
      where state not in ('unpaid', 'failed') and (reserved_at is null or number is null)
        or (ended_at is not null) <> (state in ('succeeded', 'failed'))`,
  ),
  noRows(
    "the bill payments of an order add up to it, and have their money only once it is paid",
    sql`select format('party %s, order %s', party_id, id) as breach
      from (
        select party_id, order_id as id, sum(amount_minor + provider_fee_minor + commission_minor) as total,
          bool_or(reserved_at is not null) as is_funded, bool_or(state = 'failed' and reserved_at is null) as is_given_up
        from bill_payments where order_id is not null group by party_id, order_id
      ) as sums left join orders using (party_id, id) left join deals using (party_id, id)
      where total is distinct from amount_minor or case when deals.kind is null then is_funded else is_given_up end`,
  ),
  noRows(
    "the entries of a corrected bill payment add up to how it stands",
    sql`select ${breach} from (
        select party_id, payment_id as id, array_agg(id) as sources from bill_corrections group by party_id, payment_id
      ) as corrected join bill_payments p using (party_id, id), ${ACCOUNTS_AND_COST}
      where ${costKept(PRESENT_OUTCOME)} <> (
        select coalesce(sum(case when credit = payee then e.amount_minor else -e.amount_minor end), 0) from ledger_entries e
        where e.party_id = p.party_id and source_id = any(sources || p.id) and payee in (debit, credit))`,
  ),
  // A correction may find a payment credited after its payer has been paid back, so only then may more have gone.
  noRows(
    "what a provider did not keep of a payer's money is on its way back, or has gone back once",
    sql`select ${breach} from bill_payments p
        left join documents d on d.party_id = p.party_id and d.id = p.return_id,
        lateral (values (${OWED_TO_PAYER}, coalesce(p.earlier_return_minor, 0) + coalesce(p.return_minor, 0))) as a(owed, sent)
      where p.funding = 'order' and (sent < owed or sent > p.amount_minor + p.provider_fee_minor + p.commission_minor
        or (sent > owed and not exists (select from bill_corrections c where c.party_id = p.party_id and c.payment_id = p.id))
        or (p.return_step = 'done' and p.resolution is distinct from 'repaid'
          and (d.amount_minor is distinct from p.return_minor or (d.state not in ('approved', 'pending')
            and d.kind <> 'reversal'))))`,
  ),
  ...PAYER_INVARIANTS,
  noRows(
    "each agent's usage equals the payments counted in it",
    sql`select format('party %s, %s', party_id, key) as breach from bill_usage full join (
        select party_id, key, sum(amount_minor) as total from bill_payments, jsonb_array_elements_text(usage_keys) as key
        where state <> 'failed' group by party_id, key
      ) as sums using (party_id, key)
      where coalesce(used_minor, 0) <> coalesce(total, 0)`,
  ),
];
