import { type Document, documentsOf, findDocument, type Order } from "../../../core/payments/index.ts";
import type { Context } from "../endpoint.ts";
import { findShopsOrder } from "../orders.ts";
import { refundsAmong } from "./present.ts";

export async function findRefund(
  context: Context,
  id: string | undefined,
): Promise<{ refund: Document; order: Order } | undefined> {
  const { deps, terminal } = context;
  const document = id === undefined ? undefined : await findDocument(deps, { partyId: terminal.partyId, id });
  const order = await findShopsOrder(context, document?.orderId);
  const refund = order && refundsAmong(await documentsOf(deps, order)).find((each) => each.id === id);
  return order && refund && { refund, order };
}
