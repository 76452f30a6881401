import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import type { Agent } from "../../merchants/index.ts";
import type { Particulars, Report } from "./encrypted.ts";

/** Who sent a request, and by which door. */
export interface Origin {
  agent: Agent;
  protocol: string;
  series: string;
  /** Another series, in which only this point's own payments count. */
  otherSeries?: string;
  point: string;
  /** The agent's blocking threshold does not apply to this point. */
  ignoresThreshold?: boolean;
  /** Set once its payments have been noted as arrivals. Past it, the agent may have been told that they never came. */
  storeBy?: Date;
}

export type Failure = NonNullable<BillPayment["failure"]>;

export interface Refusal extends Report {
  failure: Failure;
}

/** Exactly one of the three pays the provider. */
export type Funding =
  { funding: "deposit" } | { funding: "order"; orderId: string } | { funding: "pos"; posBank: string };

export interface PaymentRequest extends Omit<Particulars, "supplied" | "cancelledBy"> {
  reference: string;
  /** Its id, or its code. */
  service: number | string;
  amountMinor: bigint;
  commissionMinor: bigint;
  providerFeeMinor?: bigint;
  source: string;
  paidBy: Funding;
  takenAt: Date;
  delayed?: boolean;
  billNumber?: number;
  basketId?: string;
  details?: Record<string, string>;
  /** Set where its protocol has already found it wrong. */
  refusal?: Refusal;
}
