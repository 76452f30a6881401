// What each step of a deal means for its document, the ledger, the order and the merchant's notifications.
import type { Document } from "../../../../drizzle/schema/index.ts";
import { type Deal, heldOf, remainingOf, type Step, type StepName } from "../deals/index.ts";
import { divideHalfUp, least, sumOf } from "../../money/index.ts";
import type { OrderEvent, OrderMove } from "../orders/index.ts";
import type { Fee } from "../../merchants/tariffs/index.ts";
import { capturesIn } from "../documents/store.ts";
import type { PostingEvent } from "../documents/postings.ts";

export interface StepContext {
  step: Step;
  before: Deal;
  after: Deal;
  opening: Document;
  chain: readonly Document[];
  /** The tariff's fee on an amount, by the version that priced the opening. */
  feeOn(amountMinor: bigint): Fee;
}

export interface StepPlan {
  content: Pick<Document, "kind" | "amountMinor"> & Partial<Document>;
  /** Where the deal that is stored now differs from the deal after the step. */
  deal?: Partial<Deal>;
  posting?: PostingEvent;
  move?: OrderMove;
  event?: OrderEvent["type"];
}

const beyond = (total: bigint, taken: bigint): bigint => (total > taken ? total - taken : 0n);

const takenByCaptures = (chain: readonly Document[], part: keyof Fee): bigint =>
  sumOf(capturesIn(chain), (capture) => capture[part]);

/**
 * A merchant's fee is priced on each capture. A payer agreed to one fee for the whole hold, so that is priced on the
 * total captured, less what earlier captures took. The payer pays no more than they agreed, and the merchant the rest.
 */
function captureFee({ step, after, opening, chain, feeOn }: StepContext): Fee {
  if (opening.payerFeeMinor === 0n) return { feeMinor: feeOn(step.amountMinor).feeMinor, payerFeeMinor: 0n };
  const total = feeOn(after.capturedMinor);
  const feeMinor = beyond(total.feeMinor, takenByCaptures(chain, "feeMinor"));
  const owed = beyond(least(total.payerFeeMinor, opening.payerFeeMinor), takenByCaptures(chain, "payerFeeMinor"));
  return { feeMinor, payerFeeMinor: least(owed, feeMinor) };
}

/** It counts, and is posted and announced, only when the host has approved it. */
function capture(context: StepContext): StepPlan {
  const { step, before, after, opening } = context;
  const fee = captureFee(context);
  const content = {
    kind: "capture" as const,
    amountMinor: step.amountMinor + fee.payerFeeMinor,
    ...fee,
    tariffCode: opening.tariffCode,
    tariffVersion: opening.tariffVersion,
    tags: { awaitsHost: true, finalCapture: heldOf(after) === 0n || undefined } as const,
  };
  return { content, deal: { ...before, isCapturing: true }, move: before.captures === 0 ? "capture" : "capture-more" };
}

/** The fee goes back in proportion. Shares are taken of the running total, so that they add up to the fee exactly. */
function reverseSale({ step, before, after, opening }: StepContext): StepPlan {
  const shareOf = (fee: bigint, deal: Deal): bigint =>
    deal.capturedMinor === 0n ? 0n : divideHalfUp(fee * deal.reversedMinor, deal.capturedMinor);
  const returned = (fee: bigint): bigint => shareOf(fee, after) - shareOf(fee, before);
  const payerFeeMinor = returned(opening.payerFeeMinor);
  const standingMinor = remainingOf(after) + opening.payerFeeMinor - shareOf(opening.payerFeeMinor, after);
  const content = {
    kind: "reversal" as const,
    amountMinor: step.amountMinor + payerFeeMinor,
    payerFeeMinor,
    feeMinor: returned(opening.feeMinor),
  };
  if (remainingOf(after) === 0n) return { content, posting: "sale-reversed", move: "reverse", event: "cancelled" };
  return { content: { ...content, standingMinor }, posting: "sale-reversed", event: "reduced" };
}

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

export const STEP_PLANS: Record<StepName, (context: StepContext) => StepPlan> = {
  increment: ({ step, opening }) => ({
    content: {
      kind: "increment",
      amountMinor: step.amountMinor,
      tags: { PREAUTH: "Y", MRC: "1900", ...(opening.tags.withoutFirstId && { withoutFirstId: true }) },
      ...firstOf(opening),
    },
  }),
  capture,
  reverse: (context) => (context.before.kind === "credit" ? reverseSale(context) : releaseHold(context)),
  expire: releaseHold,
  refund: ({ step }) => ({
    content: { kind: "refund", amountMinor: step.amountMinor, tags: { REFUND: "Y" } },
    posting: "refund-begun",
  }),
  // Like a capture, it gives the merchant money, and so waits for the host.
  "reverse-refund": ({ step, before }) => ({
    content: { kind: "reversal", amountMinor: step.amountMinor, tags: { awaitsHost: true } },
    deal: before,
  }),
};

/** The transaction that the payer began, for one that follows from `document`. */
export function firstOf(document: Document): { firstId: string; firstReference: string } {
  return {
    firstId: document.firstId ?? document.id,
    firstReference: document.firstReference ?? document.issuerReference ?? document.rrn ?? "",
  };
}
