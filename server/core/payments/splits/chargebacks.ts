// A scheme names no seller, so a chargeback is divided in proportion, and what comes back goes to those from whom it was taken.

import type { Deal, Dispute, SellerTransfer } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { greatest, least } from "../../money/index.ts";
import { refundableOf } from "../deals/index.ts";
import { planDebts } from "../sellers/debts.ts";
import { draftSellerTransfer, sendTransfers, transfersOfOrder } from "../sellers/transfers.ts";
import { holdingsOf } from "./holdings.ts";
import { type Cause, commissionIn, inProportion, sharesOfReturn, transfersOfShares } from "./shares.ts";

function taking(earlier: readonly SellerTransfer[], deal: Deal, amountMinor: bigint, cause: Cause): SellerTransfer[] {
  const holdings = holdingsOf(earlier);
  const shares = sharesOfReturn(inProportion(amountMinor, refundableOf(deal), holdings), holdings);
  return transfersOfShares(shares, -1n, { ...cause, kind: "share-chargeback" });
}

function returning(
  earlier: readonly SellerTransfer[],
  deal: Deal,
  amountMinor: bigint,
  cause: Cause,
): SellerTransfer[] {
  const disputed = holdingsOf(earlier.filter(({ kind }) => kind.startsWith("share-chargeback")));
  const stakes = disputed.flatMap(({ sellerId, leftMinor, commissionLeftMinor, heldMinor }) => {
    const [takenMinor, commissionMinor] = [-leftMinor, -commissionLeftMinor];
    const stake = {
      sellerId,
      amountMinor: takenMinor,
      commissionMinor,
      leftMinor: takenMinor,
      commissionLeftMinor: commissionMinor,
    };
    return takenMinor > 0n ? { ...stake, heldMinor: -heldMinor } : [];
  });
  const parts = new Map(
    inProportion(amountMinor, deal.disputedMinor, stakes).map((take) => [take.sellerId, take.amountMinor]),
  );
  return stakes.flatMap((stake) => {
    const partMinor = parts.get(stake.sellerId);
    if (!partMinor) return [];
    const commissionMinor = commissionIn(partMinor, stake);
    const netMinor = partMinor - commissionMinor;
    const amounts = { amountMinor: partMinor, commissionMinor, netMinor, heldMinor: least(netMinor, stake.heldMinor) };
    return draftSellerTransfer({ ...cause, ...amounts, sellerId: stake.sellerId, kind: "share-chargeback-return" });
  });
}

/** Below zero, `movedMinor` comes back. `deal` is as it was before, and the caller's commit must be guarded by its version. */
export async function shareChargeback(
  platform: Platform,
  deal: Deal,
  dispute: Dispute,
  movedMinor: bigint,
): Promise<Write[]> {
  // A return may be heard of before its chargeback. The two then cancel out, and no seller sees either.
  const takenMinor = greatest(0n, deal.disputedMinor + movedMinor) - greatest(0n, deal.disputedMinor);
  const [earlier, now] = [await transfersOfOrder(platform, deal), platform.clock.now()];
  const cause = {
    partyId: deal.partyId,
    orderId: deal.id,
    causeId: dispute.id,
    currency: dispute.currency,
    createdAt: now,
  };
  const transfers =
    takenMinor > 0n ? taking(earlier, deal, takenMinor, cause) : returning(earlier, deal, -takenMinor, cause);
  return [...(await planDebts(platform, transfers)).writes, ...sendTransfers(transfers, now)];
}
