// What the pages about a platform's sellers are sent. Types only. Amounts are in minor units, and times are ISO 8601.
import type { BalanceTransaction, Payout, Seller, Share, Transfer } from "../v1/contract.ts";

export type { Seller };

export type SellerFunds = Record<"available" | "held" | "awaitingEnrolment" | "rollingReserve" | "debt", number>;

export type SellerRow = Seller & { funds: SellerFunds };

/** Where a seller is paid, with nothing masked but a card. */
export interface Payee {
  bankAccount: Partial<
    Record<
      "name" | "inn" | "kpp" | "account" | "iban" | "bank" | "bankCity" | "bik" | "bic" | "correspondentAccount",
      string
    >
  > | null;
  card: string | null;
  /** Stands for those two. An approval sends it back. */
  digest: string;
}

/** Only the operator and the seller itself are sent `payee`. */
export type SellerPage = SellerRow & { payee?: Payee };

export type AwaitingSellerOf<Party> = Seller & { party: Party; payee: Payee };

/** A seller is told the order's number, and nothing of its payer or of the other goods. */
interface OfReference {
  reference: string | null;
}

export type SellerTransaction = BalanceTransaction & OfReference & { description: string | null };

export type SellerShare = Share & OfReference & { paymentId: string; createdAt: string };

/** One that the platform made itself, with how much of it has been reversed. */
export type SellerTransfer = Transfer & { reversed: number };

export type CardPayout = Pick<Payout, "id" | "status" | "amount" | "fee" | "createdAt">;

/** Added to a row of the API's that may be about a seller. */
export interface OfSeller {
  sellerName?: string;
}

/** How a payment is divided. */
export interface Division {
  /** Of what has been charged. */
  shares: (Share & OfSeller)[];
  /** What was asked for and is not charged yet. */
  planned: (Pick<Share, "sellerId" | "amount" | "commission"> & OfSeller & { hold: boolean })[];
}
