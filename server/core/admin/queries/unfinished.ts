// What a party, or some of its terminals, has not finished. A contract is closed only when there is nothing.
import { type SQL, sql } from "drizzle-orm";
import { required, type Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, balancesThrough, LAST_POSITION, takeTurn } from "../../ledger/index.ts";
import type { Closing } from "../../merchants/index.ts";
import { formatMoney } from "../../money/index.ts";

export type Scope = Pick<Closing, "partyId" | "terminalIds">;

const COUNTED = {
  "open-payments": "payments or payouts that are still open",
  holds: "holds",
  "undecided-transactions": "transactions with no final result",
  "open-disputes": "open disputes",
  "live-plans": "instalment plans with a debt",
  "live-subscriptions": "subscriptions",
  "live-mandates": "active mandates",
  "open-bills": "bill payments that have not ended",
  "bill-subscriptions": "subscriptions to bills",
  "open-bank-payouts": "bank payouts that the bank has not confirmed",
  "unsettled-sellers": "sellers with a balance or a held share",
} as const;

const BALANCES = {
  [ACCOUNTS.merchantReceivable]: "the balance",
  [ACCOUNTS.awaitingEnrolment]: "takings that await enrolment",
  [ACCOUNTS.rollingReserve]: "the reserve",
  [ACCOUNTS.refundsInFlight]: "refunds in flight",
  [ACCOUNTS.payoutsInFlight]: "payouts in flight",
  [ACCOUNTS.feesOwed]: "fees that it owes",
  [ACCOUNTS.agentDeposit]: "the deposit",
} as const;

export interface Unfinished {
  kind: keyof typeof COUNTED | keyof typeof BALANCES;
  /** A count, or with a currency, a sum in its minor units. */
  value: bigint;
  currency: string | null;
}

function unfinishedIn({ partyId, terminalIds }: Scope): SQL {
  const isOurs = terminalIds
    ? sql`party_id = ${partyId} and terminal_id = any(${sql.param(terminalIds)}::int[])`
    : sql`party_id = ${partyId}`;
  const count = (kind: keyof typeof COUNTED, rows: SQL): SQL =>
    sql`select ${kind}::text as kind, count(*) as value, null::text as currency from ${rows}`;
  const ofTerminals = [
    count("open-payments", sql`orders where ${isOurs} and state in ('open', 'processing')`),
    count("holds", sql`deals join orders using (party_id, id) where ${isOurs} and hold_expires_at is not null`),
    count(
      "undecided-transactions",
      sql`documents where ${isOurs} and (state in ('pending', 'unknown') or concern is not null)`,
    ),
    count("open-disputes", sql`disputes where ${isOurs} and state in ('needs-response', 'under-review')`),
    count("live-plans", sql`instalment_plans where ${isOurs} and state not in ('completed', 'closed')`),
    count(
      "live-subscriptions",
      sql`payer_subscriptions where ${isOurs} and state not in ('completed', 'cancelled', 'stopped')`,
    ),
    count("live-mandates", sql`mandates where ${isOurs} and state = 'active'`),
  ];
  // Money is the company's, so it does not keep a store or a terminal open.
  const ofParty = [
    count("open-bills", sql`bill_payments where party_id = ${partyId} and due_at is not null`),
    count("bill-subscriptions", sql`subscriptions where party_id = ${partyId} and due_at is not null`),
    count(
      "open-bank-payouts",
      sql`bank_payouts where party_id = ${partyId} and is_followed and paid_on is null and returned_at is null`,
    ),
    // All that a seller has had came by a transfer, and all that it has lost went by one or by a bank payout.
    count(
      "unsettled-sellers",
      sql`(select from (
        select seller_id, net_minor, held_minor from seller_transfers where party_id = ${partyId}
        union all select seller_id, -amount_minor - fee_minor, 0 from bank_payouts
        where party_id = ${partyId} and seller_id is not null and returned_at is null
      ) as moved group by seller_id having sum(net_minor) <> 0 or sum(held_minor) <> 0) as unsettled`,
    ),
    sql`select account, case when account = ${ACCOUNTS.feesOwed} then -balance_minor else balance_minor end, currency
      from (${balancesThrough(partyId, LAST_POSITION)}) as balances where account = any(${sql.param(Object.keys(BALANCES))}::text[])`,
  ];
  const parts = terminalIds ? ofTerminals : [...ofTerminals, ...ofParty];
  return sql`select * from (${sql.join(parts, sql` union all `)}) as parts where value <> 0`;
}

const WORDS = { ...COUNTED, ...BALANCES };

export async function unfinishedOf({ db }: Platform, scope: Scope): Promise<Unfinished[]> {
  const rows = await db.rows<Omit<Unfinished, "value"> & { value: string }>(unfinishedIn(scope));
  const order = Object.keys(WORDS);
  return rows
    .map((row) => ({ ...row, value: BigInt(row.value) }))
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** They fail their commit if anything has begun since `unfinishedOf` found nothing. */
export const requireFinished = (scope: Scope): Write[] => [
  takeTurn(scope.partyId),
  required("unfinished", sql`select where not exists (${unfinishedIn(scope)})`),
];

export const describeUnfinished = ({ kind, value, currency }: Unfinished): string =>
  `${WORDS[kind]}: ${currency ? formatMoney(value, currency) : value}`;
