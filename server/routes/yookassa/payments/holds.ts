import { cancelPayment, capturePayment, type OperationResult } from "../../../core/payments/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, type Refusal, refusal, refusalOfOperation, undecided } from "../errors.ts";
import { idIn } from "../orders.ts";
import { receiptOfLaterOperation, refusalOfFaults } from "../receipts/content.ts";
import { findPayment, NO_PAYMENT, showPayment } from "./load.ts";
import type { PaymentInFull } from "./present.ts";
import * as schemas from "./schemas.ts";
import { statusOf } from "./statuses.ts";

/** Ends a hold in one way or the other. A capture that the bank refuses is no error: it cancels the payment. */
async function endHold(
  context: Context,
  operate: (payment: PaymentInFull) => Promise<OperationResult | Refusal>,
): Promise<object> {
  const payment = await findPayment(context, idIn(context.pathId));
  if (!payment) return NO_PAYMENT;
  const earlier = payment.chain.find(({ id, tags }) => id === context.operationId && !tags.refusal);
  const status = statusOf(payment);
  if (!earlier && status !== "waiting_for_capture")
    return invalid("payment_id", `names a payment that is ${status}, and not waiting_for_capture`);
  const result = earlier ? { document: earlier } : await operate(payment);
  if (isRefusal(result)) return result;
  if ("refusal" in result) return refusalOfFaults(result.faults) ?? refusalOfOperation(result.refusal);
  const { kind, state, link, responseCode } = result.document;
  if (state === "declined" && link === null)
    return refusal("forbidden", `The gateway has declined it with response code ${responseCode}`);
  if (kind === "capture" && (state === "pending" || state === "unknown"))
    return undecided("The bank has not answered the capture yet");
  return showPayment(context, payment.order.id);
}

const capture = endpoint({
  method: "POST",
  path: "/payments/:id/capture",
  input: schemas.capturePayment,
  run: (context) =>
    endHold(context, async ({ order }) => {
      const { deps, terminal, input, operationId: id } = context;
      if (input.amount && input.amount.currency !== order.currency)
        return invalid("amount.currency", `must be ${order.currency}, as in the payment`);
      const fiscal = await receiptOfLaterOperation(context, input, order, { isReturn: false });
      if (isRefusal(fiscal)) return fiscal;
      return capturePayment(deps, {
        ...fiscal,
        terminal,
        order,
        id,
        amountMinor: input.amount?.amountMinor,
        final: true,
      });
    }),
});

const cancel = endpoint({
  method: "POST",
  path: "/payments/:id/cancel",
  run: (context) =>
    endHold(context, ({ order }) =>
      cancelPayment(context.deps, { terminal: context.terminal, order, id: context.operationId }),
    ),
});

export const HOLD_ENDPOINTS: Endpoint[] = [capture, cancel];
