import { feeOf, refusalOf } from "./accounts.ts";
import type { Book, Field, Payment } from "./book.ts";

export const NO_FAULTS = {
  /** Every call gets 503. */
  offline: false,
  /** A payment or a cancellation is dropped before it is read, or after it has been carried out. */
  lose: false,
  mute: false,
  /** Payments and cancellations stay in processing. */
  slow: false,
  /** The first says so with status 200, and the second with 409. */
  refuseCancellations: false,
  rejectCancellations: false,
  /** A new payment is taken, and answered with 409 and `processing`. */
  conflict: false,
  /** Queries and cancellations get 404, even for a payment that it has. */
  deny: false,
  /** A new payment's first answer is the opposite of what the book, and every later answer, says. */
  refuseThenCredit: false,
  creditThenRefuse: false,
  /** A payment that is refused meanwhile is in the settlement file all the same. */
  settleRefused: false,
};
export type Faults = typeof NO_FAULTS;

export type PaymentRequest = Pick<Payment, "number" | "agent" | "service" | "account" | "amount" | "fee" | "outlet"> & {
  fields: Field[];
};

const REFUSED_LATER = "9130000001";
export const ANSWER_LOST = "9130000002";
const REFUSED = { status: "refused", reason: "other", message: "Оператор отклонил платёж" } as const;

const hasCard = (fields: Field[]): boolean =>
  fields.some(({ name, value }) => name === "card" && /^\d{13,19}$/.test(value));

function verdictOn(request: PaymentRequest, faults: Faults): Pick<Payment, "status" | "reason" | "message"> {
  const refusal = refusalOf(request);
  if (refusal === "not-found") return { status: "refused", reason: "account-not-found", message: "Абонент не найден" };
  if (refusal === "forbidden") return { status: "refused", reason: "forbidden", message: "Приём платежей запрещён" };
  if (refusal === "error" || request.fee !== feeOf(request.service, request.amount))
    return { status: "refused", reason: "other", message: "Платёж отклонён" };
  if (request.service === "transfer" && !hasCard(request.fields))
    return { status: "needs-data", message: "Нужна карта получателя" };
  return { status: faults.slow || request.account === REFUSED_LATER ? "processing" : "succeeded" };
}

function save(book: Book, payment: Payment): Payment {
  book.record({ payment });
  return payment;
}

/** One that is in processing ends when it is next asked about. */
export function current(book: Book, faults: Faults, payment: Payment): Payment {
  if (payment.status !== "processing" || faults.slow) return payment;
  return save(book, { ...payment, ...(payment.account === REFUSED_LATER ? REFUSED : { status: "succeeded" }) });
}

/** It returns what the provider answers, which under a fault is not what it has written down. */
export function pay(book: Book, faults: Faults, id: string, request: PaymentRequest): Payment {
  book.arrivals.set(id, (book.arrivals.get(id) ?? 0) + 1);
  const { fields, ...rest } = request;
  const account = /^\d{13,19}$/.test(rest.account)
    ? rest.account.replace(/(?<=^\d{6,})\d(?=\d{4})/g, "*")
    : rest.account;
  const fieldNames = fields.map(({ name }) => name);
  const known = book.payments.get(id);
  if (known) return known;
  const marks = { cancelled: 0, ...(faults.settleRefused && { isAlwaysSettled: true }) };
  const payment = { id, ...rest, account, fieldNames, ...marks, ...verdictOn(request, faults) };
  if (payment.status !== "succeeded") return save(book, payment);
  if (faults.refuseThenCredit) return { ...save(book, payment), ...REFUSED };
  save(book, faults.creditThenRefuse ? { ...payment, ...REFUSED } : payment);
  return payment;
}

export function supply(book: Book, payment: Payment, fields: Field[]): Payment {
  return payment.status === "needs-data" && hasCard(fields)
    ? save(book, { ...payment, status: "succeeded", message: undefined })
    : payment;
}

export function cancel(
  book: Book,
  faults: Faults,
  payment: Payment,
  amount: number,
): "succeeded" | "refused" | "processing" {
  if (payment.cancelled > 0) return "succeeded";
  if (faults.slow) return "processing";
  if (faults.refuseCancellations || amount > payment.amount || !["succeeded", "needs-data"].includes(payment.status))
    return "refused";
  save(book, {
    ...payment,
    cancelled: amount,
    ...(payment.status === "needs-data" && { status: "refused", message: "Платёж отменён" }),
  });
  return "succeeded";
}

export function reportOf({ status, reason, message, number }: Payment): object {
  const fields = {
    succeeded: [{ name: "provider-receipt", value: `R-${number}` }],
    "needs-data": [{ name: "required", value: "card" }],
    processing: [],
    refused: [],
  };
  return { status, reason, message, code: status === "refused" ? "77" : undefined, fields: fields[status] };
}
