import type { Operation } from "../deals/index.ts";
import { heldOf } from "../deals/index.ts";
import { takenByCaptures } from "../documents/store.ts";
import type { OperationContext, OperationPlan } from "./rules.ts";
/** The payer's fee stays held for as long as anything else is. What no capture took of it goes back with the last part. */
export function releaseHold({
  operation,
  after,
  firstAuthorisation,
  chain,
}: Pick<OperationContext, "after" | "firstAuthorisation" | "chain"> & {
  operation: Pick<Operation, "name" | "amountMinor">;
}): OperationPlan {
  const isExpiry = operation.name === "expire";
  const keptFeeMinor = heldOf(after) > 0n ? firstAuthorisation.payerFeeMinor : takenByCaptures(chain, "payerFeeMinor");
  const payerFeeMinor = firstAuthorisation.payerFeeMinor - keptFeeMinor;
  const content = {
    kind: "reversal" as const,
    amountMinor: operation.amountMinor + payerFeeMinor,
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
