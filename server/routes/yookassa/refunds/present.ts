// The API has one way for money to go back. So a sale or a capture that was reversed in the cabinet or in /v1 shows as a refund too.
import {
  CARD,
  type DeclineReason,
  type Document,
  declineReason,
  type FiscalReceipt,
  principalOf,
  refundsIn,
  reversalsIn,
  SBP,
} from "../../../core/payments/index.ts";
import { presentAmount } from "../fields.ts";
import { registrationOf } from "../receipts/present.ts";

export const STATUSES = ["pending", "succeeded", "canceled"] as const;

export const isCharge = ({ kind, state }: Document): boolean =>
  (kind === "sale" || kind === "capture") && state === "approved";

export function refundsAmong(chain: readonly Document[]): Document[] {
  const charges = chain.filter(isCharge).map(({ id }) => id);
  const reversals = reversalsIn(chain).filter(({ originalId }) => charges.includes(originalId ?? ""));
  return [...refundsIn(chain).map(({ document }) => document), ...reversals];
}

/** It is final, even if the refund is later taken back, or the bank later pays one that it had refused. */
export function statusOf({ kind, state, tags }: Document): (typeof STATUSES)[number] {
  if (kind === "reversal") return "succeeded";
  if (state === "pending" || state === "unknown") return "pending";
  return state === "approved" && !tags.corrected ? "succeeded" : "canceled";
}

const REASONS: Partial<Record<DeclineReason, string>> = {
  "insufficient-funds": "insufficient_funds",
  ...{
    "invalid-card": "rejected_by_payee",
    "expired-card": "rejected_by_payee",
    "card-not-supported": "rejected_by_payee",
  },
  ...{ "no-answer": "rejected_by_timeout", "issuer-unavailable": "rejected_by_timeout" },
};

export function presentRefund(refund: Document, receipt?: FiscalReceipt): object {
  const { source, link, rrn, annotation, issuerReference } = refund;
  const status = statusOf(refund);
  const reason = REASONS[declineReason(refund.responseCode)] ?? "general_decline";
  return {
    ...{ id: refund.id, payment_id: refund.orderId, status, created_at: refund.createdAt.toISOString() },
    ...{ amount: presentAmount(principalOf(refund), refund.currency), description: annotation?.description },
    ...(status === "canceled"
      ? { cancellation_details: { party: link === null ? "yoo_money" : "refund_network", reason } }
      : { receipt_registration: registrationOf(receipt, refund.receipt !== null && !refund.tags.receiptAtBank) }),
    refund_method: source === SBP ? { type: "sbp", sbp_operation_id: issuerReference ?? undefined } : undefined,
    refund_authorization_details: source === CARD && rrn ? { rrn } : undefined,
    metadata: annotation?.metadata,
  };
}
