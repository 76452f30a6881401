import { randomUUID } from "node:crypto";
import {
  captureRequest,
  receiptRequest,
  refundRequest,
} from "../../../../server/connectors/acquirers/yookassa/codec/index.ts";
import type { Call } from "../bank.ts";
import type { Payment } from "../book.ts";
import { isSilent } from "../cards.ts";
import { cancel, capture, giveBack } from "../money.ts";
import { invalid, read, refuse } from "../refusals.ts";
import { hasRegister } from "../shops.ts";
import { checkForService, kopecksOf, type Made, paymentOf, receiptsIn, totalOf } from "./fields.ts";

/** These calls have no status 404. */
function namedPayment(call: Call, id: string): Payment {
  return call.bank.book.byId(id)?.shopId === call.shopId
    ? paymentOf(call, id)
    : invalid("payment_id", "No such payment");
}

const keep = ({ bank }: Call, payment: Payment, receipts: Payment["receipts"]): Payment =>
  bank.book.save(payment, { receipts: [...payment.receipts, ...receipts] });

export function capturePayment(call: Call): Made {
  const [{ amount, receipt }, payment] = [read(captureRequest, call.given), namedPayment(call, call.id)];
  const kopecks = amount ? kopecksOf(amount) : payment.amount;
  const receipts = receiptsIn(call, "capture", { receipt, kopecks, isNeeded: kopecks !== payment.amount });
  void capture(call.bank, payment, kopecks);
  return { payment: keep(call, payment, receipts) };
}

export function cancelPayment(call: Call): Made {
  const payment = namedPayment(call, call.id);
  if (payment.status !== "waiting_for_capture") invalid("payment_id", `The payment is ${payment.status}`);
  void cancel(call.bank, payment, "canceled_by_merchant");
  return { payment };
}

export function createRefund(call: Call): Made {
  const { payment_id, amount, receipt, metadata } = read(refundRequest, call.given);
  const [payment, kopecks] = [namedPayment(call, payment_id), kopecksOf(amount)];
  const receipts = receiptsIn(call, "refunds", { receipt, kopecks, isNeeded: kopecks !== payment.amount });
  const { refund } = giveBack(call.bank, payment, { amount: kopecks, metadata });
  if (isSilent(payment.card?.habits.refund)) call.loseAnswer();
  return { payment: keep(call, payment, receipts), objectId: refund.id };
}

export function createReceipt(call: Call): Made {
  if (!hasRegister(call.shopId)) refuse("forbidden", "The shop sends no receipts through YooKassa");
  const receipt = read(receiptRequest, call.given);
  checkForService(call, receipt);
  const payment = namedPayment(call, receipt.payment_id);
  if (payment.status !== "succeeded") invalid("payment_id", `The payment is ${payment.status}`);
  if (receipt.settlements.reduce((sum, { amount }) => sum + kopecksOf(amount), 0) !== totalOf(receipt))
    invalid("settlements", "They do not add up to the items");
  return { payment: keep(call, payment, [{ call: "receipts", receipt }]), objectId: `rt-${randomUUID()}` };
}
