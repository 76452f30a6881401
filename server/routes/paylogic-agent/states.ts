import { PAYLOGIC_STATES } from "../../../agent-protocol/paylogic/index.ts";
import { type BillPayment, type Failure, isCancelledWhole } from "../../core/billpay/index.ts";

export interface State {
  state: number;
  substate: number;
  code: number;
  final: 0 | 1;
}

const { new: NEW, debiting: DEBITING, processing: PROCESSING, succeeded: SUCCEEDED, failed: FAILED } = PAYLOGIC_STATES;

// biome-ignore format: a table reads by its columns
const FAILURES: Record<Failure, [substate: number, code: number]> = {
  "agent-suspended":         [12, 5],
  "unknown-service":         [0, 33],
  "service-unavailable":     [0, 33],
  "service-replaced":        [0, 33],
  "identification-required": [6, 50],
  "source-not-allowed":      [7, -2],
  "bad-request":             [0, 9],
  "repeated-field":          [0, -100],
  "bad-account":             [0, 1],
  "bad-fields":              [0, 9],
  "no-contact":              [0, 9],
  "amount-out-of-range":     [0, 3],
  "fee-differs":             [0, 9],
  "bad-bill":                [0, 9],
  stopped:                   [5, 50],
  "over-limit":              [5, 50],
  "insufficient-funds":      [4, 30],
  "cards-not-taken":         [7, -2],
  "bad-card":                [7, -2],
  "card-declined":           [7, -2],
  unpaid:                    [7, -2],
  expired:                   [6, 9],
  cancelled:                 [1, 0],
  "provider-unavailable":    [5, 4],
  "account-not-found":       [5, 1],
  forbidden:                 [5, 7],
  "provider-refused":        [5, 10],
  "provider-withdrew":       [5, 10],
};

// biome-ignore format: a table reads by its columns
const UNFINISHED = {
  unpaid:      [DEBITING, 5],
  unconfirmed: [NEW, 9],
  queued:      [PROCESSING, 1],
  sending:     [PROCESSING, 2],
  resuming:    [PROCESSING, 3],
  processing:  [PROCESSING, 8],
  abandoning:  [PROCESSING, 8],
  gap:         [PROCESSING, 10],
} as const;

export function failedState(failure: Failure): State {
  const [substate, code] = FAILURES[failure];
  return { state: FAILED, substate, code, final: 1 };
}

export function stateOf(payment: BillPayment): State {
  if (payment.state === "failed") return failedState(payment.failure ?? "provider-refused");
  if (payment.state === "succeeded")
    return isCancelledWhole(payment)
      ? { state: FAILED, substate: 9, code: 0, final: 1 }
      : { state: SUCCEEDED, substate: 0, code: 0, final: 1 };
  const [state, substate] = UNFINISHED[payment.state];
  // The last try got no answer. That is not a result, and the payment goes on.
  return payment.failure && payment.state !== "gap"
    ? { state, substate: 4, code: 4, final: 0 }
    : { state, substate, code: 0, final: 0 };
}
