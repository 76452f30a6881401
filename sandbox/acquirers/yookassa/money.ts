// Every change of a payment's status. Each is made at once, and its promise only tells when the shop has been notified.
import { randomInt, randomUUID } from "node:crypto";
import type { Yookassa } from "./bank.ts";
import { type Payment, type Refund, sumOfRefunds } from "./book.ts";
import { hasExpired, reasonOf } from "./cards.ts";
import { shownPayment, shownRefund } from "./objects.ts";
import { invalid } from "./refusals.ts";

export const LEAST_KOPECKS = 1_00;
const DAY_MS = 24 * 3600 * 1000;
const HOLD_MS = 7 * DAY_MS;
const REFUNDABLE_MS = 3 * 365 * DAY_MS;

async function change(bank: Yookassa, payment: Payment, fields: Partial<Payment>): Promise<void> {
  bank.book.save(payment, fields);
  if (!payment.isCheck) await bank.notify(payment.shopId, `payment.${payment.status}`, shownPayment(bank, payment));
}

export const cancel = (bank: Yookassa, payment: Payment, reason: string): Promise<void> =>
  change(bank, payment, { status: "canceled", reason, held: 0 });

export function approve(bank: Yookassa, payment: Payment): Promise<void> {
  const [{ amount, isTwoStage }, now, rrn] = [payment, bank.now(), String(randomInt(1e11, 1e12))];
  return isTwoStage
    ? change(bank, payment, { status: "waiting_for_capture", rrn, held: amount, expiresAt: now + HOLD_MS })
    : change(bank, payment, { status: "succeeded", rrn, charged: amount, capturedAt: now });
}

/** What the card's bank does with this payment. */
export const habitOf = ({ card, methodId }: Payment) =>
  methodId ? (card?.habits.merchantInitiated ?? card?.habits.issuer) : card?.habits.issuer;

export async function askIssuer(bank: Yookassa, payment: Payment): Promise<void> {
  if (bank.faults.slowPayments) return void bank.book.save(payment, { awaits: "issuer" });
  const isExpired = payment.card && hasExpired(payment.card, bank.now());
  const reason = bank.faults.decline ?? (isExpired ? "card_expired" : reasonOf(habitOf(payment)));
  return reason ? cancel(bank, payment, reason) : approve(bank, payment);
}

export function capture(bank: Yookassa, payment: Payment, amount = payment.held): Promise<void> {
  if (payment.status !== "waiting_for_capture") invalid("payment_id", `The payment is ${payment.status}`);
  if (amount > payment.held || amount < LEAST_KOPECKS) invalid("amount", "This amount cannot be captured");
  if (payment.card?.habits.quirks?.includes("refuse-captures")) invalid("payment_id", "The issuer refused the capture");
  return change(bank, payment, { status: "succeeded", amount, held: 0, charged: amount, capturedAt: bank.now() });
}

async function decideRefund(bank: Yookassa, payment: Payment, refund: Refund): Promise<void> {
  if (bank.faults.slowRefunds) return;
  const refusedByPayee = reasonOf(payment.card?.habits.refund) && "rejected_by_payee";
  const reason = bank.faults.declineRefunds ? "insufficient_funds" : refusedByPayee;
  Object.assign(refund, { status: reason ? "canceled" : "succeeded", reason });
  bank.book.save(payment, { charged: payment.charged - (reason ? 0 : refund.amount) });
  if (!reason) await bank.notify(payment.shopId, "refund.succeeded", shownRefund(payment, refund));
}

export function giveBack(
  bank: Yookassa,
  payment: Payment,
  { amount, metadata }: Pick<Refund, "amount" | "metadata">,
): { refund: Refund; told: Promise<void> } {
  if (payment.status !== "succeeded") invalid("payment_id", `The payment is ${payment.status}`);
  if (bank.now() > payment.createdAt + REFUNDABLE_MS) invalid("payment_id", "The payment is too old to refund");
  const left = payment.charged - sumOfRefunds(payment, "pending") - amount;
  if (left < 0 || amount < LEAST_KOPECKS || (left > 0 && left < LEAST_KOPECKS))
    invalid("amount", "This amount cannot be refunded");
  const refund: Refund = { id: randomUUID(), status: "pending", amount, createdAt: bank.now(), metadata };
  bank.book.save(payment, { refunds: [...payment.refunds, refund] });
  return { refund, told: decideRefund(bank, payment, refund) };
}

/** Does what time, or the end of a fault, has brought about since the payment was last looked at. */
export function catchUp(bank: Yookassa, payment: Payment): Payment {
  const [{ status, awaits }, hasRunOut] = [payment, payment.expiresAt <= bank.now()];
  if (status === "pending" && awaits === "issuer") {
    if (!bank.faults.slowPayments) void askIssuer(bank, payment);
  } else if (status === "pending" && hasRunOut) void cancel(bank, payment, "expired_on_confirmation");
  else if (status === "waiting_for_capture" && hasRunOut) void cancel(bank, payment, "expired_on_capture");
  for (const refund of payment.refunds) if (refund.status === "pending") void decideRefund(bank, payment, refund);
  return payment;
}
