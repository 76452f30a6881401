import { CODES, type Document, declineReason, type OperationRefusal } from "../../core/payments/index.ts";
import { covers } from "./scopes.ts";

/** Every error of the API: its stable code, its HTTP status and its title. */
export const PROBLEMS = {
  invalid_json: [400, "The body is not JSON in UTF-8"],
  unauthorised: [401, "The key is missing, wrong, expired or revoked"],
  declined: [402, "The operation was declined"],
  missing_scope: [403, "The key lacks a scope"],
  test_mode_only: [403, "Only a test key can do this"],
  not_found: [404, "There is no such object"],
  reference_in_use: [409, "The reference belongs to a different payment, refund, payout or transfer"],
  idempotency_key_in_use: [409, "A request with this Idempotency-Key is still running"],
  payment_busy: [409, "The payment is waiting for the issuer; try again shortly"],
  not_authorised: [409, "The payment has not been approved"],
  in_review: [409, "The payment is held for review; approve or reject it"],
  not_in_review: [409, "The payment is not waiting for a review"],
  operators_review: [403, "The operator's rule holds the payment, so only the operator can approve it"],
  not_a_hold: [409, "The payment is not a hold"],
  not_captured: [409, "Nothing has been captured yet; cancel the hold instead"],
  already_captured: [409, "The hold has been captured; refund it instead"],
  already_refunded: [409, "A payment that has had a refund cannot be cancelled"],
  already_charged: [409, "The payment already has a resubmission, a reauthorisation or a no-show"],
  hold_closed: [409, "The hold has expired, or nothing is left of it"],
  single_authorisation: [409, "A hold for shipments cannot be incremented"],
  too_late_to_cancel: [409, "The terminal's period for cancelling is over"],
  refund_not_cancellable: [409, "Only a refund that has succeeded can be cancelled, and not on every card"],
  capture_not_cancellable: [409, "The capture cannot be cancelled"],
  card_erased: [409, "The card's number has been erased, so no money can go back to it; pay the payer in another way"],
  no_share: [409, "The payment has not been charged for that seller"],
  seller_not_payable: [409, "The seller is suspended, awaits the operator's approval, or has nowhere to be paid"],
  not_reversible: [409, "Only a transfer that you made yourself can be reversed"],
  contract_closed: [409, "The contract is closed"],
  charge_not_allowed: [409, "The payment does not allow this charge"],
  mandate_ended: [409, "The mandate has been cancelled or stopped"],
  customer_in_use: [409, "The customer has an active mandate"],
  payer_in_use: [409, "Something of the payer's is still running"],
  plan_ended: [409, "The instalment plan has been paid or closed"],
  proration_changed: [409, "The proration is not the expectedProration; preview the change again"],
  subscription_ended: [409, "The subscription has ended"],
  no_instalment_offer: [422, "None of the terminal's instalment schemes has an offer for the amount"],
  refund_only: [409, "A payment that was not made by card cannot be cancelled; refund it instead"],
  not_pending: [409, "It is no longer pending"],
  not_completed: [409, "Some records of the account update have no result yet"],
  cash_link_active: [409, "The link is waiting for another payment; deactivate it first"],
  answer_not_allowed: [409, "The dispute does not take this now"],
  receipt_not_allowed: [409, "The payment or the cash register does not allow this receipt"],
  endpoint_disabled: [409, "The webhook endpoint is disabled or deleted"],
  limit_reached: [409, "The merchant has as many of these as it may"],
  no_rate: [503, "There is no exchange rate for the currency just now"],
  insufficient_funds: [422, "The available balance does not cover the payout, refund or cancellation"],
  bank_unavailable: [503, "The bank did not answer; repeat the request with the same Idempotency-Key"],
  invalid_request: [422, "The request has invalid fields"],
  idempotency_key_reused: [422, "This Idempotency-Key was used for a different request"],
  exceeds_hold: [422, "The amount is more than the hold allows"],
  exceeds_remaining: [422, "The amount is more than what is left of the payment"],
  whole_remainder_only: [422, "After a shipment, only the whole remainder can be cancelled"],
  amount_too_large: [422, "The hold or its captures would become too large"],
  not_enabled: [422, "The terminal's settings do not allow this"],
  body_too_large: [413, "The body is larger than 64 KiB, or than an upload may be"],
  rate_limited: [429, "There are too many requests; repeat this one after Retry-After"],
  overloaded: [503, "The gateway is overloaded; repeat the request after Retry-After"],
  internal_error: [500, "Something failed on our side; repeat the request with the same Idempotency-Key"],
} as const;

/** The cabinet answers in the same form, and has these too. */
export const ALL_PROBLEMS = {
  ...PROBLEMS,
  signed_out: [401, "Sign in first"],
  wrong_login: [401, "The email, the password or the code is wrong"],
  code_needed: [401, "Give the code from your authenticator app"],
  forbidden: [403, "Your role does not allow this"],
  changed_meanwhile: [409, "This has been changed since you opened it, so nothing was saved"],
  contract_unfinished: [409, "The contract cannot be closed yet"],
  no_mail: [409, "This gateway sends no mail; ask an owner or the operator to reset your login"],
  dead_link: [410, "The link has been used, or has run out"],
  too_many_tries: [429, "There have been too many wrong tries; wait half an hour"],
} as const;

export type ProblemCode = keyof typeof ALL_PROBLEMS;

export interface Problem {
  code: ProblemCode;
  detail?: string;
  errors?: { path: string; message: string }[];
  scope?: string;
  paymentId?: string;
  decline?: { code: string; reason: string };
}

export interface Failure {
  problem: Problem;
}

export const fail = (code: ProblemCode, detail?: string, more?: Omit<Problem, "code">): Failure => ({
  problem: { code, detail, ...more },
});

export const invalid = (path: string, message: string): Failure =>
  fail("invalid_request", `${path} ${message}`, { errors: [{ path, message }] });

/** Names the first of these scopes that the caller lacks, if there is one. */
export function lackOfScope(
  { scopes }: { scopes: readonly string[] },
  needed: readonly string[],
  why: string,
): Failure | undefined {
  const scope = needed.find((each) => !covers(scopes, each));
  return scope === undefined ? undefined : fail("missing_scope", `The key lacks the scope ${scope}, ${why}`, { scope });
}

export const declineOf = (code: string): { code: string; reason: string } => ({ code, reason: declineReason(code) });

export function declined(
  { responseCode, link }: Pick<Document, "responseCode"> & Partial<Document>,
  paymentId: string,
): Failure {
  if (responseCode === CODES.mandateEnded && !link) return fail("mandate_ended", undefined, { paymentId });
  const decline = declineOf(responseCode ?? "");
  return fail("declined", `Response code ${decline.code}: ${decline.reason}`, { paymentId, decline });
}

export const REFUSALS: Record<OperationRefusal, Failure> = {
  busy: fail("payment_busy"),
  "reference-in-use": fail("reference_in_use", "The refund with this reference has another amount, receipt or splits"),
  "wrong-splits": invalid("splits", "do not fit the payment"),
  "not-authorised": fail("not_authorised"),
  "in-review": fail("in_review"),
  "not-in-review": fail("not_in_review"),
  "operators-review": fail("operators_review"),
  "refund-only": fail("refund_only"),
  "not-a-hold": fail("not_a_hold"),
  "not-captured": fail("not_captured"),
  "already-captured": fail("already_captured"),
  "already-refunded": fail("already_refunded"),
  "hold-closed": fail("hold_closed"),
  "single-authorisation": fail("single_authorisation"),
  "single-capture": fail("not_enabled", "multipleCaptures is off, so a capture must be final"),
  "refunds-not-allowed": fail("not_enabled", "refunds is off"),
  "too-late-to-reverse": fail("too_late_to_cancel"),
  "refund-not-reversible": fail("refund_not_cancellable"),
  "capture-refused": fail("capture_not_cancellable", "It was declined, so it took no money"),
  "charged-back": fail("capture_not_cancellable", "The payment has been charged back"),
  "card-erased": fail("card_erased"),
  "contract-closed": fail("contract_closed"),
  "exceeds-hold": fail("exceeds_hold"),
  "exceeds-remaining": fail("exceeds_remaining"),
  "whole-remainder-only": fail("whole_remainder_only"),
  "amount-too-large": fail("amount_too_large"),
  "insufficient-funds": fail("insufficient_funds"),
  "receipt-needed": invalid("receipt", "is required, since the payment's lines do not tell what this amount is for"),
  "receipt-total": invalid("receipt.lines", "must add up to all that is left, unless an amount is given"),
  "receipt-fault": invalid("receipt", "breaks a rule for fiscal receipts"),
  "receipt-not-needed": invalid("receipt", "is not for a cancellation that gives back no charged money"),
};
