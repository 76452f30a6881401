import type { Document, Holding, Order } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { Payment, Refund } from "../payments/schemas.ts";
import type { Share, Split } from "./schemas.ts";

/** Once a hold has been captured, they are the sums of its captures' splits. */
export function presentSplits({ splits }: Order, chain: readonly Document[]): Pick<Payment, "splits"> {
  const captures = chain.filter(({ kind, state }) => kind === "capture" && state === "approved");
  const shares = captures
    .flatMap((capture) => capture.shares ?? [])
    .map((share) => ({ ...share, isHeld: share.heldMinor !== "0" }));
  if (!splits && shares.length === 0) return {};
  const bySeller = new Map<string, Split>();
  for (const { sellerId, amountMinor, commissionMinor, isHeld } of captures.length > 0 ? shares : (splits ?? [])) {
    const { amount = 0, commission = 0, hold = false } = bySeller.get(sellerId) ?? {};
    const sums = { amount: amount + Number(amountMinor), commission: commission + Number(commissionMinor) };
    bySeller.set(sellerId, { sellerId: publicId("sel", sellerId), ...sums, hold: hold || isHeld === true });
  }
  return { splits: [...bySeller.values()] };
}

export function presentRefundSplits({ shares }: Document): Pick<Refund, "splits"> {
  const splits = shares?.map(({ sellerId, amountMinor, netMinor }) => ({
    ...{ sellerId: publicId("sel", sellerId), amount: Number(amountMinor) },
    commission: Number(amountMinor) - Number(netMinor),
  }));
  return splits ? { splits } : {};
}

export const presentShare = (holding: Holding): Share => ({
  sellerId: publicId("sel", holding.sellerId),
  amount: Number(holding.amountMinor),
  commission: Number(holding.commissionMinor),
  amountRefundable: Math.max(0, Number(holding.leftMinor)),
  net: Number(holding.netMinor),
  held: Number(holding.heldMinor),
});
