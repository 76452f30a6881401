// The operator's word on a job that gets no final answer.
import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { advance } from "./advance.ts";
import { changePayment, isBeingResolved, isReturning, isReturnWaiting } from "./store.ts";

export type Resolution = NonNullable<BillPayment["resolution"]>;

/** In any other state a payment ends by itself. */
const WITH_PROVIDER: BillPayment["state"][] = ["sending", "processing", "gap", "resuming", "abandoning"];

/** What could end the job that it is in: the payment itself, its cancellation, or its return to the payer. */
export function resolutionsFor(payment: BillPayment): Resolution[] {
  if (WITH_PROVIDER.includes(payment.state)) return ["credited", "failed"];
  if (payment.state === "succeeded" && payment.cancellation === "pending") return ["cancelled", "not-cancelled"];
  return isReturnWaiting(payment) && payment.returnStep === "refund" ? ["repaid"] : [];
}

/** A running node finds what is due by itself. */
const withoutDispatcher = ({ clock }: Platform) => ({ clock, dispatcher: { wake: () => {} } });

/** Records the operator's word, once for each job. A running node ends what is with a provider, and a return ends here. */
export function resolvePayment(platform: Platform, key: BillPayment, resolution: Resolution): Promise<BillPayment> {
  return advance(platform, key, (payment) => {
    const open = resolutionsFor(payment);
    if (!open.includes(resolution)) return undefined;
    if (resolution === "repaid")
      return changePayment(withoutDispatcher(platform), payment, {
        resolution,
        returnStep: "done",
        returnId: null,
        dueAt: null,
      });
    if (isBeingResolved(payment)) return undefined;
    return changePayment(withoutDispatcher(platform), payment, { resolution, dueAt: platform.clock.now() });
  });
}

/** Makes the next try of a return to the payer due. */
export function hurryReturn(platform: Platform, key: BillPayment): Promise<BillPayment> {
  return advance(platform, key, (payment) =>
    isReturning(payment)
      ? changePayment(withoutDispatcher(platform), payment, { dueAt: platform.clock.now() })
      : undefined,
  );
}
