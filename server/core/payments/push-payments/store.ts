import { and, eq, ne } from "drizzle-orm";
import { type Invoice, invoices } from "../../../../drizzle/schema/index.ts";
import { findRows } from "../../../platform/db/rows.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";

export const INVOICE_GUARD = "invoice";

export async function findInvoice({ db }: Platform, key: RowKey): Promise<Invoice | undefined> {
  return (await db.orm.select().from(invoices).where(byKey(invoices, key)))[0];
}

/** Newest first. */
export async function invoicesOf({ db }: Platform, { partyId, id }: RowKey): Promise<Invoice[]> {
  return (await findRows(db, invoices, { partyId, orderId: id })).sort((a, b) => (a.id < b.id ? 1 : -1));
}

/** Money counts even after we had given the invoice up, but it counts once. */
export function markPaid(invoice: RowKey): Write {
  return guarded(
    INVOICE_GUARD,
    build
      .update(invoices)
      .set({ state: "paid", dueAt: null })
      .where(and(byKey(invoices, invoice), ne(invoices.state, "paid"))),
  );
}

export async function changeIfOpen({ db }: Platform, invoice: RowKey, change: Partial<Invoice>): Promise<void> {
  await db.orm
    .update(invoices)
    .set(change)
    .where(and(byKey(invoices, invoice), eq(invoices.state, "open")));
}
