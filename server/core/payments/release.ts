// Gives sellers the shares that a platform has held until delivery. Only now do the reserve and the wait for enrolment begin.

import type { Order, SellerTransfer } from "../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../platform/db/contention.ts";
import type { Platform } from "../../platform/platform.ts";
import { contractOf } from "../merchants/index.ts";
import { findDeal, updateDeal } from "./deals/index.ts";

import { draftSellerTransfer, sendTransfers, transfersOfOrder } from "./sellers/transfers.ts";
import { holdingsOf } from "./splits/holdings.ts";
import { keptBack } from "./splits/shares.ts";

export type ReleaseResult = { released: SellerTransfer[] } | { refusal: "no-share" };

/** All that one seller, or each, has held in the payment. A repeat finds nothing held, and releases nothing. */
export function releaseShares(platform: Platform, order: Order, sellerId?: string): Promise<ReleaseResult> {
  return untilSettled<ReleaseResult>(async () => {
    const deal = await findDeal(platform, order);
    const holdings = holdingsOf(await transfersOfOrder(platform, order)).filter(
      (each) => (sellerId ?? each.sellerId) === each.sellerId,
    );
    if (!deal || holdings.length === 0) return { refusal: "no-share" };
    const [{ terms }, createdAt] = [await contractOf(platform, order.partyId), platform.clock.now()];
    const common = { partyId: order.partyId, orderId: order.id, currency: order.currency, createdAt };
    const released = holdings
      .filter(({ heldMinor }) => heldMinor !== 0n)
      .map(({ sellerId, heldMinor }) =>
        draftSellerTransfer({
          ...{ ...common, sellerId, kind: "share-release", amountMinor: 0n, heldMinor: -heldMinor },
          ...keptBack(terms, heldMinor, heldMinor),
        }),
      );
    if (released.length === 0) return { released };
    const writes = [
      updateDeal(deal),

      ...sendTransfers(released, createdAt),
    ];
    return (await platform.db.tryCommit(writes)).committed ? { released } : LOST_RACE;
  });
}
