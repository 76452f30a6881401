import { and, eq } from "drizzle-orm";
import { type Order, orders } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { findRow, findRows } from "../../../platform/db/rows.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";
import { closeOrder } from "./close.ts";
import type { OrderDeps } from "./events.ts";

/** An overdue order is expired in the database before anyone is told so. Nodes' clocks cannot then disagree on it. */
async function findAndExpire(deps: OrderDeps, key: Partial<Order> & { partyId: number }): Promise<Order | undefined> {
  const order = await findRow(deps.db, orders, key);
  if (order?.state !== "open" || order.expiresAt > deps.clock.now()) return order;
  await closeOrder(deps, order, "expire");
  return findRow(deps.db, orders, key);
}

export function findOrderAndExpire(deps: OrderDeps, { partyId, id }: RowKey): Promise<Order | undefined> {
  return findAndExpire(deps, { partyId, id });
}

type Naming = { partyId: number; orderId: string };

function found({ partyId, orderId }: Naming, order: Order | undefined): Order {
  if (!order) throw new Error(`party ${partyId} has no order ${orderId}`);
  return order;
}

/** For a row that names its order. One that is overdue may still read as open. */
export const orderOf = async ({ db }: Platform, row: Naming): Promise<Order> =>
  found(row, await findRow(db, orders, { partyId: row.partyId, id: row.orderId }));

export const loadOrderAndExpire = async (deps: OrderDeps, row: Naming): Promise<Order> =>
  found(row, await findOrderAndExpire(deps, { partyId: row.partyId, id: row.orderId }));

export function findByReferenceAndExpire(
  deps: OrderDeps,
  terminal: Terminal,
  protocol: string,
  reference: string,
): Promise<Order | undefined> {
  return findAndExpire(deps, { partyId: terminal.partyId, reference, terminalId: terminal.id, protocol });
}

/** The charges without the payer that name this order as their parent, oldest first. */
export async function ordersFollowing({ db }: OrderDeps, { partyId, id }: RowKey): Promise<Order[]> {
  const found = await findRows(db, orders, { partyId, parentId: id });
  return found.sort((a, b) => a.createdAt.getTime() - b.createdAt.getTime());
}

/** By id, as they are stored: none is expired on the way. */
export async function ordersAmong(
  { db }: Platform,
  partyId: number,
  ids: readonly string[],
): Promise<Map<string, Order>> {
  if (ids.length === 0) return new Map();
  const found = await db.orm
    .select()
    .from(orders)
    .where(and(eq(orders.partyId, partyId), isAnyKeyOf(orders.id, ids)));
  return new Map(found.map((order) => [order.id, order]));
}
