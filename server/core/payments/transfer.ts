// Moves money between a platform and one of its sellers, apart from any payment. Whoever gives it must have it available.

import type { SellerTransfer } from "../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../platform/db/contention.ts";
import type { Platform } from "../../platform/platform.ts";
import { FUNDS_GUARD, requireAvailable } from "../ledger/index.ts";
import type { Contract } from "../merchants/index.ts";
import { least, sumOf } from "../money/index.ts";
import { sellersDebt } from "./sellers/debts.ts";
import { changeSeller, loadSeller } from "./sellers/store.ts";
import {
  draftSellerTransfer,
  findSellerTransfer,
  listSellerTransfers,
  reversalsAmong,
  sendTransfers,
} from "./sellers/transfers.ts";
import { fundsOfSeller } from "./sellers/transit.ts";

/** The same id or reference again does nothing, and gets the first transfer. */
type Naming = Pick<SellerTransfer, "id"> & Partial<Pick<SellerTransfer, "reference" | "description">>;

export type TransferRefusal = "insufficient-funds" | "reference-in-use" | "seller-suspended" | "exceeds-remaining";
export type TransferResult =
  { outcome: "created" | "repeated"; transfer: SellerTransfer } | { refusal: TransferRefusal };

interface Asked extends Naming, Pick<SellerTransfer, "sellerId" | "kind" | "causeId"> {
  /** As it was given. */
  amountMinor?: bigint;
  /** What is to move, as things stand. Nothing if that is more than may. */
  amountNow(): Promise<bigint | undefined>;
}

async function earlierResult(platform: Platform, partyId: number, asked: Asked): Promise<TransferResult | undefined> {
  const { id, reference, sellerId, kind, causeId, amountMinor } = asked;
  const transfer = reference
    ? (await listSellerTransfers(platform, { partyId, limit: 1 }, { reference })).rows[0]
    : await findSellerTransfer(platform, { partyId, id });
  if (!transfer) return undefined;
  const isSame = transfer.sellerId === sellerId && transfer.kind === kind && transfer.causeId === causeId;
  return isSame && (amountMinor ?? transfer.amountMinor) === transfer.amountMinor
    ? { outcome: "repeated", transfer }
    : { refusal: "reference-in-use" };
}

function move(platform: Platform, { partyId, currency }: Contract, asked: Asked): Promise<TransferResult> {
  return untilSettled<TransferResult>(async () => {
    // The seller is read first. Its version then guards its balance, and what has been reversed so far.
    const seller = await loadSeller(platform, { partyId, sellerId: asked.sellerId });
    // Its twin may have taken the money meanwhile.
    const refuse = async (refusal: TransferRefusal): Promise<TransferResult> =>
      (await earlierResult(platform, partyId, asked)) ?? { refusal };
    const earlier = await earlierResult(platform, partyId, asked);
    if (earlier) return earlier;
    if (seller.suspension !== null) return { refusal: "seller-suspended" };
    const amountMinor = await asked.amountNow();
    if (!amountMinor) return refuse("exceeds-remaining");
    if (amountMinor < 0n && (await fundsOfSeller(platform, seller, currency)).availableMinor < -amountMinor)
      return refuse("insufficient-funds");
    // What pays off the seller's debt was pledged for just that.
    const repaidMinor = amountMinor > 0n ? least(amountMinor, seller.debtMinor) : 0n;
    const transfer = draftSellerTransfer({ ...asked, partyId, amountMinor, currency, createdAt: platform.clock.now() });
    const result = await platform.db.tryCommit([
      ...(amountMinor > 0n
        ? requireAvailable({ partyId, currency, pledged: sellersDebt(partyId) }, amountMinor - repaidMinor)
        : []),
      changeSeller(seller, { debtMinor: seller.debtMinor - repaidMinor }).changed,
      ...sendTransfers([transfer], transfer.createdAt),
    ]);
    if (result.committed) return { outcome: "created", transfer };
    return result.guard === FUNDS_GUARD ? refuse("insufficient-funds") : LOST_RACE;
  });
}

/** Above zero, the amount goes to the seller. */
export const createTransfer = (
  platform: Platform,
  contract: Contract,
  request: Naming & Pick<SellerTransfer, "sellerId" | "amountMinor">,
): Promise<TransferResult> =>
  move(platform, contract, { ...request, kind: "transfer", causeId: null, amountNow: async () => request.amountMinor });

/** `amountMinor` is above zero whichever way the original went. By default it is all that has not been reversed. */
export function reverseTransfer(
  platform: Platform,
  contract: Contract,
  original: SellerTransfer,
  request: Naming & { amountMinor?: bigint },
): Promise<TransferResult> {
  const sign = original.amountMinor > 0n ? -1n : 1n;
  async function amountNow(): Promise<bigint | undefined> {
    const reversals = await reversalsAmong(platform, original.partyId, [original.id]);
    const leftMinor = -sign * sumOf([original, ...reversals], (each) => each.amountMinor);
    const { amountMinor = leftMinor } = request;
    return amountMinor <= leftMinor ? sign * amountMinor : undefined;
  }
  return move(platform, contract, {
    ...{ ...request, sellerId: original.sellerId, kind: "transfer-reversal", causeId: original.id, amountNow },
    amountMinor: request.amountMinor && sign * request.amountMinor,
  });
}
