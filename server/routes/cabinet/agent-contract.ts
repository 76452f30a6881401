// What the pages of bill payments are sent. Types only.
import type { Party } from "./common-contract.ts";
import type { LedgerLine } from "./payment-contract.ts";

export interface BillPaymentRow {
  id: string;
  reference: string;
  number: number | null;
  point: string;
  service: string;
  account: string;
  amount: number;
  commission: number;
  /** What it earns if it is credited and stands. */
  reward: number;
  rewardEarned: number;
  cancelled: number;
  funding: string;
  state: string;
  failure: string | null;
  takenAt: string;
  endedAt: string | null;
}

export interface BillPaymentPage extends BillPaymentRow {
  /** The payment by card or SBP that paid for it, with our fee on that. One may pay for several bills. */
  paidBy: { id: string; source: string | null; amount: number; fee: number } | null;
  protocol: string;
  provider: string;
  cause: string | null;
  fields: { name: string; value: string }[];
  entries: LedgerLine[];
  /** What is on its way back to the payer's card or account. */
  returning: number;
  corrections: { outcome: string; reason: string; at: string }[];
  /** For the operator: what the provider has said against its end, how it stands, and what it can be corrected to. */
  review: {
    contradictions: { said: string; heardIn: string; at: string; isOpen: boolean }[];
    outcome: "credited" | "failed" | "cancelled";
    correctable: ("credited" | "failed" | "cancelled")[];
  } | null;
}

export interface BillTotals {
  service: string;
  point: string;
  outcome: string;
  count: number;
  amount: number;
  cancelled: number;
  reward: number;
}

export interface StuckItem {
  kind: string;
  id: string;
  party: Party;
  what: string;
  link: string | null;
  amount: number | null;
  currency: string | null;
  /** The party's own id for the payment, and for a bill the account that it pays. */
  reference: string | null;
  account: string | null;
  /** The page of what it is about, under its party's. */
  page: string | null;
  since: string;
  actions: ("retry" | "resend" | "credited" | "failed" | "cancelled" | "not-cancelled" | "repaid")[];
}

/** Our own deposit at a provider. It is null if the provider did not tell it. */
export interface ProviderDepositRow {
  name: string;
  title: string;
  deposit: { balance: number; overdraft: number; currency: string } | null;
}
