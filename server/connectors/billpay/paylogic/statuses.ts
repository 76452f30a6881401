// From the host's numbers to our results.
import {
  childrenOf,
  PAYLOGIC_ERROR_TEXTS,
  PAYLOGIC_STATES,
  type PaylogicPaymentResult,
} from "../../../../agent-protocol/index.ts";
import type { CancellationResult, CheckAnswer, PaymentStatus } from "../../../core/billpay/index.ts";
import { cutTo } from "../../../platform/text.ts";
import { keptFields } from "../host/index.ts";

const { debiting, processing, succeeded, failed, notFound, notStored } = PAYLOGIC_STATES;
const SUBSTATES = { noFunds: 4, needsData: 10 } as const;
/** The host's staff have cancelled it, or its money has been sent back. */
const SUBSTATES_OF_RETURNED = [1, 2, 3, 9];
const CODES = { repeatedAttributes: -100, noFunds: 30 } as const;

/** Any other code is a refusal for no reason that we have a word for. */
const REASONS: Record<number, PaymentStatus["reason"]> = {
  [CODES.repeatedAttributes]: "bad-fields",
  1: "account-not-found",
  2: "account-not-found",
  3: "amount-out-of-range",
  9: "bad-fields",
  50: "forbidden",
};

/** They word the result, and are no data of the payment's. */
const TEXTS = ["provider-error-text", "error-text", "provider-message"];

export const lacksFunds = ({ state, substate, code }: PaylogicPaymentResult): boolean =>
  (state === debiting || state === failed) && (substate === SUBSTATES.noFunds || code === CODES.noFunds);

export const isReturned = ({ state, substate }: PaylogicPaymentResult): boolean =>
  state === failed && SUBSTATES_OF_RETURNED.includes(substate);

function stageOf({ state, substate, code, element }: PaylogicPaymentResult): PaymentStatus["status"] {
  if (element.attributes.final === "0" || (state !== succeeded && state !== failed))
    return state === processing && substate === SUBSTATES.needsData ? "needs-data" : "processing";
  if (state === failed) return "refused";
  // The guide shows this error with the state of success. Such an answer proves neither end.
  return code === CODES.repeatedAttributes ? "processing" : "succeeded";
}

/**
 * A state that the guide does not list is not final, as it prescribes. Nor is an error code, whatever it says. A fault of the
 * host's database says nothing, not even that there is no such payment.
 */
export function statusIn(result: PaylogicPaymentResult): PaymentStatus | "not-found" | undefined {
  const { state, code, message, attributes, element } = result;
  if (state === notStored) return undefined;
  if (state === notFound) return "not-found";
  const said = TEXTS.map((name) => attributes[name]).find(Boolean) ?? message ?? PAYLOGIC_ERROR_TEXTS[code];
  const fields = childrenOf(element, "attribute").map((attribute) => attribute.attributes);
  return {
    status: stageOf(result),
    reason: REASONS[code] ?? "other",
    code: code ? String(code) : undefined,
    message: said && cutTo(said, 500),
    fields: keptFields(fields.filter(({ name = "" }) => !TEXTS.includes(name) && name !== "provider-error-code")),
  };
}

export const CANCELLATION_OF_UNPAID = -5;

/** By the state of a request to cancel. Any other state is not final. */
export const CANCELLATIONS: Record<number, CancellationResult> = {
  [-1]: "refused",
  [-2]: "refused",
  [-3]: "refused",
  [-4]: "not-found",
  [CANCELLATION_OF_UNPAID]: "refused",
  [-6]: "refused",
  2: "succeeded",
  3: "refused",
  13: "succeeded",
  14: "refused",
};

/** `unavailable` is the same to us as no answer. */
export type CheckOutcome = CheckAnswer["outcome"] | "unavailable" | "no-funds";

/** By the code of `verify`. Any other is an error. */
export const VERIFY_OUTCOMES: Record<number, CheckOutcome> = {
  [CODES.repeatedAttributes]: "bad-arguments",
  0: "ok",
  1000: "not-found",
  1001: "unavailable",
  1002: "forbidden",
  1003: "unknown-function",
  1004: "no-debt",
  1005: "forbidden",
  1006: "undecided",
  1007: "no-personal-data",
  1008: "forbidden",
  1100: "no-funds",
};

/** By the `service` attribute in the answer to `advanced`. Any other is an error. */
export const ADVANCED_OUTCOMES: Record<number, CheckOutcome> = {
  0: "ok",
  1: "not-found",
  2: "forbidden",
  3: "unavailable",
  4: "unknown-function",
  5: "no-debt",
  6: "bad-arguments",
  7: "too-many",
  8: "no-records",
  10: "undecided",
  11: "no-personal-data",
  100: "no-funds",
};
