import { type DeclineReason, type Document, declineReason, type Order } from "../../../core/payments/index.ts";
import { presentCardDigits } from "../cards.ts";
import type { Shop } from "../endpoint.ts";
import { presentAmount } from "../fields.ts";
import { metadataOf } from "../notes.ts";

export const PAYOUT_PREFIX = "po-";

export const STATUSES = ["pending", "succeeded", "canceled"] as const;

/** `credit` is its latest document. A payout stays `canceled` even if the bank later pays what it had refused. */
export function statusOf({ state }: Order, credit: Document | undefined): (typeof STATUSES)[number] {
  if (state === "open" || state === "processing") return "pending";
  return state === "paid" && !credit?.tags.corrected ? "succeeded" : "canceled";
}

const REASONS: Partial<Record<DeclineReason, string>> = {
  ...{
    "invalid-card": "rejected_by_payee",
    "expired-card": "rejected_by_payee",
    "card-not-supported": "rejected_by_payee",
  },
  ...{ "no-answer": "issuer_unavailable", "issuer-unavailable": "issuer_unavailable" },
  "limit-exceeded": "periodic_limit_exceeded",
};

export function presentPayout({ isTest }: Shop, order: Order, credit: Document | undefined): object {
  const status = statusOf(order, credit);
  const reason = REASONS[declineReason(order.declineCode)] ?? "general_decline";
  return {
    ...{ id: PAYOUT_PREFIX + order.id, status, amount: presentAmount(order.amountMinor, order.currency) },
    payout_destination: { type: "bank_card", card: credit && presentCardDigits(credit) },
    ...{ description: order.description ?? undefined, created_at: order.createdAt.toISOString() },
    succeeded_at: status === "succeeded" ? order.changedAt.toISOString() : undefined,
    cancellation_details:
      status === "canceled" ? { party: credit?.link ? "payout_network" : "yoo_money", reason } : undefined,
    ...{ metadata: metadataOf(order), test: isTest },
  };
}
