// Captures, reversals and refunds.
import type { Rbs } from "./bank.ts";
import type { Order, Refund } from "./book.ts";
import { ACTION, actionCodeOf, change } from "./payments.ts";
import { amountIn, type Call, orderIn, Refusal, required, SUCCESS, wrongState } from "./request.ts";

/** How long after a sale the bank still reverses it. */
const REVERSAL_PERIOD_MS = 24 * 60 * 60 * 1000;

const LEAST_CAPTURE = 100;

/** A request that names no currency is in the account's default one. */
function orderInCurrency(call: Call): Order {
  const order = orderIn(call);
  if ((call.form.get("currency") ?? call.account.roubleCode) !== order.currency)
    throw new Refusal(5, "[currency] is invalid");
  return order;
}

export function deposit(call: Call): object {
  const order = orderInCurrency(call);
  const amount = amountIn(call) || order.approved;
  if (order.state !== "APPROVED" || order.card?.quirks?.includes("refuse-captures")) throw wrongState();
  if (amount < LEAST_CAPTURE) throw new Refusal(5, "Deposit amount must be zero, or at least one currency unit");
  if (amount > order.approved) throw new Refusal(5, "Deposit amount exceeds the approved amount");
  call.rbs.callBack(change(call.rbs, order, { state: "DEPOSITED", deposited: amount }), "deposited", true);
  return SUCCESS;
}

/** It frees a hold, undoes a sale, and turns a capture back into a hold. */
export function reverse(call: Call): object {
  const { rbs } = call;
  const found = orderInCurrency(call);
  if (found.wasReversalTried || !["APPROVED", "DEPOSITED"].includes(found.state)) throw wrongState();
  const order = change(rbs, found, { wasReversalTried: true });
  const isTooLate = order.state === "DEPOSITED" && rbs.now() > order.date + REVERSAL_PERIOD_MS;
  if (isTooLate || order.chargeback || !order.card || order.card.quirks?.includes("refuse-reversals"))
    throw new Refusal(7, "Reversal is impossible for current transaction state");
  const isCaptured = order.isTwoPhase && order.state === "DEPOSITED";
  const undone: Partial<Order> = isCaptured ? { state: "APPROVED" } : { state: "REVERSED", approved: 0 };
  rbs.callBack(change(rbs, order, { ...undone, deposited: 0 }), "reversed", true);
  return SUCCESS;
}

const isInProgress = ({ actionCode }: Refund): boolean => actionCode === ACTION.refundInProgress;

function enter(rbs: Rbs, order: Order, refund: Refund): void {
  const isPaid = refund.actionCode === ACTION.approved;
  const money: Partial<Order> = isPaid ? { state: "REFUNDED", deposited: order.deposited - refund.amount } : {};
  const changed = change(rbs, order, { ...money, refunds: [...order.refunds, refund] });
  if (!isInProgress(refund)) rbs.callBack(changed, "refunded", isPaid);
}

/** Zero means all that is left. */
export function refundOrder(rbs: Rbs, order: Order, asked: number, externalRefundId?: string): void {
  const amount = asked || order.deposited;
  if (!["DEPOSITED", "REFUNDED"].includes(order.state) || order.chargeback) throw wrongState();
  if (order.refunds.some(isInProgress)) throw new Refusal(7, "Refund in progress");
  if (amount === 0 || amount > order.deposited) throw new Refusal(7, "Refund amount exceeds the deposited amount");
  const issuersCode = actionCodeOf(order.card?.refund);
  const actionCode = issuersCode === ACTION.approved && rbs.faults.slowRefunds ? ACTION.refundInProgress : issuersCode;
  enter(rbs, order, { amount, actionCode, date: rbs.now(), externalRefundId });
  if (issuersCode !== ACTION.approved) throw new Refusal(7, "Refund is declined");
}

export function refund(call: Call): object {
  const { rbs, account, form } = call;
  const [order, amount] = [orderInCurrency(call), amountIn(call)];
  const hasId = form.has("externalRefundId") && !account.isOldEdition;
  const id = hasId ? required(call, "externalRefundId", /^.{1,32}$/) : undefined;
  if (id && order.refunds.some(({ externalRefundId }) => externalRefundId === id)) return SUCCESS;
  if (form.has("expectedDepositedAmount") && amountIn(call, "expectedDepositedAmount") !== order.deposited)
    throw new Refusal(7, "Deposited amount is not the expected one");
  refundOrder(rbs, order, amount, id);
  return SUCCESS;
}

export function finishRefunds(rbs: Rbs): void {
  for (const order of rbs.book.orders.values()) {
    const waiting = order.refunds.find(isInProgress);
    const refunds = order.refunds.filter((each) => each !== waiting);
    if (waiting) enter(rbs, { ...order, refunds }, { ...waiting, actionCode: ACTION.approved });
  }
}
