import { holdingsOf, type Order, sellersAmong, transfersOfOrder } from "../../core/payments/index.ts";
import { publicId } from "../../platform/ids.ts";
import { presentShare } from "../v1/splits/present.ts";
import type { Division } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";

/** A payout to a seller's card has a transfer too, but no shares. */
export async function divisionOf(deps: CabinetDeps, order: Order): Promise<Division> {
  const holdings = order.intent === "payout" ? [] : holdingsOf(await transfersOfOrder(deps, order));
  const splits = order.splits ?? [];
  const sellers = await sellersAmong(
    deps,
    order.partyId,
    [...holdings, ...splits].map(({ sellerId }) => sellerId),
  );
  const planned = splits.map(({ sellerId, amountMinor, commissionMinor, isHeld = false }) => {
    const charged = holdings.find((holding) => holding.sellerId === sellerId);
    return {
      ...{ sellerId: publicId("sel", sellerId), sellerName: sellers.get(sellerId)?.name, hold: isHeld },
      amount: Number(amountMinor) - Number(charged?.amountMinor ?? 0),
      commission: Math.max(0, Number(commissionMinor) - Number(charged?.commissionMinor ?? 0)),
    };
  });
  return {
    shares: holdings.map((holding) => ({ ...presentShare(holding), sellerName: sellers.get(holding.sellerId)?.name })),
    planned: planned.filter(({ amount }) => amount > 0),
  };
}
