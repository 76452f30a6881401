import { type Order, orders } from "../../../../drizzle/schema/index.ts";
import type { RowKey } from "../../../platform/ids.ts";
import { findRow, findRows } from "../../../platform/db/rows.ts";
import type { Terminal } from "../../merchants/parties/index.ts";
import { closeOrder } from "./close.ts";
import type { OrderDeps } from "./events.ts";

/** An overdue order is expired in the database before anyone is told so. Nodes' clocks cannot then disagree on it. */
async function findCurrent(deps: OrderDeps, key: Partial<Order> & { partyId: number }): Promise<Order | undefined> {
  const order = await findRow(deps.db, orders, key);
  if (order?.state !== "open" || order.expiresAt > deps.clock.now()) return order;
  await closeOrder(deps, order, "expire");
  return findRow(deps.db, orders, key);
}

export function findOrder(deps: OrderDeps, { partyId, id }: RowKey): Promise<Order | undefined> {
  return findCurrent(deps, { partyId, id });
}

/** For a row that names its order. */
export async function orderOf(
  deps: OrderDeps,
  { partyId, orderId }: { partyId: number; orderId: string },
): Promise<Order> {
  const order = await findOrder(deps, { partyId, id: orderId });
  if (!order) throw new Error(`party ${partyId} has no order ${orderId}`);
  return order;
}

export function findOrderByReference(
  deps: OrderDeps,
  terminal: Terminal,
  protocol: string,
  reference: string,
): Promise<Order | undefined> {
  return findCurrent(deps, { partyId: terminal.partyId, reference, terminalId: terminal.id, protocol });
}

/** The charges without the payer that name this order as their parent, oldest first. */
export async function ordersFollowing({ db }: OrderDeps, { partyId, id }: RowKey): Promise<Order[]> {
  const found = await findRows(db, orders, { partyId, parentId: id });
  return found.sort((a, b) => a.createdAt.getTime() - b.createdAt.getTime());
}
