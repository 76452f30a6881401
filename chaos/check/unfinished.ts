import type { Sql } from "postgres";
import { isOwedForEver } from "./owed.ts";

/** What the gateways still have to do, by kind. When all is quiet there is nothing. */
export async function unfinishedWork(sql: Sql): Promise<string[]> {
  const [counts = {}] = await sql<Record<string, number>[]>`select
    (select count(*)::int from documents d
      where (state in ('pending', 'unknown') or concern is not null) and not (${isOwedForEver(sql)})) as documents,
    (select count(*)::int from orders where state in ('open', 'processing')) as orders,
    (select count(*)::int from invoices where state = 'open') as invoices,
    (select count(*)::int from bill_payments where due_at is not null) as "bill payments",
    (select count(*)::int from notifications where due_at is not null) as notifications,
    (select count(*)::int from fiscal_receipts where due_at is not null) as "fiscal receipts",
    (select count(*)::int from instalment_plans where due_at is not null) as "instalment plans",
    (select count(*)::int from subscriptions where due_at is not null) as subscriptions,
    (select count(*)::int from transfers_in_transit) as "transfers to sellers",
    (select count(*)::int from banking_days where closed_at is null) as "banking days",
    (select count(*)::int from presentments where sent_at is null) as presentments`;
  return Object.entries(counts).flatMap(([kind, count]) => (count > 0 ? `${count} ${kind}` : []));
}
