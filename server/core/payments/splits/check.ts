// Whether a payment or a capture may be split as the platform asks.

import type { Order, Seller, Split } from "../../../../drizzle/schema/index.ts";
import type { Terminal } from "../../merchants/index.ts";
import { sumOf } from "../../money/index.ts";
import { acquirersOpenTo } from "../acquirers/lookup.ts";
import type { AcquiringDeps } from "../deps.ts";
import { findSeller } from "../sellers/store.ts";

/** Why splits are refused. `path` is the field of the request. With no path, it is the merchant's settings that do not allow them. */
export interface SplitFault {
  path?: string;
  message: string;
}

export const NOT_A_PLATFORM =
  "The merchant is not a platform; the operator makes it one in the cabinet, under its Contract";

export const PAID_DIRECT: SplitFault = {
  message: "Splits need money that the operator receives, and this is paid to the merchant's own account at a bank",
};

export const usesOwnAccount = (deps: AcquiringDeps, terminal: Terminal): boolean =>
  acquirersOpenTo(deps, terminal).some(({ owner }) => owner !== undefined);

/** A seller may be named once. */
export function repeatAmong(splits: readonly { sellerId: string }[]): SplitFault | undefined {
  const index = splits.findIndex(
    ({ sellerId }, place) => splits.findIndex((each) => each.sellerId === sellerId) < place,
  );
  return index < 0 ? undefined : { path: `splits[${index}].sellerId`, message: "is in an earlier split too" };
}

function faultOfAmounts(splits: readonly Split[], amountMinor: bigint): SplitFault | undefined {
  const index = splits.findIndex((split) => BigInt(split.commissionMinor) > BigInt(split.amountMinor));
  if (index >= 0) return { path: `splits[${index}].commission`, message: "must not be more than the split's amount" };
  const totalMinor = sumOf(splits, (split) => BigInt(split.amountMinor));
  return totalMinor > amountMinor
    ? { path: "splits", message: `add up to ${totalMinor}, but the amount is ${amountMinor}` }
    : undefined;
}

/** The sellers that the splits name, in their order, or the first fault. It does not ask whose account takes the money. */
export async function checkSplits(
  deps: AcquiringDeps,
  { partyId, merchant }: Terminal,
  { amountMinor, fx }: Pick<Order, "amountMinor" | "fx">,
  splits: readonly Split[],
): Promise<Seller[] | SplitFault> {
  if (!merchant.platform) return { message: NOT_A_PLATFORM };
  if (fx) return { path: "splits", message: `are only for payments in ${merchant.currency}, the platform's currency` };
  const fault = repeatAmong(splits) ?? faultOfAmounts(splits, amountMinor);
  if (fault) return fault;
  const found = await Promise.all(splits.map(({ sellerId }) => findSeller(deps, { partyId, id: sellerId })));
  const index = found.findIndex((seller) => !seller || seller.suspension !== null);
  if (index < 0) return found.flatMap((seller) => seller ?? []);
  return {
    path: `splits[${index}].sellerId`,
    message: found[index] ? "is a seller that is suspended" : "is not one of your sellers",
  };
}
