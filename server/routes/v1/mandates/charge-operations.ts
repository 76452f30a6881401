import { terminalOf } from "../../../core/merchants/index.ts";
import {
  chargeAgain,
  chargeMandate,
  findMandate,
  isForPlanOnly,
  type LinkedResult,
} from "../../../core/recurring/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { ApiDeps } from "../deps.ts";
import { contactsOf, receiptOfCharge, receiptOfSale } from "../fiscal-receipts/content.ts";
import { named, namedOrder } from "../lookup.ts";
import { type Operation, operation, type Success } from "../operation.ts";
import { conversionFor, orderRequestOf, referenceInUse } from "../payments/order-request.ts";
import { loadPayment } from "../payments/present.ts";
import { type PaymentInFull, paymentInFull } from "../payments/schemas.ts";
import { declined, type Failure, fail } from "../problems.ts";
import { splitsOfSale } from "../splits/given.ts";
import * as schemas from "./schemas.ts";

const CHARGE_STATUSES = [
  [201, "Approved"],
  [200, "The approved charge that this reference made before"],
  [
    202,
    "The issuer did not answer. The charge is being reversed or asked about, and is processing until its result is known",
  ],
] as const;

async function answer(deps: ApiDeps, result: LinkedResult): Promise<Success<PaymentInFull> | Failure> {
  if (result.outcome === "conflict") return referenceInUse(result.field);
  if (result.outcome === "already-charged") return fail("already_charged");
  if (result.outcome === "not-allowed") return fail("charge_not_allowed", result.cause);
  const { order, document } = result;
  const paymentId = publicId("pay", order.id);
  // A refusal would invite the shop to charge again, while the bank may yet take the charge that this request has made.
  const isUndecided = document.state === "unknown" || (document.state === "pending" && result.outcome === "created");
  if (document.state === "pending" && !isUndecided) return fail("payment_busy", undefined, { paymentId });
  if (document.state === "declined" || document.state === "reversed") return declined(document, paymentId);
  const status = isUndecided ? 202 : result.outcome === "created" ? 201 : 200;
  return { status, body: await loadPayment(deps, order) };
}

export const CHARGE_MANDATE: Operation = operation({
  id: "chargeMandate",
  scope: "mandates:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/mandates/{id}/charges",
  summary: "Charge a mandate",
  description:
    "Give each charge a reference or an Idempotency-Key, so that a retry cannot charge twice. A hard decline stops the mandate, or pauses it while the account updater asks about its card.",
  input: schemas.chargeMandate,
  output: paymentInFull,
  statuses: CHARGE_STATUSES,
  async run(context) {
    const { deps, input } = context;
    const mandate = await named(context, "mnd", (key) => findMandate(deps, key));
    if ("problem" in mandate) return mandate;
    if (await isForPlanOnly(deps, mandate))
      return fail("charge_not_allowed", "Only its instalment plan charges this mandate");
    const terminal = await terminalOf(deps, mandate);
    const conversion = await conversionFor({ ...context, terminal });
    if ("problem" in conversion) return conversion;
    const fiscal = await receiptOfCharge(deps, input, mandate, { mayGetLinesLater: input.capture === "manual" });
    if ("problem" in fiscal) return fiscal;
    const shared = await splitsOfSale(deps, terminal, input, {
      ...conversion,
      ...fiscal,
      amountMinor: BigInt(input.amount),
    });
    if ("problem" in shared) return shared;
    const request = {
      ...orderRequestOf(context, input.capture),
      ...conversion,
      ...fiscal,
      ...shared,
      asking: context.terminal,
    };
    return answer(deps, await chargeMandate(deps, mandate, request));
  },
});

export const CHARGE_AGAIN: Operation = operation({
  id: "chargeAgain",
  scope: "mandates:write",
  method: "post",
  declinesIfSuspended: true,
  path: "/v1/payments/{id}/charges",
  summary: "Charge a payment's card again",
  description:
    "Creates a new payment without the payer: a delayed charge after a paid one, a no-show after a verification or an unused hold, " +
    "a reauthorisation after a hold has expired, or a resubmission after a decline for insufficient funds.",
  input: schemas.chargeAgain,
  output: paymentInFull,
  statuses: CHARGE_STATUSES,
  async run(context) {
    const { deps, input } = context;
    const parent = await namedOrder(context);
    if ("problem" in parent) return parent;
    const request = orderRequestOf(
      context,
      input.capture ?? (input.kind === "reauthorisation" ? "manual" : "automatic"),
    );
    const terminal = await terminalOf(deps, parent);
    const conversion = await conversionFor({ ...context, terminal }, parent.currency);
    if ("problem" in conversion) return conversion;
    const takesParentsLines = parent.receipt !== null && ["resubmission", "reauthorisation"].includes(input.kind);
    const fiscal = await receiptOfSale(deps, input, {
      ...{ terminal, currency: parent.currency, contacts: contactsOf(parent), usual: parent.receipt },
      mayGetLinesLater: takesParentsLines || request.intent === "hold",
    });
    if ("problem" in fiscal) return fiscal;
    const shared = await splitsOfSale(deps, terminal, input, {
      ...conversion,
      ...fiscal,
      amountMinor: BigInt(input.amount),
    });
    if ("problem" in shared) return shared;
    return answer(
      deps,
      await chargeAgain(deps, parent, input.kind, {
        ...request,
        ...conversion,
        ...fiscal,
        ...shared,
        asking: context.terminal,
      }),
    );
  },
});
