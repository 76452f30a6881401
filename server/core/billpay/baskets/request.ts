import type { Basket } from "../../../../drizzle/schema/index.ts";
import type { Order, OrderRequest } from "../../payments/index.ts";
import type { Initiative, Mandate } from "../../recurring/index.ts";
import type { BillPayment, PaymentRequest, Refusal } from "../bills/index.ts";

type Wishes = Omit<OrderRequest, "protocol" | "reference" | "amountMinor">;

/** How a basket is paid. An order that is made for it has its protocol, and its number as the reference. */
export type Means =
  | { by: "deposit" }
  | { by: "pos"; bank: string }
  | { by: "card" | "sbp"; order: Wishes }
  | { by: "mandate"; mandate: Mandate; initiative: Initiative; order: Wishes }
  /** An order that has been paid already, for exactly this basket's total. */
  | { by: "paid-order"; order: Order };

export type Line = Omit<PaymentRequest, "paidBy" | "basketId">;

export interface BasketRequest {
  /** Left out for a payment that stands alone, which cannot have an order. */
  reference?: string;
  lines: Line[];
  means: Means;
  /** When it reached the gateway. */
  receivedAt: Date;
}

export type Objection =
  | { outcome: "refused"; refusals: (Refusal & { reference: string })[] }
  /** `payment-running`: the other request with this id was being taken at the same moment. */
  | { outcome: "payment-exists" | "payment-running"; reference: string }
  | { outcome: "basket-exists" | "order-used" }
  /** Since it was received, the agent has been told that one of its ids does not exist. */
  | { outcome: "denied" }
  | { outcome: "no-qr"; responseCode: string };

export type BasketResult =
  Objection | { outcome: "accepted"; payments: BillPayment[]; basket?: Basket; qrPayload?: string };

export const totalOf = (lines: readonly Line[]): bigint =>
  lines.reduce(
    (sum, { amountMinor, commissionMinor, providerFeeMinor = 0n }) =>
      sum + amountMinor + commissionMinor + providerFeeMinor,
    0n,
  );
