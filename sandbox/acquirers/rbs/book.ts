import { join } from "node:path";
import { openJournal } from "../../journal.ts";
import type { TestCard } from "../../test-cards.ts";

export const STATES = [
  "CREATED",
  "APPROVED",
  "DEPOSITED",
  "REVERSED",
  "REFUNDED",
  "AT_ACS",
  "DECLINED",
  "PENDING",
] as const;

/** What the bank keeps of a card: no number, only how its issuer behaves. */
export interface KeptCard
  extends Pick<TestCard, "authentication" | "issuer" | "merchantInitiated" | "refund" | "quirks"> {
  maskedPan: string;
  expiration: string;
}

export interface Refund {
  amount: number;
  actionCode: number;
  date: number;
  externalRefundId?: string;
}

export interface ThreeDs {
  id: string;
  /** Where the ACS sends the browser after the challenge. Left out, that is the bank's own page. */
  finishUrl?: string;
  wrongCodes: number;
  /** The challenge's result, and when the bank hears of it. */
  result?: { isPassed: boolean; at: number };
}

/** Amounts are minor units, and times are milliseconds. */
export interface Order {
  id: string;
  login: string;
  orderNumber: string;
  amount: number;
  currency: string;
  description: string;
  language: string;
  returnUrl: string;
  failUrl?: string;
  callbackUrl?: string;
  clientId?: string;
  features: string[];
  isTwoPhase: boolean;
  date: number;
  expiresAt: number;
  /** Its place in `STATES` is the `orderStatus`. */
  state: (typeof STATES)[number];
  actionCode: number;
  tries: number;
  approved: number;
  /** Less what has been refunded. */
  deposited: number;
  refunds: Refund[];
  paymentWay?: "CARD" | "CARD_BINDING" | "SBP_C2B" | "SBRF_SBOL";
  card?: KeptCard;
  bindingId?: string;
  threeDs?: ThreeDs;
  qr?: { id: string; isRejected?: true };
  /** While it is pending: what the processing centre will say, and when. */
  verdict?: { actionCode: number; at: number };
  wasReversalTried?: true;
  chargeback?: true;
}

export interface Binding {
  id: string;
  login: string;
  clientId: string;
  card: KeptCard;
  isActive: boolean;
}

/** One line of the journal. */
interface Change {
  order?: Order;
  binding?: Binding;
}

export interface Book {
  orders: ReadonlyMap<string, Order>;
  bindings: ReadonlyMap<string, Binding>;
  byNumber(login: string, orderNumber: string): Order | undefined;
  /** By the id of its QR code, or of its 3-D Secure transaction. */
  byCode(code: string): Order | undefined;
  /** In force at once, and durable when `flushed` next settles. */
  save(change: Change): void;
  flushed(): Promise<void>;
  close(): Promise<void>;
}

export async function openBook(folder: string): Promise<Book> {
  const [orders, bindings, ids] = [new Map<string, Order>(), new Map<string, Binding>(), new Map<string, string>()];
  function remember({ order, binding }: Change): void {
    if (binding) bindings.set(binding.id, binding);
    if (!order) return;
    orders.set(order.id, order);
    ids.set(`number ${order.login} ${order.orderNumber}`, order.id);
    for (const code of [order.qr?.id, order.threeDs?.id]) if (code) ids.set(`code ${code}`, order.id);
  }
  const journal = await openJournal(join(folder, "rbs-book.jsonl"), remember);
  return {
    ...{ orders, bindings, flushed: journal.flushed, close: journal.close },
    byNumber: (login, orderNumber) => orders.get(ids.get(`number ${login} ${orderNumber}`) ?? ""),
    byCode: (code) => orders.get(ids.get(`code ${code}`) ?? ""),
    save(change) {
      remember(change);
      journal.append(change).catch(() => {});
    },
  };
}
