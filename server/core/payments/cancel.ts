// Undoes a recent sale or gives back a hold, in whole or in part, by a reversal. That only takes from the merchant, so it
// counts at once, and a suspended terminal may do it. An order that nobody has paid is closed by `orders/close.ts` instead.

import type { Deal, Order } from "../../../drizzle/schema/index.ts";
import { sweep } from "../../platform/jobs/due.ts";
import { terminalOf } from "../merchants/index.ts";
import { divideHalfUp } from "../money/index.ts";
import { expiredHolds, heldOf, refundableOf, remainingOf } from "./deals/index.ts";
import type { AcquiringDeps } from "./deps.ts";
import { releaseHold } from "./operations/release-hold.ts";
import type { OperationRequest } from "./operations/request.ts";
import type { OperationContext, OperationPlan, OperationRules } from "./operations/rules.ts";
import type { OperationResult } from "./operations/run.ts";
import { runOperation } from "./operations/run.ts";
import { orderOf } from "./orders/index.ts";

/** The fee goes back in proportion. Shares are taken of the running total, so that they add up to the fee exactly. */
function reverseSale({ operation, before, after, firstAuthorisation }: OperationContext): OperationPlan {
  const shareOf = (fee: bigint, deal: Deal): bigint =>
    deal.capturedMinor === 0n ? 0n : divideHalfUp(fee * deal.reversedMinor, deal.capturedMinor);
  const returned = (fee: bigint): bigint => shareOf(fee, after) - shareOf(fee, before);
  const payerFeeMinor = returned(firstAuthorisation.payerFeeMinor);
  const standingMinor =
    remainingOf(after) + firstAuthorisation.payerFeeMinor - shareOf(firstAuthorisation.payerFeeMinor, after);
  const content = {
    kind: "reversal" as const,
    amountMinor: operation.amountMinor + payerFeeMinor,
    payerFeeMinor,
    feeMinor: returned(firstAuthorisation.feeMinor),
  };
  if (remainingOf(after) === 0n) return { content, posting: "sale-reversed", move: "reverse", event: "cancelled" };
  return { content: { ...content, standingMinor }, posting: "sale-reversed", event: "reduced" };
}

const CANCEL: OperationRules = {
  name: "reverse",
  wholeAmount: ({ deal }) => (deal.kind === "credit" ? refundableOf(deal) : heldOf(deal)),
  plan: (context) => (context.before.kind === "credit" ? reverseSale(context) : releaseHold(context)),
  // To another terminal, reversing a sale is a refund by another name.
  async refusal(_, { request: { terminal, isOwed }, deal, original }) {
    const isAnothersSale = deal.kind === "credit" && terminal.id !== original.terminalId;
    return isAnothersSale && !terminal.refunds && !isOwed ? "refunds-not-allowed" : undefined;
  },
};

export const cancelPayment = (deps: AcquiringDeps, request: OperationRequest): Promise<OperationResult> =>
  runOperation(deps, CANCEL, request);

const EXPIRE: OperationRules = { name: "expire", wholeAmount: ({ deal }) => heldOf(deal), plan: releaseHold };

/** Our own release of all that a hold still has. The reversal is stored here, and recovery sends it. */
export async function expireHold(deps: AcquiringDeps, order: Order): Promise<OperationResult> {
  const result = await runOperation(deps, EXPIRE, { terminal: await terminalOf(deps, order), order });
  deps.recovery.wake();
  return result;
}

/** Gives back what is left of each hold whose capture period is over. True if more may be waiting. */
export function releaseExpiredHolds(deps: AcquiringDeps): Promise<boolean> {
  return sweep(
    deps,
    (limit, offset) => expiredHolds(deps, limit, offset),
    async ({ partyId, id }) => expireHold(deps, await orderOf(deps, { partyId, orderId: id })),
  );
}
