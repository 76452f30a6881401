import { findSeller, type Seller } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { named } from "../lookup.ts";
import type { Context } from "../operation.ts";
import { type Failure, invalid } from "../problems.ts";

export const namedSeller = (context: Context<unknown>): Promise<Seller | Failure> =>
  named(context, "sel", (key) => findSeller(context.deps, key));

/** The one that the input's `sellerId` names, if it has that field. */
export async function givenSeller({
  deps,
  terminal: { partyId },
  input,
}: Context<{ sellerId?: string }>): Promise<{ seller?: Seller } | Failure> {
  const id = readPublicId("sel", input.sellerId);
  if (!id) return {};
  const seller = await findSeller(deps, { partyId, id });
  return seller ? { seller } : invalid("sellerId", "is not one of your sellers");
}
