import { and, eq, inArray, isNotNull, ne } from "drizzle-orm";
import { documents } from "../../../../drizzle/schema/index.ts";
import type { Terminal } from "../../merchants/index.ts";
import { CARD } from "../acquirers/lookup.ts";
import { CODES } from "../acquirers/response-codes.ts";
import { createPayment } from "../create.ts";
import { closeOrder, loadOrderAndExpire, type Order, type OrderRequest } from "../orders/index.ts";
import type { PushPaymentDeps } from "./deps.ts";
import { openInvoice } from "./open.ts";
import { SBP } from "./sources.ts";

export interface QrOrder {
  order: Order;
  payload: string;
}

/** A new order together with its SBP link. If our checks or the bank allow none, the order is cancelled. */
export async function openQrOrder(
  deps: PushPaymentDeps,
  terminal: Terminal,
  request: OrderRequest,
): Promise<QrOrder | { responseCode: string }> {
  const opened = await createPayment(deps, terminal, { ...request, source: SBP });
  if (opened.outcome !== "created") throw new Error("a QR order's reference was used before");
  const { order } = opened;
  const result = await openInvoice(deps, { terminal, order, source: SBP, returnUrl: order.successUrl ?? undefined });
  if (result.outcome === "open") return { order, payload: result.invoice.payload };
  await closeOrder(deps, order, "cancel");
  return { responseCode: result.outcome === "declined" ? result.responseCode : CODES.issuerUnavailable };
}

/** By the source's own id for money that came, whether that paid the order or went back. */
export async function findOrderByTransfer(
  deps: PushPaymentDeps,
  partyId: number,
  transactionId: string,
): Promise<Order | undefined> {
  const { issuerReference, invoiceId, kind } = documents;
  const isIt = and(
    eq(documents.partyId, partyId),
    eq(issuerReference, transactionId),
    isNotNull(invoiceId),
    ne(documents.source, CARD),
    inArray(kind, ["sale", "stray"]),
  );
  const [document] = await deps.db.orm.select().from(documents).where(isIt).limit(1);
  return document && loadOrderAndExpire(deps, document);
}
