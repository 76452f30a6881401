import type { Book, Change, Payment, Refund } from "./book.ts";
import type { Faults, RefundRequest } from "./requests.ts";
import type { Source } from "./sources.ts";

interface Refunder {
  book: Book;
  faults: Faults;
}

type Outcome = Change & { refund: Refund };

export function requestRefund(bank: Refunder, source: Source, id: string, request: RefundRequest): Refund {
  const earlier = bank.book.refund(source, id);
  if (earlier) return earlier;
  const outcome = decide(bank, { ...request, source, id, status: "processing" });
  bank.book.save(outcome);
  return outcome.refund;
}

/** Ends every refund that `slowRefunds` has held back. */
export function finishRefunds(bank: Refunder): void {
  for (const refund of bank.book.refunds()) {
    const payment = refund.status === "processing" && bank.book.payment(refund.source, refund.paymentId);
    if (payment) bank.book.save(finish(bank, refund, payment));
  }
}

function decide(bank: Refunder, refund: Refund): Outcome {
  const payment = bank.book.payment(refund.source, refund.paymentId);
  if (!payment || refund.amount > payment.received - payment.refunded - payment.refunding)
    return { refund: { ...refund, status: "declined" } };
  const promised = { ...payment, refunding: payment.refunding + refund.amount };
  return bank.faults.slowRefunds ? { refund, payment: promised } : finish(bank, refund, promised);
}

function finish({ faults }: Refunder, refund: Refund, payment: Payment): Outcome {
  const status = faults.declineRefunds ? "declined" : "succeeded";
  const refunded = payment.refunded + (status === "succeeded" ? refund.amount : 0);
  return {
    refund: { ...refund, status },
    payment: { ...payment, refunded, refunding: payment.refunding - refund.amount },
  };
}
