// From the host's numbers to our results.
import { VSEPLATEZHI_CODES, VSEPLATEZHI_PAYMENT_STATUSES, VsePlatezhiError } from "../../../../agent-protocol/index.ts";
import type { CheckAnswer, PaymentStatus } from "../../../core/billpay/index.ts";
import { cutTo } from "../../../platform/text.ts";

type Code = keyof typeof VSEPLATEZHI_CODES;
type ByCode<Value> = Partial<Record<Code, Value>>;

const NAMES = new Map<number, Code>(Object.entries(VSEPLATEZHI_CODES).map(([name, [code]]) => [code, name as Code]));

/** Our name for the code of a refusal. Nothing for any other answer, and for a code that the guide does not list. */
export const nameOf = (answer: unknown): Code | undefined =>
  answer instanceof VsePlatezhiError ? NAMES.get(answer.code) : undefined;

export const textOf = ({ message, fieldErrors }: VsePlatezhiError): string =>
  cutTo([message, ...Object.entries(fieldErrors).map(([field, text]) => `${field}: ${text}`)].join("; "), 500);

/** Only the operator can mend these, so a payment that meets one waits. */
export const OUR_FAULTS: ByCode<string> = {
  "wrong-version": "the host does not take version 1.0 of its protocol (code 1)",
  "wrong-login": "the host refused the login (code 2)",
  "bad-date": "the host cannot read our dates (code 12)",
  "bad-signature": "the host refused our signature, so privateKey is not the key that it knows (code 13)",
  "insufficient-funds": "the host says that our deposit does not cover a payment (code 14)",
  "point-unusable": "the host has no such pointCode, or has switched it off (code 21)",
};

/** The codes that speak against the payment itself. Any other, such as 11, 25, 26, 31 or 35, proves nothing. */
export const REASONS: ByCode<PaymentStatus["reason"]> = {
  "unknown-service": "other",
  "not-supported": "other",
  "no-subscriber": "account-not-found",
  "bad-fields": "bad-fields",
  "provider-refused": "bad-fields",
  "bad-request": "bad-fields",
  blocked: "forbidden",
  "identification-required": "forbidden",
  "no-contact": "bad-fields",
  impossible: "other",
};

/** Any other code is the same to us as no answer. */
export const CHECK_OUTCOMES: ByCode<Exclude<CheckAnswer["outcome"], "ok">> = {
  "unknown-service": "error",
  "not-supported": "undecided",
  "no-subscriber": "not-found",
  "bad-fields": "bad-arguments",
  "provider-refused": "error",
  "bad-request": "bad-arguments",
  blocked: "forbidden",
  "identification-required": "no-personal-data",
  "no-contact": "bad-arguments",
  impossible: "error",
  // Our own lack of money says nothing against the account, and the payment can wait for it.
  "insufficient-funds": "undecided",
};

/** The fatal codes that speak against the cancellation itself, so that sending it again would change nothing. */
export const CANCELLATION_REFUSALS: readonly (Code | undefined)[] = [
  "unknown-service",
  "no-transaction",
  "not-supported",
  "bad-fields",
  "provider-refused",
  "bad-request",
  "blocked",
  "impossible",
];

const { credited, cancelled, returned } = VSEPLATEZHI_PAYMENT_STATUSES;

/** Only these three are final. "Not credited" and "cancelled by the provider" are not, whatever they sound like. */
export function statusFor(status: number): PaymentStatus {
  if (status === credited) return { status: "succeeded", fields: [] };
  const isRefused = status === cancelled || status === returned;
  return { status: isRefused ? "refused" : "processing", code: `status ${status}`, fields: [] };
}
