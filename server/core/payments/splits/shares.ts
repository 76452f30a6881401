// The arithmetic of shares: what a charge gives each seller, and what money that goes back takes from each.

import type { Document, SellerTransfer, Share, Split } from "../../../../drizzle/schema/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { apportion, divideHalfUp, greatest, least, scaled, sumOf } from "../../money/index.ts";
import { draftSellerTransfer } from "../sellers/transfers.ts";
import type { Holding } from "./holdings.ts";

/** What a platform asks to take back from one seller. */
export interface Take {
  sellerId: string;
  amountMinor: bigint;
  /** The seller then gives back the whole amount, and the platform none of it. */
  keepsCommission?: boolean;
}

export const totalOfShares = (shares: readonly Share[] | null, part: "amountMinor" | "netMinor"): bigint =>
  sumOf(shares ?? [], (share) => BigInt(share[part]));

/** What a product keeps back of takings. The reserve is a share of `baseMinor`, and whatever is left waits for enrolment. */
export function keptBack(
  terms: Contract["terms"],
  baseMinor: bigint,
  netMinor: bigint,
): Pick<Document, "awaitingMinor" | "reserveMinor"> {
  if (netMinor <= 0n) return { awaitingMinor: 0n, reserveMinor: 0n };
  const reserveMinor = least(divideHalfUp(baseMinor * scaled(terms.reserve?.percent ?? "0"), scaled("100")), netMinor);
  return { reserveMinor, awaitingMinor: terms.enrolmentDays > 0 ? netMinor - reserveMinor : 0n };
}

function shareOf(sellerId: string, amounts: Record<Exclude<keyof Share, "sellerId">, bigint>): Share {
  const { amountMinor, commissionMinor, netMinor, heldMinor, awaitingMinor, reserveMinor } = amounts;
  return {
    ...{ sellerId, amountMinor: `${amountMinor}`, commissionMinor: `${commissionMinor}`, netMinor: `${netMinor}` },
    ...{ heldMinor: `${heldMinor}`, awaitingMinor: `${awaitingMinor}`, reserveMinor: `${reserveMinor}` },
  };
}

/** A held share meets the reserve and the wait only when it is released. */
export function shareOfCharge(terms: Contract["terms"], split: Split): Share {
  const [amountMinor, commissionMinor] = [BigInt(split.amountMinor), BigInt(split.commissionMinor)];
  const netMinor = amountMinor - commissionMinor;
  const [heldMinor, freeMinor] = split.isHeld ? [netMinor, 0n] : [0n, netMinor];
  return shareOf(split.sellerId, {
    amountMinor,
    commissionMinor,
    netMinor,
    heldMinor,
    ...keptBack(terms, freeMinor, freeMinor),
  });
}

type Stake = Pick<Holding, "sellerId" | "amountMinor" | "commissionMinor" | "leftMinor" | "commissionLeftMinor">;

/**
 * The commission within a part of what is left of a share. It is rounded on the running total, so however many parts there are,
 * they add up to the commission exactly. Neither the commission nor the seller's part is ever overdrawn on the way.
 */
export function commissionIn(
  partMinor: bigint,
  { amountMinor, commissionMinor, leftMinor, commissionLeftMinor }: Stake,
): bigint {
  const dueMinor = divideHalfUp(commissionMinor * (amountMinor - leftMinor + partMinor), amountMinor);
  const [leastMinor, mostMinor] = [
    partMinor - (leftMinor - commissionLeftMinor),
    least(partMinor, commissionLeftMinor),
  ];
  return greatest(0n, least(greatest(dueMinor - (commissionMinor - commissionLeftMinor), leastMinor), mostMinor));
}

/** What of `wholeMinor` is no seller's. */
export const platformsPartOf = (wholeMinor: bigint, stakes: readonly Stake[]): bigint =>
  greatest(0n, wholeMinor - sumOf(stakes, ({ leftMinor }) => greatest(0n, leftMinor)));

/** Divides an amount among the sellers and the platform, in proportion to what each has left of `wholeMinor`. Any excess is the platform's. */
export function inProportion(amountMinor: bigint, wholeMinor: bigint, stakes: readonly Stake[]): Take[] {
  const weights = [...stakes.map(({ leftMinor }) => greatest(0n, leftMinor)), platformsPartOf(wholeMinor, stakes)];
  const parts = apportion(
    least(
      amountMinor,
      sumOf(weights, (weight) => weight),
    ),
    weights,
  );
  return stakes.flatMap(({ sellerId }, index) => (parts[index] ? { sellerId, amountMinor: parts[index] } : []));
}

function shareOfReturn({ amountMinor, keepsCommission }: Take, holding: Holding, freesKeptBack: boolean): Share {
  const commissionMinor = commissionIn(amountMinor, holding);
  const netMinor = keepsCommission ? amountMinor : amountMinor - commissionMinor;
  const heldMinor = least(netMinor, greatest(0n, holding.heldMinor));
  const ownMinor = holding.netMinor - holding.heldMinor;
  const freed = (keptMinor: bigint): bigint =>
    freesKeptBack && ownMinor > 0n ? divideHalfUp(keptMinor * least(netMinor - heldMinor, ownMinor), ownMinor) : 0n;
  const kept = { awaitingMinor: freed(holding.awaitingMinor), reserveMinor: freed(holding.reserveMinor) };
  return shareOf(holding.sellerId, { amountMinor, commissionMinor, netMinor, heldMinor, ...kept });
}

/** What is held goes back first. With `freesKeptBack`, the reserve and the wait end for the part that goes back. */
export function sharesOfReturn(
  takes: readonly Take[],
  holdings: readonly Holding[],
  freesKeptBack = false,
): Share[] | null {
  const shares = takes.flatMap((take) =>
    holdings.flatMap((holding) =>
      holding.sellerId === take.sellerId ? shareOfReturn(take, holding, freesKeptBack) : [],
    ),
  );
  return shares.length > 0 ? shares : null;
}

export type Cause = Pick<SellerTransfer, "partyId" | "orderId" | "causeId" | "currency" | "createdAt">;

/** `sign` is 1n for money that goes to the sellers, and -1n for money that is taken from them. */
export function transfersOfShares(
  shares: readonly Share[] | null,
  sign: bigint,
  cause: Cause & Pick<SellerTransfer, "kind">,
): SellerTransfer[] {
  return (shares ?? []).map((share) =>
    draftSellerTransfer({
      ...cause,
      sellerId: share.sellerId,
      amountMinor: sign * BigInt(share.amountMinor),
      commissionMinor: sign * BigInt(share.commissionMinor),
      netMinor: sign * BigInt(share.netMinor),
      heldMinor: sign * BigInt(share.heldMinor),
      awaitingMinor: sign * BigInt(share.awaitingMinor),
      reserveMinor: sign * BigInt(share.reserveMinor),
    }),
  );
}

/** What a capture that names no splits gives each seller: its proportion of what the earlier ones have left of the order's splits. */
export function splitsOfCapture(
  planned: readonly Split[],
  earlier: readonly Share[],
  amountMinor: bigint,
  uncapturedMinor: bigint,
): Split[] {
  const stakes = planned.map((split) => {
    const taken = earlier.filter(({ sellerId }) => sellerId === split.sellerId);
    const [amountMinor, commissionMinor] = [BigInt(split.amountMinor), BigInt(split.commissionMinor)];
    return {
      ...{ sellerId: split.sellerId, amountMinor, commissionMinor, isHeld: split.isHeld },
      leftMinor: amountMinor - totalOfShares(taken, "amountMinor"),
      commissionLeftMinor: commissionMinor - sumOf(taken, (share) => BigInt(share.commissionMinor)),
    };
  });
  const parts = new Map(
    inProportion(amountMinor, uncapturedMinor, stakes).map((take) => [take.sellerId, take.amountMinor]),
  );
  return stakes.flatMap(({ isHeld, ...stake }) => {
    const partMinor = parts.get(stake.sellerId);
    if (!partMinor) return [];
    const amounts = { amountMinor: `${partMinor}`, commissionMinor: `${commissionIn(partMinor, stake)}` };
    return { sellerId: stake.sellerId, ...amounts, ...(isHeld && { isHeld }) };
  });
}
