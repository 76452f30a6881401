import { cancelCapture, documentsOf } from "../../../core/payments/index.ts";
import { namedOrder } from "../lookup.ts";
import { type Operation, operation } from "../operation.ts";
import { fail } from "../problems.ts";
import { performOnPayment, returnOf } from "./money-operations.ts";
import * as schemas from "./schemas.ts";

export const CANCEL_CAPTURE: Operation = operation({
  id: "cancelCapture",
  scope: "refunds:write",
  method: "post",
  path: "/v1/payments/{id}/captures/{number}/cancel",
  summary: "Cancel a capture, in whole or in part",
  description:
    "Reverses a capture together with its fee, within the terminal's period for cancelling and before any refund. The number is the capture's among the payment's transactions. The money goes back to the payer, and what is still held stays held.",
  input: schemas.partOrAll,
  output: schemas.paymentInFull,
  async run(context) {
    const order = await namedOrder(context);
    if ("problem" in order) return order;
    const capture = (await documentsOf(context.deps, order)).find(
      ({ kind, number }) => kind === "capture" && String(number) === context.params.number,
    );
    if (!capture) return fail("not_found", "The payment has no capture with this transaction number");
    return performOnPayment(context, { verb: cancelCapture, captureId: capture.id, ...returnOf(context.input) });
  },
});
