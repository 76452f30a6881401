// What the pages of payments and their receipts are sent. Types only.

import type { FiscalReceipt, Payment, PaymentInFull, PaymentLines, ReceiptLine } from "../v1/contract.ts";
import type { Entry, Party } from "./common-contract.ts";
import type { RouteRecord } from "./routing-contract.ts";
import type { Division } from "./seller-contract.ts";
import type { Schema } from "./settings-contract.ts";

export interface Overview {
  days: { date: string; amount: number; approved: number; declined: number }[];
  declines: { reason: string; count: number }[];
}

export type PaymentRow = Payment & {
  isPayout: boolean;
  /** Where no card has paid, the mask of the one that was tried last. */
  cardTried: string | null;
  /** Its status, or what followed: a refund or a chargeback. */
  outcome: string;
};

export interface LedgerLine {
  kind: string;
  debit: string;
  credit: string;
  amount: number;
  currency: string;
  at: string;
}

/** Shown to the operator, and to a merchant whose own account it is. */
interface Routing {
  acquirer: string;
  route: RouteRecord;
}

export type Happening = { at: string } & (
  | { type: "created"; protocol: string }
  | {
      type: "attempt";
      card: string;
      state: string;
      failure: string | null;
      transStatus: string | null;
      eci: string | null;
      wasChallenged: boolean;
    }
  | { type: "invoice"; source: string; state: string }
  | ({ type: "document"; entries: LedgerLine[]; amountCancellable: number; routing: Routing | null } & Record<
      "reason" | "account",
      string | null
    > &
      PaymentInFull["transactions"][number])
  | { type: "entries"; entries: LedgerLine[] }
  | { type: "dispute"; id: string; stage: string; status: string }
  | {
      type: "notification";
      id: string;
      event: string;
      channel: string;
      state: string;
      /** Since it was last resent. */
      tries: number;
      totalTries: number;
      result: string | null;
      answer: string | null;
      body: string;
    }
);

export interface PaymentPage {
  payment: PaymentRow;
  timeline: Happening[];
  /** It is a sale that can still be cancelled. */
  isReversible: boolean;
  /** Its bank needs the card's number, which has been erased, so no money can go back. */
  isCardErased: boolean;
  /** Its bank tells us of no refund made in its own cabinet and of no chargeback, so the operator books those. */
  isBookable: boolean;
  /** Null if it has no lines and its terminal no cash register. */
  fiscal: PaymentReceipts | null;
  division: Division;
}

export interface PaymentReceipts extends PaymentLines {
  /** By each capture's number, the lines that its cancellation can give back. */
  ofCaptures: Record<string, ReceiptLine[]>;
  /** Oldest first. */
  receipts: FiscalReceipt[];
}

export interface CashRegisterPage {
  schema: Schema;
  value: Entry;
  version: string;
  /** Where its receipts go, unless a bank takes them. */
  service: string | null;
  isAtBank: boolean;
  canCheck: boolean;
}

export interface UndecidedRow {
  id: string;
  number: string;
  kind: string;
  state: string;
  doubt: "no-answer" | "reversal-refused" | "answer-changed";
  party: Party;
  /** A payout has no page. */
  paymentId: string | null;
  amount: number;
  currency: string;
  link: string | null;
  rrn: string | null;
  /** The bank's own id for the payment, and its own code for a decline. */
  bankId: string | null;
  bankCode: string | null;
  cardMask: string;
  at: string;
}
