// What the pages of balances, banking days, payouts and statements are sent. Types only.

import type { BankPayout } from "../v1/contract.ts";
import type { List, Party } from "./common-contract.ts";
import type { DayOf } from "./operator-contract.ts";
import type { OfSeller } from "./seller-contract.ts";

export interface Funds {
  available: number;
  awaitingEnrolment: number;
  rollingReserve: number;
  inFlight: number;
  paidDirect: number;
  feesOwed: number;
  /** What a platform's sellers are short of, if anything. That much of `available` cannot be used. */
  sellersDebt?: number;
  releases: { account: string; amount: number; dueOn: string }[];
  /** Faults in its bank details, for which payouts are held back. */
  heldBackFor: { path: string; message: string }[];
  /** An agent's. */
  deposit?: { available: number; reserved: number; overdraft: number };
  /** Whether an agent takes cards and SBP, or ever has. That money is apart from its deposit. */
  hasCardAccount?: boolean;
}

export interface Movement {
  position: string;
  kind: string;
  amount: number;
  at: string;
  /** The page of the payment that it is about, under its party's, and the party's own id for that payment. */
  page: string | null;
  reference: string | null;
}

export interface RegisterDay {
  day: string;
  terminals: string[];
}

export interface Transfers {
  /** The head office's. */
  currency: string;
  expected: { counterparty: string; currency: string; amount: number }[];
  booked: (Record<"kind" | "counterparty" | "reference" | "currency" | "at", string> & { amount: number })[];
}

export interface BatchRow extends Record<"id" | "day" | "payOn" | "currency", string> {
  stage: BankPayout["stage"];
  amount: number;
  counts: Record<BankPayout["stage"], number>;
  isLate: boolean;
}

export interface BatchPage extends BatchRow {
  files: string[];
  /** A provider's has no party. */
  payouts: (BankPayout & OfSeller & { payee: string; party: Party | null })[];
}

export type DayPage = DayOf<BatchPage, Party>;

export interface DemandRow extends Record<"name" | "currency" | "dueOn" | "purpose" | "at", string> {
  party: Party;
  amount: number;
  state: "open" | "covered" | "withdrawn";
  reason: string | null;
  payTo: Partial<
    Record<"name" | "inn" | "kpp" | "account" | "iban" | "bank" | "bik" | "bic" | "correspondentAccount", string>
  >;
}

export interface Debt {
  /** Above zero, the party owes it. */
  shortfall: number;
  /** The latest few, newest first. */
  demands: DemandRow[];
}

export interface Attention {
  counts: Record<string, number>;
  lateBatches: BatchRow[];
  overdueDemands: DemandRow[];
}

export interface BankLineRow
  extends Record<"account" | "bookedOn" | "currency" | "documentKind" | "documentNumber" | "purpose", string>,
    Record<"otherName" | "otherInn" | "otherAccount", string>,
    Record<"cause" | "kind" | "subject" | "decidedBy" | "reason", string | null> {
  number: number;
  /** Above zero, it came in. */
  amount: number;
  state: "unmatched" | "matched" | "dismissed";
  /** The page of the payout's batch, or of the party's balance, under the cabinet's root. */
  page: string | null;
}

export interface StatementRow extends Record<"name" | "loadedBy" | "at", string> {
  newLines: number;
  periods: (Record<"account" | "currency" | "from" | "to", string> & { closing: number | null })[];
}

export interface CorrectionRow
  extends Record<"debit" | "credit" | "currency" | "reason" | "proposedBy" | "at", string> {
  number: number;
  party: Party | null;
  amount: number;
  state: "pending" | "approved" | "rejected";
  decidedBy: string | null;
}

/** What a correcting entry may name in one ledger. */
export interface Correctable {
  accounts: string[];
  currency: string;
}

export interface Days extends List<{ day: string; isClosed: boolean; unsent: string[]; warnings: string[] }> {
  open: { day: string; endsAt: string; mayClose: boolean };
}

export interface MismatchRow {
  kind: string;
  counterparty: string;
  date: string;
  type: string;
  reference: string | null;
  /** Set where the reference is a payment's id. */
  partyId: number | null;
  place: string | null;
  currency: string | null;
  ours: number | null;
  theirs: number | null;
}
