// The part of the acquirer port for money that a payer pushes. We lodge an invoice, and the bank says when it is paid.
import type { Merchant } from "../../merchants/index.ts";
import type { Contact } from "../orders/index.ts";
import type { AcquirerResult } from "./result.ts";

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

export interface InvoiceDesk {
  presentation: "qr" | "redirect";
  /** The bank must be told the payer's name, email address and phone. */
  needsContact: boolean;
  /** `needs-payer` if it is lodged. The same id again gives the same payload. */
  open(request: InvoiceRequest): Promise<AcquirerResult>;
  statusOf(invoiceId: string): Promise<AcquirerResult>;
  /** The result afterwards, which is `approved` if the payer was quicker. */
  withdraw(invoiceId: string): Promise<AcquirerResult>;
  readCallback(message: SignedMessage): AcquirerResult | "unauthenticated" | "unreadable";
  /** What only SBP has. */
  sbp?: {
    registerCashLink(id: string, merchant: Merchant): Promise<string | undefined>;
    members(): Promise<MemberBank[]>;
  };
}
