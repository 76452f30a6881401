import type { Site } from "../../http/deps.ts";
import type { Notes } from "../notes.ts";
import { INVOICE_PREFIX, pageUrlOf } from "../payments/present.ts";
import { type Cancellation, cancellationOf, type History, statusOf } from "../payments/statuses.ts";

/** By the reason for which its payment was cancelled. */
const CANCELLATIONS: Record<string, Cancellation> = {
  expired_on_confirmation: { party: "yoo_money", reason: "invoice_expired" },
  expired_on_capture: { party: "yoo_money", reason: "payment_expired_on_capture" },
  canceled_by_merchant: { party: "merchant", reason: "payment_canceled" },
};

function cancellationOfInvoice(history: History): Cancellation {
  if (history.order.state === "cancelled" && !history.deal) return { party: "merchant", reason: "invoice_canceled" };
  return CANCELLATIONS[cancellationOf(history).reason] ?? { party: "yoo_money", reason: "general_decline" };
}

export function presentInvoice(site: Site, history: History, invoice: NonNullable<Notes["invoice"]>): object {
  const [{ order, deal }, ofPayment] = [history, statusOf(history)];
  const status = ofPayment === "waiting_for_capture" ? "pending" : ofPayment;
  return {
    ...{ id: INVOICE_PREFIX + order.id, status, cart: invoice.cart, created_at: order.createdAt.toISOString() },
    ...{ description: invoice.description, metadata: invoice.metadata },
    ...(status === "pending" && {
      expires_at: invoice.expiresAt,
      delivery_method: { type: "self", url: pageUrlOf(site, order) },
    }),
    payment_details: deal && ofPayment !== "pending" ? { id: order.id, status: ofPayment } : undefined,
    cancellation_details: status === "canceled" ? cancellationOfInvoice(history) : undefined,
  };
}
