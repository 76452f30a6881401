import { type Invoice, invoices } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { applyResult } from "../apply-result.ts";
import { loadOrderAndExpire } from "../orders/index.ts";
import { mayBePaid } from "../results/invoice.ts";
import type { PushPaymentDeps } from "./deps.ts";
import { invoiceDeskOf } from "./sources.ts";
import { changeIfOpen } from "./store.ts";

const LEASE_MS = 40 * SECOND_MS;

/** Every three seconds at first, and more slowly as the invoice ages. */
export function nextQueryAt({ createdAt }: Pick<Invoice, "createdAt">, now: Date): Date {
  return after(now, Math.min(Math.max((now.getTime() - createdAt.getTime()) / 30, 3 * SECOND_MS), 5 * MINUTE_MS));
}

async function query(deps: PushPaymentDeps, invoice: Invoice): Promise<void> {
  const link = invoiceDeskOf(deps, invoice.source);
  // Money for an order that has ended would only have to go back, so the payer is kept from sending it.
  const status = await (mayBePaid(await loadOrderAndExpire(deps, invoice))
    ? link?.statusOf(invoice.id)
    : link?.withdraw(invoice.id));
  if (status && (await applyResult(deps, { invoice, result: status })) === "later") return;
  await changeIfOpen(deps, invoice, { dueAt: nextQueryAt(invoice, deps.clock.now()) });
}

/** Asks about every open invoice until its source calls it final, which covers a lost callback. True if it found any. */
export function queryInvoices(deps: PushPaymentDeps): Promise<boolean> {
  return workOnDue(
    deps,
    { table: invoices, key: invoices.id, link: invoices.source, batchSize: 20, leaseMs: LEASE_MS },
    (invoice) => query(deps, invoice),
  );
}

/** Ends an open invoice now, unless the payer has just paid it. False if its source did not answer. */
export async function withdrawInvoice(deps: PushPaymentDeps, invoice: Invoice): Promise<boolean> {
  const said = await invoiceDeskOf(deps, invoice.source)?.withdraw(invoice.id);
  if (!said || said.outcome === "unknown") return false;
  const gone = {
    outcome: "declined",
    responseCode: said.outcome === "not-found" ? said.responseCode : "",
    hasExpired: true,
  } as const;
  await applyResult(deps, { invoice, result: said.outcome === "not-found" ? gone : said });
  return true;
}
