import { storedIdOf } from "../../core/payments/index.ts";
import type { VsePlatezhiMerchantDeps } from "./deps.ts";

/** A request's fields, with the merchant's own ids in the form that they are stored in. */
export async function withStoredIds<Fields>(
  deps: VsePlatezhiMerchantDeps,
  partyId: number,
  fields: Fields,
): Promise<Fields> {
  const { orderId, userid } = fields as { orderId?: string; userid?: string };
  return {
    ...fields,
    ...(orderId && { orderId: await storedIdOf(deps, partyId, "reference", orderId) }),
    ...(userid && { userid: await storedIdOf(deps, partyId, "userId", userid) }),
  };
}
