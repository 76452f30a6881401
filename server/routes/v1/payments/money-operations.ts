import type { z } from "zod";
import { terminalOf } from "../../../core/merchants/index.ts";
import {
  type AcquiringDeps,
  cancelCapture,
  cancelPayment,
  cancelRefund,
  capturePayment,
  closeOrder,
  type Document,
  documentsOf,
  incrementPayment,
  type OperationRequest,
  type OperationResult,
  type Order,
  refundPayment,
  refundsIn,
} from "../../../core/payments/index.ts";
import { publicId, readPublicId } from "../../../platform/ids.ts";
import { invalidReceipt, type ReceiptInput, receiptOfOperation } from "../fiscal-receipts/content.ts";
import { namedOrder } from "../lookup.ts";
import { type Context, type Operation, operation, type Success } from "../operation.ts";
import { declined, type Failure, fail, lackOfScope, REFUSALS } from "../problems.ts";
import { createRefund as refundPaymentInput } from "../refunds/schemas.ts";
import { receiptOfCapture, refuseSplits, splitsOf, takesOf } from "../splits/given.ts";
import { loadPayment, presentRefund } from "./present.ts";
import type { PaymentInFull, Refund } from "./schemas.ts";
import * as schemas from "./schemas.ts";

type Verb = (deps: AcquiringDeps, request: OperationRequest) => Promise<OperationResult>;
type Asked = { verb: Verb } & Pick<
  OperationRequest,
  "final" | "refundId" | "captureId" | "annotation" | "splits" | "takes"
> &
  ReceiptInput;

async function perform(
  { deps, terminal, operationId }: Context<unknown>,
  order: Order,
  { verb, amount, receipt, ...asked }: Asked,
): Promise<Document | Failure> {
  const amountMinor = amount === undefined ? undefined : BigInt(amount);
  const fiscal = await receiptOfOperation(deps, { amount, receipt }, order, { isReturn: verb !== capturePayment });
  if ("problem" in fiscal) return fiscal;
  const lines =
    fiscal.receipt && asked.splits
      ? await receiptOfCapture(deps, await terminalOf(deps, order), fiscal.receipt, asked.splits)
      : fiscal.receipt;
  if (lines && "problem" in lines) return lines;
  const result = await verb(deps, {
    ...asked,
    ...fiscal,
    receipt: lines,
    terminal,
    order,
    amountMinor,
    id: operationId,
  });
  if ("splitFault" in result && result.splitFault) return refuseSplits(result.splitFault);
  if ("faults" in result && result.faults) return invalidReceipt(result.faults);
  if ("refusal" in result)
    return result.refusal === "not-authorised" && order.state === "processing"
      ? REFUSALS.busy
      : REFUSALS[result.refusal];
  const { document } = result;
  // The cancellation of a sale, a capture or a hold stands even if the host refuses it: the payer is then paid back another way.
  const stands = (verb === cancelPayment || verb === cancelCapture) && document.link !== null;
  return !stands && (document.state === "declined" || document.state === "reversed")
    ? declined(document, publicId("pay", order.id))
    : document;
}

/** With splits and no amount, it is their sum that goes back, and not all of the payment. */
export function returnOf({
  amount,
  receipt,
  splits,
}: z.output<typeof schemas.partOrAll>): Pick<Asked, "amount" | "receipt" | "takes"> {
  const sum = splits?.length ? splits.reduce((total, split) => total + split.amount, 0) : undefined;
  return { amount: amount ?? sum, receipt, takes: takesOf(splits) };
}

export async function performOnPayment(
  context: Context<unknown>,
  asked: Asked,
): Promise<Success<PaymentInFull> | Failure> {
  const order = await namedOrder(context);
  const document = "problem" in order ? order : await perform(context, order, asked);
  if ("problem" in document) return document;
  if (document.kind === "increment" && document.state === "pending") return REFUSALS.busy;
  return {
    status: document.kind !== "reversal" && document.state !== "approved" ? 202 : 200,
    body: await loadPayment(context.deps, { partyId: document.partyId, id: document.orderId }),
  };
}

async function refundOf(
  { deps }: Context<unknown>,
  order: Order,
  id: string | undefined,
): Promise<Success<Refund> | Failure> {
  const found = refundsIn(await documentsOf(deps, order)).find(({ document }) => document.id === id);
  return found ? { body: presentRefund(found) } : fail("not_found");
}

const capture = operation({
  id: "capturePayment",
  scope: "payments:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/payments/{id}/capture",
  summary: "Capture a hold",
  description:
    "All of it or part, once or several times. It counts once the issuer has confirmed it. If the issuer refuses, the answer is 402 and the rest of the hold is given back.",
  input: schemas.capturePayment,
  output: schemas.paymentInFull,
  statuses: [
    [200, "Captured"],
    [202, "The issuer has not answered yet, and the payment is processing until it does"],
  ],
  run: (context) =>
    performOnPayment(context, { verb: capturePayment, ...context.input, splits: splitsOf(context.input.splits) }),
});

const increment = operation({
  id: "incrementPayment",
  scope: "payments:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/payments/{id}/increment",
  summary: "Add to a hold",
  input: schemas.incrementPayment,
  output: schemas.paymentInFull,
  statuses: [
    [200, "Added"],
    [202, "The issuer did not answer, and the increment is being reversed"],
  ],
  run: (context) => performOnPayment(context, { verb: incrementPayment, ...context.input }),
});

const cancel = operation({
  id: "cancelPayment",
  scope: "payments:write",
  method: "post",
  path: "/v1/payments/{id}/cancel",
  summary: "Cancel a payment, in whole or in part",
  description:
    "Closes a pending payment, gives back a hold, or reverses a recent sale together with its fee. That last also needs the scope refunds:write.",
  input: schemas.partOrAll,
  output: schemas.paymentInFull,
  async run(context) {
    const [{ deps }, input] = [context, returnOf(context.input)];
    const order = await namedOrder(context);
    if ("problem" in order) return order;
    if (input.receipt && order.state === "open") return REFUSALS["receipt-not-needed"];
    const isWhole = input.amount === undefined;
    const isClosed =
      isWhole && (order.state === "cancelled" || (order.state === "open" && (await closeOrder(deps, order, "cancel"))));
    if (isClosed) return { body: await loadPayment(deps, order) };
    // Whatever its state was a moment ago, a sale that cannot simply be closed may be paid by now.
    const lack =
      order.intent === "sale" && lackOfScope(context.grant, ["refunds:write"], "which reversing a sale needs");
    if (lack) return lack;
    // A sale that a risk rule held was charged by a capture, so that is what there is to reverse.
    const chain = order.intent === "sale" && order.state === "paid" ? await documentsOf(deps, order) : [];
    const captureId = chain.find(({ kind, state }) => kind === "capture" && state === "approved")?.id;
    return performOnPayment(context, { verb: captureId ? cancelCapture : cancelPayment, captureId, ...input });
  },
});

const createRefund = operation({
  id: "createRefund",
  scope: "refunds:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/payments/{id}/refunds",
  summary: "Refund a payment, in whole or in part",
  description:
    "The fee is not given back. A refund that the issuer does not answer is pending, with its amount reserved, until its result is known.",
  input: refundPaymentInput,
  output: schemas.refund,
  statuses: [
    [201, "Succeeded or pending"],
    [200, "The refund that this reference made before, as it is now"],
  ],
  async run(context) {
    const order = await namedOrder(context);
    if ("problem" in order) return order;
    const { reference, description, metadata } = context.input;
    const annotation = { reference, description, metadata };
    const document = await perform(context, order, { verb: refundPayment, ...returnOf(context.input), annotation });
    if ("problem" in document) return document;
    const refund = await refundOf(context, order, document.id);
    return "problem" in refund || document.id === context.operationId ? refund : { ...refund, status: 200 };
  },
});

const takeBackRefund = operation({
  id: "cancelRefund",
  scope: "refunds:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/payments/{id}/refunds/{refundId}/cancel",
  summary: "Cancel a refund",
  description: "Takes back a refund that was made by mistake, within the terminal's period for cancelling.",
  output: schemas.refund,
  statuses: [
    [200, "Cancelled"],
    [202, "The issuer has not answered yet, and the refund stands until it does"],
  ],
  async run(context) {
    const order = await namedOrder(context);
    if ("problem" in order) return order;
    const refundId = readPublicId("rfd", context.params.refundId);
    const before = await refundOf(context, order, refundId);
    const document = "problem" in before ? before : await perform(context, order, { verb: cancelRefund, refundId });
    if ("problem" in document) return document;
    const refund = await refundOf(context, order, refundId);
    return "problem" in refund ? refund : { ...refund, status: document.state === "approved" ? 200 : 202 };
  },
});

export const CAPTURE_AND_REFUND_OPERATIONS: readonly Operation[] = [
  capture,
  increment,
  cancel,
  createRefund,
  takeBackRefund,
];
