import type { Step } from "../deals/index.ts";
import { heldOf } from "../deals/index.ts";
import { takenByCaptures } from "../documents/store.ts";
import type { StepContext, StepPlan } from "./rules.ts";
/** The payer's fee stays held for as long as anything else is. What no capture took of it goes back with the last part. */
export function releaseHold({
  step,
  after,
  opening,
  chain,
}: Pick<StepContext, "after" | "opening" | "chain"> & { step: Pick<Step, "name" | "amountMinor"> }): StepPlan {
  const isExpiry = step.name === "expire";
  const keptFeeMinor = heldOf(after) > 0n ? opening.payerFeeMinor : takenByCaptures(chain, "payerFeeMinor");
  const payerFeeMinor = opening.payerFeeMinor - keptFeeMinor;
  const content = {
    kind: "reversal" as const,
    amountMinor: step.amountMinor + payerFeeMinor,
    payerFeeMinor,
    tags: isExpiry ? ({ holdExpired: true } as const) : {},
  };
  const standing = after.authorisedMinor - after.releasedMinor;
  if (standing > 0n) {
    const standingMinor = standing + keptFeeMinor;
    return { content: { ...content, standingMinor }, deal: { payerFeeMinor: keptFeeMinor }, event: "reduced" };
  }
  return isExpiry ? { content, move: "lapse", event: "expired" } : { content, move: "release", event: "cancelled" };
}
