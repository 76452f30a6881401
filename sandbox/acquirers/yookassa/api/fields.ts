import type { Amount, ReceiptData } from "../../../../server/connectors/acquirers/yookassa/codec/index.ts";
import type { Call } from "../bank.ts";
import type { Payment } from "../book.ts";
import { catchUp } from "../money.ts";
import { invalid, refuse } from "../refusals.ts";
import { hasRegister, hasService } from "../shops.ts";

/** What a request that acts has made. A repeat of the request is shown the same object. */
export interface Made {
  payment: Payment;
  objectId?: string;
}

export function kopecksOf({ value, currency }: Amount): number {
  return currency === "RUB" ? Math.round(Number(value) * 100) : invalid("amount.currency", "The shop takes only RUB");
}

export function paymentOf({ bank, shopId }: Call, id: string, isCheck = false): Payment {
  const payment = bank.book.byId(id);
  return payment?.shopId === shopId && (payment.isCheck ?? false) === isCheck
    ? catchUp(bank, payment)
    : refuse("not_found", "There is no such object, or it is another shop's", "id");
}

export const totalOf = ({ items }: Pick<ReceiptData, "items">): number =>
  items.reduce((sum, { amount, quantity }) => sum + Math.round(kopecksOf(amount) * quantity), 0);

/** YooKassa's own service takes less than a shop's register does. */
export function checkForService({ shopId }: Call, { customer, items }: Pick<ReceiptData, "customer" | "items">): void {
  if (!hasService(shopId)) return;
  if (!customer.email) invalid("receipt.customer.email", "It is required");
  if (items.length > 80) invalid("receipt.items", "There are more than 80");
  if (items.some(({ measure }) => !measure)) invalid("receipt.items.measure", "It is required");
  if (items.some(({ quantity }) => quantity >= 100_000)) invalid("receipt.items.quantity", "It is too large");
}

/** What to keep of a request's receipt. A shop that sends no receipts through YooKassa has it ignored. */
export function receiptsIn(
  call: Call,
  name: string,
  { receipt, kopecks, isNeeded }: { receipt?: ReceiptData; kopecks: number; isNeeded: boolean },
): Payment["receipts"] {
  if (!hasRegister(call.shopId)) return [];
  if (receipt) checkForService(call, receipt);
  if (receipt ? totalOf(receipt) !== kopecks : isNeeded) invalid("receipt", "Receipt is missing or illegal");
  return receipt ? [{ call: name, receipt }] : [];
}
