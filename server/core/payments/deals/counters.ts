import type { Deal, Document, Order } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS } from "../../../platform/clock.ts";
import type { Terminal } from "../../merchants/index.ts";

type FirstAuthorisation = Pick<Deal, "source" | "cardMask" | "scheme" | "payerFeeMinor"> & {
  id: string;
  kind?: Document["kind"];
  createdAt: Date;
};

export function heldOf({ authorisedMinor, releasedMinor, capturedMinor }: Deal): bigint {
  const left = authorisedMinor - releasedMinor - capturedMinor;
  return left > 0n ? left : 0n;
}

/** Whether any of its sale or its captures has not been reversed. */
export const isCharged = ({ capturedMinor, reversedMinor }: Deal): boolean => capturedMinor > reversedMinor;

/** Way4's Merch Remain Amount: what has not gone back to the payer by the merchant's doing. */
export function remainingOf({ capturedMinor, reversedMinor, refundedMinor, refundingMinor }: Deal): bigint {
  return capturedMinor - reversedMinor - refundedMinor - refundingMinor;
}

/** What may still go back: a chargeback has given the payer its part already. */
export function refundableOf(deal: Deal): bigint {
  const left = remainingOf(deal) - (deal.disputedMinor > 0n ? deal.disputedMinor : 0n);
  return left > 0n ? left : 0n;
}

/** The deal that an approved first request begins. It keeps the terminal's settings as they are now, within what its `bank` allows. */
export function openDeal(
  terminal: Terminal,
  order: Order,
  firstAuthorisation: FirstAuthorisation,
  bank?: { holdDays: number; holdDaysWithoutPayer?: Record<string, number> },
): Deal {
  const withoutPayer = order.chargeKind ? bank?.holdDaysWithoutPayer?.[firstAuthorisation.scheme] : undefined;
  const holdDays = Math.min(terminal.capturePeriodDays, bank?.holdDays ?? Infinity, withoutPayer ?? Infinity);
  // A risk rule may have had a sale only held.
  const isHold = order.intent === "hold" || firstAuthorisation.kind === "preauthorisation";
  return {
    partyId: order.partyId,
    id: order.id,
    kind: !isHold ? "credit" : order.shipments ? "split-shipment" : "hotel",
    openingId: firstAuthorisation.id,
    source: firstAuthorisation.source,
    cardMask: firstAuthorisation.cardMask,
    scheme: firstAuthorisation.scheme,
    payerFeeMinor: firstAuthorisation.payerFeeMinor,
    authorisedMinor: order.amountMinor,
    releasedMinor: 0n,
    capturedMinor: isHold ? 0n : order.amountMinor,
    reversedMinor: 0n,
    refundedMinor: 0n,
    refundingMinor: 0n,
    disputedMinor: 0n,
    overpaidMinor: 0n,
    wasRefunded: false,
    captures: 0,
    maxCaptures: order.shipments ?? (terminal.multipleCaptures && !bank ? null : 1),
    overCapturePercent: bank ? 0 : terminal.overCapturePercent,
    isIncrementing: false,
    isCapturing: false,
    holdExpiresAt: isHold ? after(firstAuthorisation.createdAt, holdDays * DAY_MS) : null,
    version: 1,
  };
}
