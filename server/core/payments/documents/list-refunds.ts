import { and, eq, gte, inArray, lt, not, type SQL, sql } from "drizzle-orm";
import { type Document, documents, IS_LATER_MESSAGE, IS_REFUND } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { isOfOrderThatPasses, type OrderFilter } from "../orders/list.ts";
import { REFUND_STATUSES, type Refund, refundsIn } from "./refunds.ts";
import { chainsOf, findDocument } from "./store.ts";

export interface RefundFilter {
  orderId?: string;
  reference?: string;
  status?: Refund["status"];
  createdFrom?: Date;
  createdBefore?: Date;
}

/** What `refundsIn` makes of a refund's reversals, in SQL. */
const isCancelled = (partyId: number): SQL => sql`exists (
  select from documents as reversal
  where reversal.party_id = ${partyId} and reversal.order_id = documents.order_id
    and reversal.original_id = documents.id and reversal.kind = 'reversal' and reversal.tags ->> 'AUTO' is null
    and (reversal.state = 'approved'
      or (reversal.state = 'pending' and reversal.link is not null and reversal.tags ->> 'awaitsHost' is null))
  offset 0)`;

function hasStatus(partyId: number, status: Refund["status"]): SQL | undefined {
  if (status === "cancelled") return isCancelled(partyId);
  const states = (Object.keys(REFUND_STATUSES) as Document["state"][]).filter(
    (state) => REFUND_STATUSES[state] === status,
  );
  return and(inArray(documents.state, states), not(isCancelled(partyId)));
}

/** A refund's status depends on the documents that follow it. A document that is no refund is left out. */
async function asRefunds(platform: Platform, partyId: number, found: readonly Document[]): Promise<Refund[]> {
  const orderIds = found.map(({ orderId }) => orderId);
  const refunds = [...(await chainsOf(platform, partyId, orderIds)).values()].flatMap(refundsIn);
  return found.flatMap(({ id }) => refunds.find(({ document }) => document.id === id) ?? []);
}

export async function findRefund(platform: Platform, key: RowKey): Promise<Refund | undefined> {
  const document = await findDocument(platform, key);
  return document && (await asRefunds(platform, key.partyId, [document]))[0];
}

/** Newest first, whichever protocol made them. */
export async function listRefunds(platform: Platform, page: PageRequest, filter: RefundFilter): Promise<Page<Refund>> {
  const { orderId, reference, status, createdFrom, createdBefore } = filter;
  const where = and(
    IS_REFUND,
    ifGiven(documents.orderId, orderId),
    reference === undefined ? undefined : eq(sql`${documents.annotation} ->> 'reference'`, reference),
    reference === undefined ? undefined : sql`${documents.annotation} is not null`,
    status && hasStatus(page.partyId, status),
    createdFrom && gte(documents.createdAt, createdFrom),
    createdBefore && lt(documents.createdAt, createdBefore),
  );
  const { rows, next } = await pageOf(platform.db, documents, documents.id, page, where);
  return { rows: await asRefunds(platform, page.partyId, rows), next };
}

/** For a protocol that has one word for both. Newest first, whatever became of them and whatever a reversal undid. */
export function listRefundsAndReversals(
  { db }: Platform,
  page: PageRequest,
  { orderId, createdFrom, createdBefore }: Pick<RefundFilter, "orderId" | "createdFrom" | "createdBefore">,
  ofOrders: OrderFilter,
): Promise<Page<Document>> {
  const where = and(
    IS_LATER_MESSAGE,
    inArray(documents.kind, ["refund", "reversal"]),
    ifGiven(documents.orderId, orderId),
    createdFrom && gte(documents.createdAt, createdFrom),
    createdBefore && lt(documents.createdAt, createdBefore),
    isOfOrderThatPasses(page.partyId, documents.orderId, ofOrders),
  );
  return pageOf(db, documents, documents.id, page, where);
}
