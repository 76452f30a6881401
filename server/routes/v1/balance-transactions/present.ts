import { createHash } from "node:crypto";
import type { BalanceTransaction as Line } from "../../../core/finance/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { BalanceTransaction } from "./schemas.ts";

const idOrNull = (prefix: string, id: string | undefined): string | null => (id ? publicId(prefix, id) : null);

export function presentBalanceTransaction(line: Line): BalanceTransaction {
  const { sourceId, kind, type, amountMinor, feeMinor, currency } = line;
  return {
    id: publicId("btx", createHash("sha256").update(`${sourceId} ${kind}`).digest("hex").slice(0, 32)),
    type,
    ...{ amount: Number(amountMinor), fee: Number(feeMinor), net: Number(amountMinor - feeMinor), currency },
    paymentId: idOrNull("pay", line.paymentId),
    refundId: idOrNull("rfd", line.refundId),
    disputeId: idOrNull("dsp", line.disputeId),
    payoutId: idOrNull("bpo", line.bankPayoutId) ?? idOrNull("po", line.cardPayoutId),
    ...(line.sellerId &&
      line.transferId && { sellerId: publicId("sel", line.sellerId), transferId: publicId("trf", line.transferId) }),
    createdAt: line.postedAt.toISOString(),
  };
}
