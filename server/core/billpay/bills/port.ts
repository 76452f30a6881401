import type { FairQueue } from "../../../platform/jobs/fair-queue.ts";
import type { Field } from "../catalogue/index.ts";

/** What a provider says of an account: fields, and tables whose rows have the same shape again. */
export interface AccountData {
  fields: Field[];
  lists: { name: string; rows: AccountData[] }[];
}

export interface ProviderFee {
  amountMinor: bigint;
  name: string;
  percent?: string;
}

export interface Lookup {
  /** The service's code. */
  service: string;
  account?: string;
  fields: Field[];
}

export interface CheckRequest extends Lookup {
  /** `check`, or any other that the provider has. */
  function: string;
  amountMinor?: bigint;
  /** The number that the payment will have. */
  number?: number;
}

export const CHECK_REFUSALS = [
  "not-found",
  "forbidden",
  "no-debt",
  "bad-arguments",
  "too-many",
  "no-records",
  "no-personal-data",
  "undecided",
  "unknown-function",
  "error",
] as const;

export type CheckAnswer =
  | { outcome: "ok"; data: AccountData; fee?: ProviderFee }
  | { outcome: (typeof CHECK_REFUSALS)[number]; message?: string };

export interface ProviderPayment extends Lookup {
  id: string;
  number: number;
  agent: string;
  amountMinor: bigint;
  providerFeeMinor: bigint;
  currency: string;
  takenAt: Date;
  outlet?: Record<string, string>;
  /** The provider's own id for the bill that it pays. */
  bill?: string;
}

export const PAYMENT_REFUSALS = [
  "account-not-found",
  "forbidden",
  "amount-out-of-range",
  "bad-fields",
  "other",
] as const;

export interface PaymentStatus {
  status: "succeeded" | "processing" | "needs-data" | "refused";
  reason?: (typeof PAYMENT_REFUSALS)[number];
  /** The provider's own. */
  code?: string;
  message?: string;
  fields: Field[];
}

export interface FoundBill {
  key: string;
  period: string;
  description?: string;
  amountMinor: bigint;
  fields: Field[];
}

/** No call throws. One that got no usable answer returns nothing, and may be repeated: the provider knows our ids. */
export interface ProviderLink {
  name: string;
  /** For protocols that name a provider by a number. */
  id?: number;
  title: string;
  timeoutMs: number;
  concurrency: number;
  /** Its `concurrency` places. A call is made only from one of them, so its time-out measures the provider alone. */
  turns: FairQueue;
  billsIntervalMs: number;
  check(request: CheckRequest): Promise<CheckAnswer | undefined>;
  /** `not-sent`: not one byte of it left. `turned-away`: this request was rejected, and a query then found no payment. */
  pay(payment: ProviderPayment): Promise<PaymentStatus | "not-sent" | "turned-away" | undefined>;
  statusOf(id: string): Promise<PaymentStatus | "not-found" | undefined>;
  supply(id: string, fields: Field[]): Promise<PaymentStatus | undefined>;
  /** Asking again is how its result is learnt. */
  cancel(id: string, amountMinor: bigint): Promise<"succeeded" | "refused" | "processing" | "not-found" | undefined>;
  /** All that is unpaid now, and the account's balance if it has one. `skipped` more bills could not be read. */
  bills(lookup: Lookup): Promise<{ bills: FoundBill[]; skipped: number; balanceMinor?: bigint } | undefined>;
}
