import {
  VSEPLATEZHI_BASKET_STATUSES,
  VSEPLATEZHI_PAYMENT_STATUSES,
} from "../../../agent-protocol/vseplatezhi/index.ts";
import type { BillPayment, Failure, Service } from "../../core/billpay/index.ts";
import { loadOrderAndExpire, type Order } from "../../core/payments/index.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";

export const PAYMENT = VSEPLATEZHI_PAYMENT_STATUSES;
export const BASKET = VSEPLATEZHI_BASKET_STATUSES;

export async function orderBehind(
  deps: VsePlatezhiAgentDeps,
  { partyId, orderId }: { partyId: number; orderId: string | null },
): Promise<Order | undefined> {
  return orderId ? loadOrderAndExpire(deps, { partyId, orderId }) : undefined;
}

/** By the order alone. These three numbers mean the same for a payment, a basket and a QR code. */
export function orderStatusOf({ state }: Order): number {
  if (state === "open" || state === "processing") return BASKET.created;
  return state === "paid" ? BASKET.paid : BASKET.cancelled;
}

/** While a payer's money is on its way back, by why it is. Any other cause is the provider's refusal. */
const RETURNING: Partial<Record<Failure, number>> = {
  cancelled: PAYMENT.annulled,
  stopped: PAYMENT.annulled,
  "provider-withdrew": PAYMENT.cancelledByProvider,
};

/** A payment may not have caught up with its order yet, so the order is asked too. */
export function paymentStatusOf(payment: BillPayment, order: Order | undefined, service?: Service): number {
  const { state, failure, cancellation, returnStep } = payment;
  const isReturning = returnStep !== null && returnStep !== "done";
  if (state === "failed") {
    if (isReturning) return (failure && RETURNING[failure]) || PAYMENT.notCredited;
    return returnStep ? PAYMENT.returned : PAYMENT.cancelled;
  }
  if (cancellation === "done") return isReturning ? PAYMENT.cancelledByProvider : PAYMENT.returned;
  if (cancellation === "pending") return state === "unpaid" ? PAYMENT.annulled : PAYMENT.toBeCancelled;
  if (state === "succeeded") return PAYMENT.credited;
  if (state === "unpaid") return order ? orderStatusOf(order) : PAYMENT.created;
  if (state === "gap" || (state === "queued" && service?.state === "suspended")) return PAYMENT.stopped;
  if (state === "queued") return failure ? PAYMENT.toBeSentAgain : PAYMENT.paid;
  return PAYMENT.sent;
}

export function basketStatusOf(payments: readonly BillPayment[], order: Order | undefined): number {
  // For a basket this status is not final: the payer may still try another card.
  if (order?.state === "open" && order.declineCode) return BASKET.cancelled;
  if (order && !payments.some(({ reservedAt }) => reservedAt)) return orderStatusOf(order);
  const isBack = (payment: BillPayment): boolean =>
    [PAYMENT.cancelled, PAYMENT.returned].some((status) => status === paymentStatusOf(payment, order));
  return payments.every(isBack) ? BASKET.returned : BASKET.paid;
}
