import { type Invoice, invoices } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { priceOf, type Terminal } from "../../merchants/index.ts";
import type { InvoiceDesk } from "../acquirers/invoice-port.ts";
import { CODES } from "../acquirers/response-codes.ts";
import { checkTransfer } from "../acquirers/screen.ts";
import { contactOf, moveOrder, type Order } from "../orders/index.ts";
import type { PushPaymentDeps } from "./deps.ts";
import { nextQueryAt, withdrawInvoice } from "./queries.ts";
import { invoiceDeskOf, sourcesOfOrder } from "./sources.ts";
import { changeIfOpen, invoicesOf } from "./store.ts";

export interface InvoiceWish {
  terminal: Terminal;
  order: Order;
  source: string;
  /** The fee that the payer was shown. Left out where they will see the total in their bank's app first. */
  agreedFeeMinor?: bigint;
  /** What the payer typed about themselves. */
  contact?: Partial<Order>;
  returnUrl?: string;
  cashLinkId?: string;
}

export type InvoiceResult =
  | { outcome: "open"; invoice: Invoice & { payload: string } }
  | { outcome: "fee-differs"; payerFeeMinor: bigint }
  | { outcome: "declined"; responseCode: string }
  | { outcome: "order-not-open" }
  | { outcome: "source-not-offered" };

/** SBP's longest. */
const MAX_LIFETIME_MS = 90 * DAY_MS;
const MAX_PURPOSE_LENGTH = 140;
/** One order cannot make us lodge invoices without end. */
const MAX_INVOICES = 20;

/** Sources count in whole minutes, so an invoice outlives its order a little. What comes in that time goes back. */
const minutesOf = ({ createdAt, expiresAt }: Invoice): number =>
  Math.round((expiresAt.getTime() - createdAt.getTime()) / MINUTE_MS);

async function register(
  deps: PushPaymentDeps,
  link: InvoiceDesk,
  wish: InvoiceWish,
  invoice: Invoice,
): Promise<InvoiceResult> {
  if (invoice.payload) return { outcome: "open", invoice: { ...invoice, payload: invoice.payload } };
  const order = { ...wish.order, ...wish.contact };
  const answer = await link.open({
    id: invoice.id,
    merchant: wish.terminal.merchant,
    amountMinor: invoice.amountMinor,
    currency: order.currency,
    purpose: [...(order.description ?? order.reference)].slice(0, MAX_PURPOSE_LENGTH).join(""),
    lifetimeMinutes: minutesOf(invoice),
    callbackUrl: deps.invoiceCallbackUrl(invoice),
    returnUrl: order.appUrl ?? wish.returnUrl,
    payer: link.needsContact ? contactOf(order) : undefined,
    cashLinkId: invoice.cashLinkId ?? undefined,
  });
  if (answer.outcome === "needs-payer") {
    await changeIfOpen(deps, invoice, { payload: answer.payload });
    return { outcome: "open", invoice: { ...invoice, payload: answer.payload } };
  }
  // With no answer it stays open: another try repeats it under the same id, and it is queried meanwhile.
  if (answer.outcome !== "declined") return { outcome: "declined", responseCode: CODES.issuerUnavailable };
  await changeIfOpen(deps, invoice, { state: "rejected", dueAt: null });
  return { outcome: "declined", responseCode: CODES.notPermittedToTerminal };
}

async function draftInvoice(
  deps: PushPaymentDeps,
  { terminal, order, source, cashLinkId }: InvoiceWish,
): Promise<Invoice> {
  const pricing = await priceOf(deps, terminal.merchant, { ...order, scheme: source, source });
  const now = deps.clock.now();
  const lifetimeMs = Math.min(Math.max(order.expiresAt.getTime() - now.getTime(), 1), MAX_LIFETIME_MS);
  const times = { createdAt: now, expiresAt: after(now, Math.ceil(lifetimeMs / MINUTE_MS) * MINUTE_MS) };
  return {
    partyId: order.partyId,
    id: newId(),
    orderId: order.id,
    source,
    cashLinkId: cashLinkId ?? null,
    state: "open",
    payload: null,
    ...{ ...pricing, amountMinor: order.amountMinor + pricing.payerFeeMinor, ...times, dueAt: nextQueryAt(times, now) },
  };
}

/** The order's open invoice at a source, lodged now if there is none. It is recorded before the source hears of it. */
export async function openInvoice(deps: PushPaymentDeps, wish: InvoiceWish): Promise<InvoiceResult> {
  const { terminal, order, source } = wish;
  const link = invoiceDeskOf(deps, source);
  if (order.state !== "open") return { outcome: "order-not-open" };
  if (!link || !sourcesOfOrder(deps, terminal, order).includes(source)) return { outcome: "source-not-offered" };
  const isCurrent = (invoice: Invoice): boolean => invoice.source === source && invoice.state === "open";
  // The source bills the phone that it was given, so a payer who corrects theirs needs a new invoice.
  const isPhoneNew = link.needsContact && (wish.contact?.phone ?? order.phone) !== order.phone;
  const outdated = isPhoneNew && (await invoicesOf(deps, order)).find(isCurrent);
  if (outdated && !(await withdrawInvoice(deps, outdated)))
    return { outcome: "declined", responseCode: CODES.issuerUnavailable };
  const earlier = await invoicesOf(deps, order);
  const current = earlier.find(isCurrent);
  const responseCode =
    !current && earlier.length >= MAX_INVOICES ? CODES.tooManyTries : await checkTransfer(deps, terminal, order);
  if (responseCode) return { outcome: "declined", responseCode };

  const wanted = current ?? (await draftInvoice(deps, wish));
  if ((wish.agreedFeeMinor ?? wanted.payerFeeMinor) !== wanted.payerFeeMinor)
    return { outcome: "fee-differs", payerFeeMinor: wanted.payerFeeMinor };
  const insert = current ? [] : [guarded("invoice", build.insert(invoices).values(wanted).onConflictDoNothing())];
  const result = await deps.db.tryCommit([
    moveOrder(order, "attempt", deps.clock.now(), wish.contact).moved,
    ...insert,
  ]);
  if (!result.committed && result.guard === "order") return { outcome: "order-not-open" };
  const invoice = result.committed ? wanted : (await invoicesOf(deps, order)).find(isCurrent);
  // The clash was not with this order's own invoice, so it was with another order's on the same cash-register link.
  return invoice
    ? register(deps, link, wish, invoice)
    : { outcome: "declined", responseCode: CODES.invalidTransaction };
}
