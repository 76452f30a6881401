import { findMandate, type Mandate } from "../../../core/recurring/index.ts";
import type { Context } from "../endpoint.ts";
import { invalid } from "../errors.ts";
import { findShopsOrder, idIn } from "../orders.ts";

export const NOT_SAVED = invalid("payment_method_id", "names no payment method that this shop has saved");

/** A saved payment method is a mandate, under the id of the order in which its payer agreed. It may have ended since. */
export async function findSavedMethod(context: Context, id: string): Promise<Mandate | undefined> {
  const order = await findShopsOrder(context, idIn(id));
  if (!order?.createsMandate || !order.mandateId) return undefined;
  return findMandate(context.deps, { partyId: order.partyId, id: order.mandateId });
}
