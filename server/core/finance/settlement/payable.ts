// How much a close may pay out. Money that came after the day's cut waits for its own day, and money that left counts.

import { type SQL, sql } from "drizzle-orm";
import type { BankingDay, BankPayout } from "../../../../drizzle/schema/index.ts";
import type { Database } from "../../../platform/db/database.ts";
import { required, type Write } from "../../../platform/db/writes.ts";
import { ACCOUNTS, balancesThrough, FUNDS_GUARD, HOUSE, LAST_POSITION, takeTurn } from "../../ledger/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { sellersDebt } from "../../payments/index.ts";
import { clearingAccountOf } from "../clearing/index.ts";

const balanceOf = (partyId: number, account: string): SQL =>
  sql`(select coalesce(sum(balance_minor), 0) from (${balancesThrough(partyId, LAST_POSITION)}) as balances where account = ${account})`;

/** Releases, fixed charges and payouts: the entries that a close makes after its day's cut. */
export const IS_OF_CLOSE: SQL = sql`kind in ('release', 'monthly-fee', 'minimum-fee', 'payout-fee', 'bank-payout')`;

/** The closes' own entries are left out, since a close that is catching up makes them late. */
const gainSince = (partyId: number, account: string, { through }: BankingDay): SQL =>
  sql`greatest(0, (select sum(case when credit = ${account} then amount_minor else -amount_minor end) from ledger_entries
    where party_id = ${partyId} and position > ${through} and ${account} in (debit, credit) and not ${IS_OF_CLOSE}))`;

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

export async function evaluate(db: Database, amount: SQL): Promise<bigint> {
  const [row] = await db.rows<{ amount: string }>(sql`select (${amount})::bigint as amount`);
  return BigInt(row?.amount ?? 0);
}

/** What is available now, and is the party's own: not its payers', and not pledged for its sellers' debts. */
export function ownBalance({ partyId, isAgent }: Contract): SQL {
  const balance = balanceOf(partyId, ACCOUNTS.merchantReceivable);
  return isAgent ? sql`${balance} - ${heldForPayers(partyId)}` : sql`${balance} - ${sellersDebt(partyId)}`;
}

export function payableBalance(db: Database, contract: Contract, day: BankingDay): Promise<bigint> {
  return evaluate(db, sql`${ownBalance(contract)} - ${gainSince(contract.partyId, ACCOUNTS.merchantReceivable, day)}`);
}

/** Rewards go into the deposit as they are earned. This is what closed days earned, has not been paid out, and is still there. */
export function unpaidRewards({ partyId }: Contract, day: string): SQL {
  const { agentRewards, agentDeposit } = ACCOUNTS;
  const earned = sql`(select coalesce(sum(case when debit = ${agentRewards} then amount_minor else -amount_minor end), 0)
    from general_ledger where party_id = ${partyId} and day <= ${day}::date and ${agentRewards} in (debit, credit))`;
  const paid = sql`(select coalesce(sum(amount_minor), 0) from bank_payouts
    where party_id = ${partyId} and account = ${agentDeposit} and returned_at is null)`;
  return sql`least(${earned} - ${paid}, ${balanceOf(partyId, agentDeposit)})`;
}

/**
 * Goes before a payout. The whole sum is worked out again under the party's lock: its balance alone would let a close and
 * an order on demand, at the same instant, share out an agent's payers' money or its deposit.
 */
export function requirePayable({ partyId, amountMinor, feeMinor }: BankPayout, payable: SQL): Write[] {
  return [
    takeTurn(partyId),
    required(FUNDS_GUARD, sql`select where (${payable}) >= ${amountMinor + feeMinor}::bigint`),
  ];
}

/**
 * By currency. It goes by our own closed books, so a provider's file that claims more does not raise it. No item of ours
 * stands behind a file's fees or its charges, so each of the two counts only while its sum is in our favour. What has been
 * paid or booked since the day's cut counts at once, or it would be paid again.
 */
export async function payableToProvider(
  db: Database,
  code: string,
  { day, through }: Pick<BankingDay, "day" | "through">,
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
        where party_id = ${HOUSE} and position > ${through} and kind in ('bank-payout', 'outgoing-transfer', 'bank-transfer', 'bank-charge', 'correction')
      ) as entries, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
      where account = any(${sql.param(accounts)}::text[]) group by currency, part
    ) as parts group by currency order by currency`);
  return new Map(rows.map(({ currency, amount }) => [currency, BigInt(amount)]));
}
