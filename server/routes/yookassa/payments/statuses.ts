// A payment's status and the reason for its cancellation. `succeeded` and `canceled` are final, whatever happens afterwards.
import {
  CARD,
  type Deal,
  type DeclineReason,
  type Document,
  declineReason,
  failedReview,
  isFirstAuthorisation,
  isMarked,
  type Order,
  SBP,
  STOP_PAYMENT_ORDERS,
} from "../../../core/payments/index.ts";
import { notesOf } from "../notes.ts";

export const STATUSES = ["pending", "waiting_for_capture", "succeeded", "canceled"] as const;
export type Status = (typeof STATUSES)[number];

/** The states that an order with each status can be in. */
export const STATES: Record<Status, Order["state"][]> = {
  pending: ["open", "processing"],
  waiting_for_capture: ["authorised", "processing"],
  succeeded: ["paid", "processing", "authorised", "cancelled", "expired", "failed"],
  canceled: ["failed", "expired", "cancelled", "paid"],
};

/** The API's ways to pay that we have, each with its source. */
export const SOURCES = {
  bank_card: CARD,
  sbp: SBP,
  sberbank: "sberpay",
  tinkoff_bank: "tpay",
  mobile_balance: "mobile-money",
};

export interface History {
  order: Order;
  deal?: Deal;
  chain: readonly Document[];
  /** Why the try that failed the order ended, where no document says. */
  failure?: string | null;
}

/** An invoice has no payment until somebody has paid it. */
export const isPayment = ({ order, deal }: Pick<History, "order" | "deal">): boolean =>
  (order.intent === "sale" || order.intent === "hold") && (deal !== undefined || !notesOf(order).invoice);

/** The bank refused the capture, which cancelled the payment, and later changed its answer. */
const wasCapturedAfterAll = (chain: readonly Document[]): boolean =>
  chain.find(({ kind, state }) => kind === "capture" && state === "approved")?.tags.corrected === true;

/** A sale that has been reversed has still succeeded: its reversal shows as a refund. */
export function statusOf({ order, deal, chain }: History): Status {
  if (deal && deal.capturedMinor > 0n) return wasCapturedAfterAll(chain) ? "canceled" : "succeeded";
  if (["failed", "expired", "cancelled"].includes(order.state)) return "canceled";
  const isHeld = order.state === "authorised" || (order.intent === "hold" && deal?.isCapturing);
  return isHeld ? "waiting_for_capture" : "pending";
}

export interface Cancellation {
  party: string;
  reason: string;
}

const byGateway = (reason: string): Cancellation => ({ party: "yoo_money", reason });
const byNetwork = (reason: string): Cancellation => ({ party: "payment_network", reason });

const REASONS: Record<DeclineReason, string> = {
  declined: "general_decline",
  "insufficient-funds": "insufficient_funds",
  "expired-card": "card_expired",
  "invalid-card": "invalid_card_number",
  "wrong-cvc": "invalid_csc",
  "limit-exceeded": "payment_method_limit_exceeded",
  "card-not-supported": "payment_method_restricted",
  "merchant-unavailable": "general_decline",
  "issuer-unavailable": "issuer_unavailable",
  "too-many-attempts": "payment_method_limit_exceeded",
  "no-answer": "issuer_unavailable",
};

/** The response codes for which the API has a closer word than we have. */
const CODES_BY_REASON = {
  call_issuer: ["01", "02", "107", "108"],
  fraud_suspected: ["07", "34", "59", "63", "102", "202"],
  payment_method_restricted: ["04", "36", "41", "43", "46", "62", "104", "208", "209"],
  permission_revoked: STOP_PAYMENT_ORDERS,
};

const reasonOfCode = (code: string | null): string =>
  Object.entries(CODES_BY_REASON).find(([, codes]) => codes.includes(code ?? ""))?.[0] ?? REASONS[declineReason(code)];

function cancellationOfFailed({ order, deal, chain, failure }: History): Cancellation {
  if (failedReview(order))
    return byGateway(order.review?.state === "rejected" ? "fraud_suspected" : "expired_on_capture");
  if (deal) return byNetwork(reasonOfCode(order.declineCode));
  if (isMarked(order.risk, "block")) return byGateway("fraud_suspected");
  const tried = chain.findLast((each) => isFirstAuthorisation(each) && !each.route?.passedOn);
  if (tried?.tags.failedAuthentication) return byNetwork("3d_secure_failed");
  if (tried) return (tried.link === null ? byGateway : byNetwork)(reasonOfCode(tried.responseCode));
  if (failure?.startsWith("authentication")) return byNetwork("3d_secure_failed");
  return byNetwork(failure === "issuer-unavailable" ? "issuer_unavailable" : "general_decline");
}

/** For a payment that is `canceled`. One that was closed before it was paid counts as never confirmed, whoever closed it. */
export function cancellationOf(history: History): Cancellation {
  const { order, deal } = history;
  if (order.state === "expired") return byGateway(deal ? "expired_on_capture" : "expired_on_confirmation");
  if (order.state !== "cancelled") return cancellationOfFailed(history);
  return deal ? { party: "merchant", reason: "canceled_by_merchant" } : byGateway("expired_on_confirmation");
}
