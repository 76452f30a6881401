import type { Movement } from "../../ledger/index.ts";

/** By the kind of the ledger's entry. */
const MOVED = {
  sale: "payment",
  reversal: "cancellation",
  refund: "refund",
  "refund-reversal": "refund_cancellation",
  refusal: "bank_refusal",
  chargeback: "chargeback",
  "representment-reversal": "chargeback",
  "chargeback-reversal": "chargeback_reversal",
  representment: "chargeback_reversal",
  payout: "card_payout",
  "bank-payout": "bank_payout",
  "bank-payout-return": "bank_payout_return",
  cover: "top_up",
  correction: "correction",
  // Between a platform and its seller. Each is in both accounts, with opposite signs.
  share: "share",
  "share-release": "share_release",
  "share-cancellation": "share_cancellation",
  "share-refund": "share_refund",
  "share-refund-return": "share_refund_return",
  "share-chargeback": "share_chargeback",
  "share-chargeback-return": "share_chargeback_return",
  transfer: "transfer",
  "transfer-reversal": "transfer_reversal",
  "seller-payout": "seller_payout",
  "seller-payout-return": "seller_payout_return",
} as const;

/** These are all fee, and have no amount. */
const CHARGED = {
  "dispute-fee": "dispute_fee",
  "monthly-fee": "monthly_fee",
  "minimum-fee": "minimum_fee",
  "payout-fee": "payout_fee",
  "payout-fee-return": "payout_fee",
} as const;

/** Only a payout's own list has these. They are the difference between its movements and what it paid. */
export const PAYOUT_TOTALS = ["reserve_kept", "reserve_released", "brought_forward", "carried_forward"] as const;

const TYPES = [...Object.values(MOVED), ...Object.values(CHARGED), "other", ...PAYOUT_TOTALS] as const;
export type BalanceTransactionType = (typeof TYPES)[number];
export const BALANCE_TRANSACTION_TYPES: readonly BalanceTransactionType[] = [...new Set(TYPES)];

type TypeOfKind = Record<string, BalanceTransactionType | undefined>;

export function typed(movement: Movement): Movement & { type: BalanceTransactionType } {
  const charge = (CHARGED as TypeOfKind)[movement.kind];
  return charge
    ? { ...movement, type: charge, amountMinor: 0n, feeMinor: -movement.amountMinor }
    : { ...movement, type: (MOVED as TypeOfKind)[movement.kind] ?? "other" };
}
