// What the merchant's pages are sent, beside the native API's own objects. Types only.
export type {
  BalanceTransaction,
  Customer,
  Refund,
  SavedCard,
  SubscriptionHistoryEntry,
} from "../v1/contract.ts";

/** What waits for the merchant, and how far a new one has got. Each list is cut short. */
export interface ToDo {
  disputes: { id: string; amount: number; currency: string; respondBy: string | null }[];
  /** An endpoint's id, and the server alone of its address. */
  failingEndpoints: { id: string; origin: string }[];
  /** Whether an event has used up its tries in the last week. */
  hasUndelivered: boolean;
  /** Whether a payment waits for a review that the merchant may approve. */
  hasReviews: boolean;
  rejectedReceipts: { paymentId: string }[];
  steps: Record<"terminal" | "keys" | "webhook" | "payment" | "bankAccount", boolean>;
}

export interface PayoutOfPayment {
  payout: { id: string; number: string; payOn: string } | null;
  /** The bank pays it to the merchant itself. */
  isPaidDirect: boolean;
}

/** A payout's lines, summed by type. */
export interface PayoutSums {
  sums: { type: string; count: number; amount: number; fee: number; net: number }[];
}

/** Added to an instalment plan. */
export interface OfCard {
  /** No money can go back to it. */
  isCardErased: boolean;
}

/** Added to a row of the API's that is about a payment. */
export interface OfOrder {
  order: { reference: string; description: string | null; email: string | null } | null;
}

/** Added to a subscription. `card` is a mask. */
export interface OfPayer {
  payer: { userId: string | null; card: string } | null;
}
