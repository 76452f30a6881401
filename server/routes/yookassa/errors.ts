import { randomUUID } from "node:crypto";
import type { OperationRefusal } from "../../core/payments/index.ts";

const STATUSES = {
  invalid_request: 400,
  invalid_credentials: 401,
  forbidden: 403,
  not_found: 404,
  too_many_requests: 429,
  internal_server_error: 500,
} as const;

export interface Refusal {
  error: { code: keyof typeof STATUSES; description: string; parameter?: string };
}

export const isRefusal = (result: object): result is Refusal => "error" in result;

export const refusal = (code: keyof typeof STATUSES, description: string, parameter?: string): Refusal => ({
  error: { code, description, parameter },
});

/** `fault` goes on from the parameter's name, as "is required" does. */
export const invalid = (parameter: string, fault: string): Refusal =>
  refusal("invalid_request", `${parameter} ${fault}`, parameter);

export const notFound = (what: string, parameter: string): Refusal =>
  refusal("not_found", `This shop has no such ${what}`, parameter);

/** In this API, status 500 is how to say "the result is not known yet". */
export const undecided = (cause: string): Refusal =>
  refusal("internal_server_error", `${cause}. Repeat the request with the same Idempotence-Key`);

export const SUSPENDED = refusal("forbidden", "The shop's terminal or its contract is not active");

const RETRY_AFTER_MS = 1000;

export const send = (body: object, status = 200, headers: Record<string, string> = {}): Response =>
  new Response(JSON.stringify(body), {
    status,
    headers: { "content-type": "application/json;charset=UTF-8", ...headers },
  });

export function refuse({ error }: Refusal, status: number = STATUSES[error.code]): Response {
  const body = { type: "error", id: randomUUID(), ...error, ...(status >= 429 && { retry_after: RETRY_AFTER_MS }) };
  return send(body, status, status === 401 ? { "www-authenticate": "Basic" } : {});
}

const OF_OPERATIONS: Partial<Record<OperationRefusal, Refusal>> = {
  busy: undecided("The bank has yet to answer an earlier request about this payment"),
  "exceeds-hold": invalid("amount", "is more than is held"),
  "exceeds-remaining": invalid("amount", "is more than is left of the payment"),
  "amount-too-large": invalid("amount", "is too large"),
  "insufficient-funds": invalid("amount", "is more than the shop's balance covers"),
  "hold-closed": invalid("payment_id", "names a payment whose hold has ended"),
  "card-erased": invalid("payment_id", "names a payment whose card has been erased"),
  "refunds-not-allowed": refusal("forbidden", "Refunds are turned off for the shop's terminal"),
  "contract-closed": SUSPENDED,
  "receipt-needed": invalid("receipt", "is required, since the payment's items do not tell what this amount is for"),
  "receipt-total": invalid("receipt.items", "must add up to the amount"),
};

/** Any other means that the payment has moved on since its status was checked. */
export const refusalOfOperation = (reason: OperationRefusal): Refusal =>
  OF_OPERATIONS[reason] ?? invalid("payment_id", `names a payment that does not allow this now (${reason})`);
