// Where each seller stands in one payment. Nothing is stored for it: it is the sum of the payment's transfers.

import type { SellerTransfer } from "../../../../drizzle/schema/index.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { sumOf } from "../../money/index.ts";

export interface Holding {
  sellerId: string;
  /** What was charged for the seller, and the platform's commission on that. */
  amountMinor: bigint;
  commissionMinor: bigint;
  /** The parts of those two that have not gone back to the payer. */
  leftMinor: bigint;
  commissionLeftMinor: bigint;
  /** What the seller has from the payment by now, and three parts of that. */
  netMinor: bigint;
  heldMinor: bigint;
  awaitingMinor: bigint;
  reserveMinor: bigint;
}

type Amount = Extract<keyof SellerTransfer, `${string}Minor`>;

/** In the order in which the sellers were first paid. */
export function holdingsOf(transfers: readonly SellerTransfer[]): Holding[] {
  return [...groupBy(transfers, ({ sellerId }) => sellerId)].map(([sellerId, all]) => {
    const sum = (field: Amount, own: readonly SellerTransfer[] = all): bigint => sumOf(own, (each) => each[field]);
    const charged = all.filter(({ kind }) => kind === "share");

    return {
      ...{ sellerId, amountMinor: sum("amountMinor", charged), commissionMinor: sum("commissionMinor", charged) },
      ...{ leftMinor: sum("amountMinor"), commissionLeftMinor: sum("commissionMinor") },
      ...{ netMinor: sum("netMinor"), heldMinor: sum("heldMinor") },
      ...{ awaitingMinor: sum("awaitingMinor"), reserveMinor: sum("reserveMinor") },
    };
  });
}
