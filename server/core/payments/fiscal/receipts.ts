import { and, eq, type SQL } from "drizzle-orm";
import { type FiscalReceipt, fiscalReceipts, type ReceiptContent } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow, insertRow } from "../../../platform/db/rows.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type PartyDeps, type Terminal, terminalOf } from "../../merchants/index.ts";
import type { OnEvent, OrderEvent } from "../orders/index.ts";
import { totalOf } from "./lines.ts";

/** The events in which the payer's money moves. A hold that is given back has these too, but its document has no lines. */
const KINDS: Partial<Record<OrderEvent["type"], FiscalReceipt["kind"]>> = {
  paid: "sale",
  captured: "sale",
  "refund-cancelled": "sale",
  refunded: "refund",
  reduced: "refund",
  cancelled: "refund",
};

export const queueFiscalReceipt: OnEvent = (event) => {
  if (!("order" in event)) return [];
  const { type, order, document } = event;
  const [kind, content] = [KINDS[type], document?.kind === "sale" ? order.receipt : document?.receipt];
  if (!document || !kind || !content || document.tags.receiptAtBank) return [];
  const createdAt = document.completedAt ?? document.createdAt;
  const receipt: FiscalReceipt = {
    ...{ partyId: order.partyId, id: document.id, orderId: order.id, terminalId: order.terminalId },
    ...{ kind, amountMinor: totalOf(content.lines), content, state: "pending", submission: 1 },
    ...{ registration: null, rejection: null, tries: 0, createdAt, dueAt: createdAt },
  };
  return [insertRow(fiscalReceipts, receipt, "fiscal receipt")];
};

export function findReceipt({ db }: Platform, { partyId, id }: RowKey): Promise<FiscalReceipt | undefined> {
  return findRow(db, fiscalReceipts, { partyId, id });
}

export function listReceipts(
  { db }: Platform,
  page: PageRequest,
  { orderId, state }: Partial<Pick<FiscalReceipt, "orderId" | "state">>,
): Promise<Page<FiscalReceipt>> {
  const filter = and(ifGiven(fiscalReceipts.orderId, orderId), ifGiven(fiscalReceipts.state, state));
  return pageOf(db, fiscalReceipts, fiscalReceipts.id, page, filter);
}

/** For a receipt that was worded earlier: the terminal may have another register by now. */
export function fromPresentSeller(content: ReceiptContent, { cashRegister }: Terminal): ReceiptContent {
  return { ...content, seller: cashRegister ?? content.seller };
}

/** Queues a rejected receipt again, under the terminal's present settings. Any other stays as it is. */
export async function resubmitReceipt(deps: PartyDeps, receipt: FiscalReceipt, contact?: string): Promise<void> {
  const { content, submission } = receipt;
  const renewed = {
    ...fromPresentSeller(content, await terminalOf(deps, receipt)),
    contact: contact ?? content.contact,
  };
  const again = { state: "pending", submission: submission + 1, rejection: null, tries: 0 } as const;
  await deps.db.orm
    .update(fiscalReceipts)
    .set({ ...again, content: renewed, dueAt: deps.clock.now() })
    .where(and(isStill(receipt), eq(fiscalReceipts.state, "rejected")));
}

/** The row, unless it has been answered or submitted again since it was read. */
export const isStill = (receipt: FiscalReceipt): SQL | undefined =>
  and(
    byKey(fiscalReceipts, receipt),
    eq(fiscalReceipts.state, receipt.state),
    eq(fiscalReceipts.submission, receipt.submission),
  );
