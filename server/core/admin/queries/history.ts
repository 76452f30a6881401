import { and, desc, eq, inArray, lt, or } from "drizzle-orm";
import {
  type Attempt,
  attempts,
  disputeDocuments,
  disputes,
  type Invoice,
  invoices,
  ledgerEntries,
} from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { cutPage, type Page, type PageRequest } from "../../../platform/db/paging.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { listNotifications, type Notification } from "../../events/index.ts";
import { type Document, documentsOf } from "../../payments/index.ts";

export type LedgerEntry = typeof ledgerEntries.$inferSelect;

export interface OrderHistory {
  attempts: Attempt[];
  invoices: Invoice[];
  documents: Document[];
  entries: LedgerEntry[];
  notifications: Notification[];
}

export function entriesFrom({ db }: Platform, partyId: number, sourceIds: string[]): Promise<LedgerEntry[]> {
  const isFrom = isAnyOf(ledgerEntries.sourceId, sourceIds);
  return db.orm
    .select()
    .from(ledgerEntries)
    .where(and(eq(ledgerEntries.partyId, partyId), isFrom))
    .then((rows) => rows.sort((a, b) => Number(a.position - b.position)));
}

/** Everything that is stored about one order. */
export async function historyOf(platform: Platform, order: RowKey): Promise<OrderHistory> {
  const [{ orm }, { partyId, id }] = [platform.db, order];
  const ofOrder = (table: typeof attempts | typeof invoices | typeof disputes) =>
    and(eq(table.partyId, partyId), eq(table.orderId, id));
  const [tried, lodged, documents, told, financial] = await Promise.all([
    orm.select().from(attempts).where(ofOrder(attempts)),
    orm.select().from(invoices).where(ofOrder(invoices)),
    documentsOf(platform, order),
    listNotifications(platform, { partyId, limit: 200 }, { orderId: id }),
    orm
      .select({ id: disputeDocuments.id })
      .from(disputes)
      .innerJoin(
        disputeDocuments,
        and(eq(disputeDocuments.partyId, partyId), eq(disputeDocuments.disputeId, disputes.id)),
      )
      .where(ofOrder(disputes)),
  ]);
  const entries = await entriesFrom(
    platform,
    partyId,
    [order, ...documents, ...financial].map((source) => source.id),
  );
  return { attempts: tried, invoices: lodged, documents, entries, notifications: told.rows };
}

/** The entries that touch the accounts, newest first. The cursor is a position. */
export async function movementsOn(
  { db }: Platform,
  { partyId, limit, cursor }: PageRequest,
  accounts: string[],
): Promise<Page<LedgerEntry>> {
  const { debit, credit, position } = ledgerEntries;
  const isBefore = cursor ? lt(position, BigInt(cursor)) : undefined;
  const found = await db.orm
    .select()
    .from(ledgerEntries)
    .where(and(eq(ledgerEntries.partyId, partyId), isBefore, or(inArray(debit, accounts), inArray(credit, accounts))))
    .orderBy(desc(position))
    .limit(limit + 1);
  return cutPage(found, limit, (last) => last.position);
}
