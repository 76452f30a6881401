import type { SellerTransfer } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import { type Transfer, transferTypeOf } from "./schemas.ts";

/** A release moves nothing between the two, and is shown as the amount that the seller may now use. */
export function presentTransfer(transfer: SellerTransfer): Transfer {
  const { kind, orderId, causeId, currency, reference, description, heldMinor } = transfer;
  const [amountMinor, netMinor] =
    kind === "share-release" ? [-heldMinor, -heldMinor] : [transfer.amountMinor, transfer.netMinor];
  const [amount, net] = [Math.abs(Number(amountMinor)), Math.abs(Number(netMinor))];
  const isOfPayout = kind.startsWith("seller-payout");
  return {
    ...{ id: publicId("trf", transfer.id), livemode: !isTestParty(transfer.partyId), type: transferTypeOf(kind) },
    ...{ direction: amountMinor > 0n ? "to_seller" : "from_seller", sellerId: publicId("sel", transfer.sellerId) },
    ...{ amount, commission: amount - net, net, held: Math.abs(Number(heldMinor)), currency },
    paymentId: orderId && !isOfPayout ? publicId("pay", orderId) : null,
    payoutId: orderId && isOfPayout ? publicId("po", orderId) : null,
    reversesId: causeId && kind === "transfer-reversal" ? publicId("trf", causeId) : null,
    ...{ reference, description, createdAt: transfer.createdAt.toISOString() },
  };
}
