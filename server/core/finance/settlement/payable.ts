// How much a close may pay out. Money that came after the day's cut waits for its own day, and money that left counts.
import { type SQL, sql } from "drizzle-orm";
import type { BankingDay } from "../../../../drizzle/schema/index.ts";
import type { Database } from "../../../platform/db/database.ts";
import { ACCOUNTS, balancesThrough, HOUSE, LAST_POSITION } from "../../ledger/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { clearingAccountOf } from "../clearing/index.ts";

const balanceOf = (partyId: number, account: string): SQL =>
  sql`(select coalesce(sum(balance_minor), 0) from (${balancesThrough(partyId, LAST_POSITION)}) as balances where account = ${account})`;

/** Releases and payouts are left out: they are the closes' own, and a close that is catching up makes them late. */
const gainSince = (partyId: number, account: string, { through }: BankingDay): SQL =>
  sql`greatest(0, (select sum(case when credit = ${account} then amount_minor else -amount_minor end) from ledger_entries
    where party_id = ${partyId} and position > ${through} and ${account} in (debit, credit) and kind not in ('release', 'bank-payout')))`;

/**
 * Payers' money that lies in an agent's balance: paid and not yet spent on a bill, the commission on a bill that may
 * still fail or is being cancelled, and what is on its way back.
 */
const heldForPayers = (partyId: number): SQL => sql`(
  (select coalesce(sum(captured_minor - reversed_minor - refunded_minor - refunding_minor), 0) from deals
    where party_id = ${partyId} and not exists (
      select from bill_payments where party_id = ${partyId} and order_id = deals.id and reserved_at is not null))
  + (select coalesce(sum(commission_minor), 0) from bill_payments
    where party_id = ${partyId} and due_at is not null and funding = 'order' and reserved_at is not null
      and (ended_at is null or (cancellation = 'pending' and cancel_minor = amount_minor)))
  + (select coalesce(sum(return_minor), 0) from bill_payments
    where party_id = ${partyId} and due_at is not null and return_step <> 'done'))`;

async function evaluate(db: Database, amount: SQL): Promise<bigint> {
  const [row] = await db.rows<{ amount: string }>(sql`select (${amount})::bigint as amount`);
  return BigInt(row?.amount ?? 0);
}

export function payableBalance(db: Database, { partyId, isAgent }: Contract, day: BankingDay): Promise<bigint> {
  const own = sql`${balanceOf(partyId, ACCOUNTS.merchantReceivable)} - ${gainSince(partyId, ACCOUNTS.merchantReceivable, day)}`;
  return evaluate(db, isAgent ? sql`${own} - ${heldForPayers(partyId)}` : own);
}

/** Rewards go into the deposit as they are earned. This is what has not been paid out of it, and is still there. */
export function payableRewards(db: Database, { partyId }: Contract, { day }: BankingDay): Promise<bigint> {
  const { agentRewards, agentDeposit } = ACCOUNTS;
  const earned = sql`(select coalesce(sum(case when debit = ${agentRewards} then amount_minor else -amount_minor end), 0)
    from general_ledger where party_id = ${partyId} and day <= ${day}::date and ${agentRewards} in (debit, credit))`;
  const paid = sql`(select coalesce(sum(amount_minor), 0) from bank_payouts
    where party_id = ${partyId} and account = ${agentDeposit} and returned_at is null)`;
  return evaluate(db, sql`least(${earned} - ${paid}, ${balanceOf(partyId, agentDeposit)})`);
}

/**
 * By currency. It goes by our own closed books, so a provider's file that claims more does not raise it. No item of ours
 * stands behind a file's fees or its charges, so each of the two counts only while its sum is in our favour.
 */
export async function payableToProvider(
  db: Database,
  code: string,
  { day, through }: BankingDay,
): Promise<Map<string, bigint>> {
  const accounts = [
    clearingAccountOf(code),
    ACCOUNTS.unmatched(code),
    ACCOUNTS.nostroSuspense(code),
    ACCOUNTS.nostro(code),
  ];
  const rows = await db.rows<{ currency: string; amount: string }>(sql`
    select currency, sum(case when part = 'ours' then amount else least(amount, 0) end)::bigint as amount from (
      select currency, sum(side.amount) as amount,
        case when kind like 'interchange-%' then 'fees' when kind like 'charges/%' then 'charges' else 'ours' end as part
      from (
        select kind, debit, credit, currency, amount_minor from general_ledger
        where party_id = any(array(select id from parties where kind = 'agent') || ${HOUSE}::int) and day <= ${day}::date
        union all
        select kind, debit, credit, currency, amount_minor from ledger_entries
        where party_id = ${HOUSE} and position > ${through} and kind = 'bank-payout'
      ) as entries, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
      where account = any(${sql.param(accounts)}::text[]) group by currency, part
    ) as parts group by currency order by currency`);
  return new Map(rows.map(({ currency, amount }) => [currency, BigInt(amount)]));
}
