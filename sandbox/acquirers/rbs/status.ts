import { derive } from "../../secrets.ts";
import { type Order, STATES } from "./book.ts";
import { ACTION } from "./payments.ts";
import { type Call, orderIn, SUCCESS } from "./request.ts";

export const refundedOf = ({ refunds }: Order): number =>
  refunds.reduce((sum, { amount, actionCode }) => sum + (actionCode === ACTION.approved ? amount : 0), 0);

/** Each field is in the answer from the version that added it. */
export function orderStatus(call: Call): object {
  const order = orderIn(call);
  const { id, card, clientId, bindingId, state } = order;
  const since = <Value>(version: number, value: Value): Value | undefined =>
    call.account.version >= version ? value : undefined;
  const digits = String(derive(call.rbs.seed, "rbs", id).readUIntBE(0, 6)).padStart(12, "0");
  const wasApproved = order.actionCode === ACTION.approved;
  const refunds = order.refunds.map(({ amount, actionCode, date, externalRefundId }) => ({
    ...{ amount, date: new Date(date).toISOString(), actionCode: String(actionCode).padStart(3, "0") },
    externalRefundId: since(21, externalRefundId),
  }));
  return {
    ...{ ...SUCCESS, orderNumber: order.orderNumber, orderStatus: STATES.indexOf(state), actionCode: order.actionCode },
    ...{ actionCodeDescription: "", amount: order.amount, currency: order.currency, date: order.date },
    ...{ orderDescription: order.description, attributes: [{ name: "mdOrder", value: id }] },
    cardAuthInfo: card && {
      ...{ maskedPan: card.maskedPan, expiration: card.expiration },
      approvalCode: wasApproved ? digits.slice(0, 6) : undefined,
    },
    bindingInfo: clientId && { clientId, bindingId },
    authRefNum: since(2, wasApproved ? digits.slice(-12) : undefined),
    paymentAmountInfo: since(3, {
      paymentState: state === "AT_ACS" || state === "PENDING" ? "CREATED" : state,
      ...{ approvedAmount: order.approved, depositedAmount: order.deposited, refundedAmount: refundedOf(order) },
    }),
    refunds: since(5, refunds.length > 0 ? refunds : undefined),
    chargeback: since(6, order.chargeback === true),
    paymentWay: since(9, order.paymentWay),
  };
}
