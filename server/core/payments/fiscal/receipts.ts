import { and, eq, gte, lt, type SQL } from "drizzle-orm";
import { type FiscalReceipt, fiscalReceipts } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow } from "../../../platform/db/rows.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { isOfOrderThatPasses, type OrderFilter } from "../orders/list.ts";

export function findReceipt({ db }: Platform, { partyId, id }: RowKey): Promise<FiscalReceipt | undefined> {
  return findRow(db, fiscalReceipts, { partyId, id });
}

interface ReceiptFilter extends Partial<Pick<FiscalReceipt, "orderId" | "state">> {
  createdFrom?: Date;
  createdBefore?: Date;
  ofOrders?: OrderFilter;
}

export function listReceipts(
  { db }: Platform,
  page: PageRequest,
  { orderId, state, createdFrom, createdBefore, ofOrders }: ReceiptFilter,
): Promise<Page<FiscalReceipt>> {
  const filter = and(
    ifGiven(fiscalReceipts.orderId, orderId),
    ifGiven(fiscalReceipts.state, state),
    createdFrom && gte(fiscalReceipts.createdAt, createdFrom),
    createdBefore && lt(fiscalReceipts.createdAt, createdBefore),
    ofOrders && isOfOrderThatPasses(page.partyId, fiscalReceipts.orderId, ofOrders),
  );
  return pageOf(db, fiscalReceipts, fiscalReceipts.id, page, filter);
}

/** The row, unless it has been answered or begun afresh since it was read. */
export const isStill = (receipt: FiscalReceipt): SQL | undefined =>
  and(
    byKey(fiscalReceipts, receipt),
    eq(fiscalReceipts.state, receipt.state),
    eq(fiscalReceipts.submission, receipt.submission),
    eq(fiscalReceipts.round, receipt.round),
  );
