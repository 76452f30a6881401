import { type AcquiringDeps } from "../deps.ts";
import { type RefundLink } from "../acquirers/port.ts";
import type { Contact } from "../orders/index.ts";
import type { Merchant } from "../../merchants/parties/index.ts";

export interface InvoiceRequest {
  id: string;
  merchant: Merchant;
  amountMinor: bigint;
  currency: string;
  purpose: string;
  lifetimeMinutes: number;
  callbackUrl: string;
  /** Where the source's page or app sends the payer afterwards. */
  returnUrl?: string;
  payer?: Contact;
  cashLinkId?: string;
}

export type InvoiceStatus =
  | { status: "waiting" | "rejected" | "expired" | "not-found" }
  | { status: "paid"; transactionId: string; amountMinor: bigint };

export interface SignedMessage {
  method: string;
  /** With its query. */
  path: string;
  header(name: string): string | undefined;
  body: Buffer;
}

export interface MemberBank {
  name: string;
  /** The link that opens an SBP link in this bank's app, and the one for its web client, if it has one. */
  linksTo(payload: string): { app: string; web?: string };
}

/** A source of pushed payments. No call throws: one that got no usable answer returns nothing, and may be repeated. */
export interface SourceLink extends RefundLink {
  presentation: "qr" | "redirect";
  /** Empty means any. */
  currencies: readonly string[];
  needsPayer: boolean;
  /** The same id again gives the same payload. */
  register(request: InvoiceRequest): Promise<{ payload: string } | "refused" | undefined>;
  statusOf(invoiceId: string): Promise<InvoiceStatus | undefined>;
  /** The status afterwards, which is `paid` if the payer was quicker. */
  withdraw(invoiceId: string): Promise<InvoiceStatus | undefined>;
  readCallback(message: SignedMessage): InvoiceStatus | "unauthenticated" | "unreadable";
  /** What only SBP has. */
  sbp?: {
    registerCashLink(id: string, merchant: Merchant): Promise<string | undefined>;
    members(): Promise<MemberBank[]>;
  };
}

export interface TransferDeps extends AcquiringDeps {
  sourceLinks: readonly SourceLink[];
  invoiceCallbackUrl(invoice: { partyId: number; id: string }): string;
}
