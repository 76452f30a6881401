import { randomBytes } from "node:crypto";
import type { Bank } from "./bank.ts";
import type { CashLink, Payment } from "./book.ts";
import { dynamicLink, newCode, pagePath, readLink, sbpLink, staticLink } from "./links.ts";
import type { Refusal } from "./refusals.ts";
import type { Merchant, PayersChoice, PaymentRequest } from "./requests.ts";
import type { Source } from "./sources.ts";

export type Status = Payment["state"];

export const statusOf = ({ clock }: Bank, { state, expiresAt }: Payment): Status =>
  state === "waiting" && clock().getTime() >= Date.parse(expiresAt) ? "expired" : state;

/** What the gateway is told, whether it asks or is called back. */
export function reportOf(bank: Bank, payment: Payment): { status: Status; transactionId?: string; amount?: number } {
  const status = statusOf(bank, payment);
  return status === "paid" ? { status, transactionId: payment.transactionId, amount: payment.received } : { status };
}

export const payloadOf = ({ code, hasQuery }: CashLink): string => (hasQuery ? staticLink(code) : sbpLink(code));

export function registerCashLink({ book, faults }: Bank, id: string, merchant: Merchant): CashLink {
  const earlier = book.cashLink(id);
  if (earlier) return earlier;
  const cashLink = { id, code: newCode(), merchant, hasQuery: faults.otherLinkForms };
  book.save({ cashLink });
  return cashLink;
}

export function registerPayment(bank: Bank, source: Source, id: string, request: PaymentRequest): Payment | Refusal {
  const { book, webUrl, clock } = bank;
  const earlier = book.payment(source, id);
  if (earlier) return earlier;
  const cashLink = request.cashLinkId ? book.cashLink(request.cashLinkId) : undefined;
  if (request.cashLinkId && !cashLink) return "unknown";
  const activation = book.payment("sbp", cashLink?.paymentId);
  if (activation && statusOf(bank, activation) === "waiting") return "busy";

  const code = newCode();
  const link = bank.faults.otherLinkForms ? sbpLink(code) : dynamicLink(code, request.amount);
  const ownLink = source === "sbp" ? link : webUrl + pagePath(code);
  const payment: Payment = {
    ...request,
    source,
    id,
    code,
    payload: cashLink ? payloadOf(cashLink) : ownLink,
    expiresAt: new Date(clock().getTime() + request.lifetimeMinutes * 60_000).toISOString(),
    state: "waiting",
    received: 0,
    refunded: 0,
    refunding: 0,
  };
  book.save({ payment, cashLink: cashLink && { ...cashLink, paymentId: id } });
  return payment;
}

export function withdraw({ book }: Bank, payment: Payment): Payment {
  if (payment.state !== "waiting") return payment;
  const expired: Payment = { ...payment, state: "expired" };
  book.save({ payment: expired });
  return expired;
}

/** A cash-register link stands for its latest activation, unless the payer has already answered that one. */
export function paymentBehind({ book }: Bank, payload: string): Payment | Refusal {
  const link = readLink(payload);
  if (typeof link === "string") return link;
  const cashLink = book.cashLinkByCode(link.code);
  const payment = cashLink ? book.payment("sbp", cashLink.paymentId) : book.paymentByCode(link.code);
  if (cashLink && (!payment || payment.state === "paid" || payment.state === "rejected")) return "inactive";
  if (!payment) return "unknown";
  return link.sbp && link.sbp !== payment.payload ? "altered" : payment;
}

/** Nothing waits between the check and the entry, so of two payers at once only one pays. */
export async function answerAsPayer(bank: Bank, payment: Payment, choice: PayersChoice): Promise<Payment | Refusal> {
  const status = statusOf(bank, payment);
  if (status !== "waiting" && !(status === "expired" && choice.late)) return status;
  const transactionId = randomBytes(16).toString("hex").toUpperCase();
  const answered: Payment = choice.refuse
    ? { ...payment, state: "rejected" }
    : { ...payment, state: "paid", transactionId, received: choice.amount ?? payment.amount };
  bank.book.save({ payment: answered });
  await bank.book.flushed();
  const body = JSON.stringify(reportOf(bank, answered));
  await bank.callbacks.send({ source: payment.source, url: payment.callbackUrl, body });
  return answered;
}
