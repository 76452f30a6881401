import { join } from "node:path";
import { openJournal } from "../../journal.ts";
import type { Card } from "./cards.ts";
import type { ErrorCode } from "./errors.ts";

export type Status =
  | ("NEW" | "FORM_SHOWED" | "3DS_CHECKING" | "AUTH_FAIL" | "REJECTED" | "CANCELED" | "DEADLINE_EXPIRED")
  | ("AUTHORIZED" | "PARTIAL_REVERSED" | "REVERSED")
  | ("CONFIRMED" | "ASYNC_REFUNDING" | "PARTIAL_REFUNDED" | "REFUNDED");

export type Source = "cards" | "qrsbp" | "TinkoffPay" | "SberPay";

export interface Challenge {
  serverId: string;
  acsId: string;
  /** Where the ACS sends the browser afterwards. Left out on the bank's own page. */
  returnUrl?: string;
  wrongCodes: number;
  /** The issuer's word, and when it reaches the bank. */
  result?: { isPassed: boolean; at: number };
}

/** Sums are kopecks, and times are milliseconds. */
export interface Payment {
  id: number;
  /** Names it to a payer, in the address of its page and in its SBP link. */
  code: string;
  terminal: string;
  orderId: string;
  description?: string;
  language: string;
  status: Status;
  errorCode?: ErrorCode;
  isTwoStage: boolean;
  /** What `Init` asked for, what is on hold now, and what the payer is out of pocket now. */
  amount: number;
  held: number;
  charged: number;
  /** What a dispute has taken from the merchant. The API never shows it. */
  chargedBack: number;
  expiresAt: number;
  urls: { notification?: string; success?: string; fail?: string };
  customerKey?: string;
  isRecurrent: boolean;
  initiator?: string;
  source?: Source;
  card?: Card;
  rebillId?: number;
  rrn?: string;
  failedTries: number;
  /** The id that `Check3dsVersion` gave, and what `FinishAuthorize` said of the 3DS Method. */
  serverId?: string;
  methodResult?: string;
  challenge?: Challenge;
  /** The `ExternalRequestId` of each `Cancel`. */
  cancelIds: string[];
  /** The latest SBP refund. It is decided at `dueAt`, and the payment is in `statusBefore` if it fails. */
  qrRefund?: { amount: number; dueAt: number; statusBefore: Status; failure?: string };
  receipts: { method: string; receipt: unknown }[];
}

export interface Book {
  all(): Payment[];
  byId(id: number): Payment | undefined;
  byCode(code: string): Payment | undefined;
  ofOrder(terminal: string, orderId: string): Payment[];
  nextId(): number;
  /** It is on disk once `flushed` settles. */
  save(payment: Payment, change?: Partial<Payment>): Payment;
  flushed(): Promise<void>;
  close(): Promise<void>;
}

const FIRST_ID = 7_000_000_001;

export async function openBook(folder: string): Promise<Book> {
  const payments = new Map<number, Payment>();
  const idsByCode = new Map<string, number>();
  const idsByOrder = new Map<string, Set<number>>();
  function remember(payment: Payment): void {
    const order = `${payment.terminal} ${payment.orderId}`;
    payments.set(payment.id, payment);
    idsByCode.set(payment.code, payment.id);
    idsByOrder.set(order, (idsByOrder.get(order) ?? new Set<number>()).add(payment.id));
  }
  const journal = await openJournal<Payment>(join(folder, "tbank.jsonl"), remember);
  return {
    all: () => [...payments.values()],
    byId: (id) => payments.get(id),
    byCode: (code) => payments.get(idsByCode.get(code) ?? 0),
    ofOrder: (terminal, orderId) =>
      [...(idsByOrder.get(`${terminal} ${orderId}`) ?? [])].flatMap((id) => payments.get(id) ?? []),
    nextId: () => FIRST_ID + payments.size,
    save(payment, change) {
      remember(Object.assign(payment, change));
      // A failure to write is met by whoever waits for `flushed`.
      journal.append(payment).catch(() => {});
      return payment;
    },
    flushed: journal.flushed,
    close: journal.close,
  };
}

/** The sum that the API shows: what is left of a paid payment, and otherwise what was asked. */
export const shownAmount = ({ rrn, amount, held, charged }: Payment): number => (rrn ? held + charged : amount);

export const isUnpaid = ({ status }: Payment): boolean =>
  ["NEW", "FORM_SHOWED", "AUTH_FAIL", "3DS_CHECKING"].includes(status);
