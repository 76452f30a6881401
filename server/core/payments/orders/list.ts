import { and, between, desc, eq, gte, inArray, lt, ne, type SQL, sql } from "drizzle-orm";
import type { AnyPgColumn } from "drizzle-orm/pg-core";
import { IS_IN_REVIEW, type Order, orders } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import type { Platform } from "../../../platform/platform.ts";

export interface OrderFilter {
  /** Payouts instead of payments. */
  payouts?: boolean;
  states?: Order["state"][];
  /** One, or any of several. */
  protocol?: string | string[];
  terminalId?: number;
  /** One of the pairs that its protocol keeps. No index has these. */
  detail?: { name: string; value: string };
  reference?: string;
  mandateId?: string;
  userId?: string;
  linkId?: string;
  seriesId?: string;
  createdFrom?: Date;
  createdBefore?: Date;
}

export function passesFilter(filter: OrderFilter): SQL | undefined {
  return and(
    (filter.payouts ? eq : ne)(orders.intent, "payout"),
    filter.states && inArray(orders.state, filter.states),
    filter.protocol === undefined ? undefined : inArray(orders.protocol, [filter.protocol].flat()),
    filter.terminalId === undefined ? undefined : eq(orders.terminalId, filter.terminalId),
    filter.detail && eq(sql`${orders.details} ->> ${filter.detail.name}::text`, filter.detail.value),
    ifGiven(orders.reference, filter.reference),
    ifGiven(orders.mandateId, filter.mandateId),
    ifGiven(orders.userId, filter.userId),
    ifGiven(orders.linkId, filter.linkId),
    ifGiven(orders.seriesId, filter.seriesId),
    filter.createdFrom && gte(orders.createdAt, filter.createdFrom),
    filter.createdBefore && lt(orders.createdAt, filter.createdBefore),
  );
}

/** For a query of another table, whose column `orderId` names an order. */
export const isOfOrderThatPasses = (partyId: number, orderId: AnyPgColumn, filter: OrderFilter): SQL =>
  sql`exists (select from ${orders} where ${and(eq(orders.partyId, partyId), eq(orders.id, orderId), passesFilter(filter))})`;

export const listOrders = ({ db }: Platform, page: PageRequest, filter: OrderFilter): Promise<Page<Order>> =>
  pageOf(db, orders, orders.id, page, passesFilter(filter));

/** Those that wait for a person to approve or reject them. */
export const AWAITS_REVIEW: SQL = sql`${IS_IN_REVIEW} and review ->> 'state' = 'pending'`;

export const listReviews = ({ db }: Platform, page: PageRequest): Promise<Page<Order>> =>
  pageOf(db, orders, orders.id, page, AWAITS_REVIEW);

// Orders that must come one after another are numbered in their references. Whoever has seen the last one end may try
// the next number, and the unique key on references lets only one of them have it. No lock is held in between.
const TURN_DIGITS = 9;

export function referenceInTurn(prefix: string, last: Order | undefined): string {
  return prefix + String(Number(last?.reference.slice(prefix.length) ?? 0) + 1).padStart(TURN_DIGITS, "0");
}

/** The latest orders that are numbered under this prefix, newest first. */
export function ordersInTurn(
  { db }: Platform,
  partyId: number,
  protocol: string,
  prefix: string,
  limit: number,
  amountMinor?: bigint,
): Promise<Order[]> {
  const ofAmount = amountMinor === undefined ? undefined : eq(orders.amountMinor, amountMinor);
  const hasPrefix = between(orders.reference, prefix + "0".repeat(TURN_DIGITS), prefix + "9".repeat(TURN_DIGITS));
  return db.orm
    .select()
    .from(orders)
    .where(and(eq(orders.partyId, partyId), hasPrefix, eq(orders.protocol, protocol), ofAmount))
    .orderBy(desc(orders.reference))
    .limit(limit);
}
