import {
  documentsOf,
  findDeal,
  invoicesOf,
  latestFailureOn,
  type Order,
  openingIn,
  receiptsOfOrder,
} from "../../../core/payments/index.ts";
import { cardIfAny } from "../../../core/vault/index.ts";
import type { Context } from "../endpoint.ts";
import { notFound } from "../errors.ts";
import { notesOf } from "../notes.ts";
import { findShopsOrder } from "../orders.ts";
import { type PaymentInFull, presentPayment } from "./present.ts";
import { isPayment } from "./statuses.ts";

/** The deal is read after the order, and the documents after the deal, so each is at least as new as what refers to it. */
export async function loadPayment({ deps, terminal }: Context, order: Order): Promise<PaymentInFull> {
  const deal = await findDeal(deps, order);
  const chain = await documentsOf(deps, order);
  const invoices = order.state === "open" && notesOf(order).isQr ? await invoicesOf(deps, order) : [];
  return {
    ...{ order, deal, chain, card: await cardIfAny(deps, openingIn(chain, deal)) },
    failure: order.state === "failed" && !deal ? await latestFailureOn(deps, order) : undefined,
    qr: invoices.find(({ state }) => state === "open")?.payload,
    receipts: deal && (terminal.cashRegister || order.receipt) ? await receiptsOfOrder(deps, order) : [],
  };
}

export async function findPayment(context: Context, id: string | undefined): Promise<PaymentInFull | undefined> {
  const order = await findShopsOrder(context, id);
  const payment = order && (await loadPayment(context, order));
  return payment && isPayment(payment) ? payment : undefined;
}

export const NO_PAYMENT = notFound("payment", "payment_id");

/** The answer that shows a payment as it is now. */
export async function showPayment(context: Context, id: string | undefined): Promise<object> {
  const payment = await findPayment(context, id);
  return payment ? presentPayment(context.deps, context, payment) : NO_PAYMENT;
}
