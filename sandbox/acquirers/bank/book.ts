import { join } from "node:path";
import { openJournal } from "../../journal.ts";
import type { Merchant, PaymentRequest, RefundRequest } from "./requests.ts";
import type { Source } from "./sources.ts";

/** Amounts are minor units. */
export interface Payment extends PaymentRequest {
  source: Source;
  id: string;
  /** Names it to the payer, who never learns `id`. */
  code: string;
  payload: string;
  expiresAt: string;
  /** Stays `waiting` past `expiresAt`, so read it through `statusOf`. */
  state: "waiting" | "paid" | "rejected" | "expired";
  transactionId?: string;
  received: number;
  refunded: number;
  /** Promised to refunds that are still processing. */
  refunding: number;
}

export interface CashLink {
  id: string;
  code: string;
  merchant: Merchant;
  /** Its link has a type, a bank and a CRC. */
  hasQuery?: boolean;
  /** The id of the payment that activated it last. */
  paymentId?: string;
}

export interface Refund extends RefundRequest {
  source: Source;
  id: string;
  status: "succeeded" | "declined" | "processing";
}

/** All that one request changes. It is one line of the journal, so a crash keeps all of it or none. */
export interface Change {
  payment?: Payment;
  cashLink?: CashLink;
  refund?: Refund;
}

export type Totals = Record<string, { received: number; refunded: number }>;

/** The bank's own record. Each source has its own ids. */
export interface Book {
  payment(source: Source, id: string | undefined): Payment | undefined;
  paymentByCode(code: string): Payment | undefined;
  cashLink(id: string): CashLink | undefined;
  cashLinkByCode(code: string): CashLink | undefined;
  refund(source: Source, id: string): Refund | undefined;
  /** Oldest first, as are the refunds. */
  payments(): Payment[];
  refunds(): Refund[];
  totals(): Totals;
  /** In force at once, and durable when `flushed` next settles. */
  save(change: Change): void;
  flushed(): Promise<void>;
  close(): Promise<void>;
}

export async function openBook(folder: string): Promise<Book> {
  const payments = new Map<string, Payment>();
  const paymentsByCode = new Map<string, Payment>();
  const cashLinks = new Map<string, CashLink>();
  const cashLinksByCode = new Map<string, CashLink>();
  const refunds = new Map<string, Refund>();
  const totals: Totals = { RUB: { received: 0, refunded: 0 } };

  function rememberPayment(payment: Payment): void {
    const before = paymentsByCode.get(payment.code);
    payments.set(`${payment.source}/${payment.id}`, payment);
    paymentsByCode.set(payment.code, payment);
    if (payment.state !== "paid") return;
    const total = totals[payment.currency] ?? { received: 0, refunded: 0 };
    totals[payment.currency] = {
      received: total.received + payment.received - (before?.received ?? 0),
      refunded: total.refunded + payment.refunded - (before?.refunded ?? 0),
    };
  }

  function remember({ payment, cashLink, refund }: Change): void {
    if (payment) rememberPayment(payment);
    if (cashLink) cashLinks.set(cashLink.id, cashLink);
    if (cashLink) cashLinksByCode.set(cashLink.code, cashLink);
    if (refund) refunds.set(`${refund.source}/${refund.id}`, refund);
  }

  const journal = await openJournal(join(folder, "bank-book.jsonl"), remember);
  return {
    payment: (source, id = "") => payments.get(`${source}/${id}`),
    paymentByCode: (code) => paymentsByCode.get(code),
    cashLink: (id) => cashLinks.get(id),
    cashLinkByCode: (code) => cashLinksByCode.get(code),
    refund: (source, id) => refunds.get(`${source}/${id}`),
    payments: () => [...payments.values()],
    refunds: () => [...refunds.values()],
    totals: () => ({ ...totals }),
    save(change) {
      remember(change);
      journal.append(change).catch(() => {});
    },
    flushed: journal.flushed,
    close: journal.close,
  };
}
