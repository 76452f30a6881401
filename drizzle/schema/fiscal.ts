import { sql } from "drizzle-orm";
import { check, index, integer, jsonb, pgTable, primaryKey, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { instant, minorUnits, oneOf } from "./columns.ts";
import type { ReceiptContent } from "./receipt-content.ts";

/** What the register's fiscal drive made of a receipt. */
export interface Registration {
  driveNumber: string;
  documentNumber: number;
  sign: string;
  /** By the register's clock, with its offset. */
  registeredAt: string;
  url: string | null;
}

/** `with-bank` is a closing receipt that a bank has taken for its own register, and of which it tells us no more. */
export const RECEIPT_STATES = ["pending", "registered", "rejected", "with-bank"] as const;

/**
 * Money that moved; goods handed over for a prepayment; goods sold or returned on credit with no money; an error put right;
 * money whose lines the shop gave only after it had moved.
 */
export const RECEIPT_PURPOSES = ["payment", "closing", "credit", "correction", "late"] as const;

/** It commits with whatever it is for, and is sent until it is answered. */
export const fiscalReceipts = pgTable(
  "fiscal_receipts",
  {
    partyId: integer().notNull(),
    /** For money that moved, its document's id, so that no movement has two. */
    id: uuid().notNull(),
    orderId: uuid().notNull(),
    terminalId: integer().notNull(),
    kind: text({ enum: ["sale", "refund"] }).notNull(),
    purpose: text({ enum: RECEIPT_PURPOSES }).notNull().default("payment"),
    /** The wrong receipt that this one reverses or replaces. */
    correctsId: uuid(),
    amountMinor: minorUnits().notNull(),
    content: jsonb().$type<ReceiptContent>().notNull(),
    state: text({ enum: RECEIPT_STATES }).notNull(),
    /** It goes up when a rejected receipt is submitted again, and is part of the id that an adapter sees. */
    submission: integer().notNull(),
    /** It goes up only when a service that had taken the receipt has failed it, so any other repeat keeps its id there. */
    round: integer().notNull().default(1),
    /** The service that has this round, or may have. It is stored before the call. */
    link: text(),
    /** The service's id for this round. */
    ticket: text(),
    /** Why the last try got nowhere. */
    delay: text(),
    registration: jsonb().$type<Registration>(),
    rejection: text(),
    tries: integer().notNull(),
    createdAt: instant().notNull(),
    dueAt: instant(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    check("fiscal_receipts_state", oneOf(t.state, RECEIPT_STATES)),
    check("fiscal_receipts_pending_is_due", sql`(${t.state} = 'pending') = (${t.dueAt} is not null)`),
    check("fiscal_receipts_registered", sql`(${t.state} = 'registered') = (${t.registration} is not null)`),
    index("fiscal_receipts_by_order").on(t.partyId, t.orderId),
    uniqueIndex("fiscal_receipts_corrected_once")
      .on(t.partyId, t.correctsId, t.kind)
      .where(sql`${t.correctsId} is not null`),
    index("fiscal_receipts_due").on(t.dueAt).where(sql`${t.dueAt} is not null`),
  ],
);

export type FiscalReceipt = typeof fiscalReceipts.$inferSelect;

/** For each payment that has had prepaid lines: how much of them is neither closed nor refunded. */
export const prepayments = pgTable(
  "prepayments",
  {
    partyId: integer().notNull(),
    /** Its order's. */
    id: uuid().notNull(),
    openMinor: minorUnits().notNull(),
    createdAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    index("prepayments_open").on(t.partyId, t.id).where(sql`${t.openMinor} > 0`),
  ],
);

export type Prepayment = typeof prepayments.$inferSelect;

/** Whose turn it is to ask a register for a result. All nodes share it, so together they keep to the service's rate. */
export const registerTurns = pgTable("register_turns", {
  /** The service, and its name for the register. */
  register: text().primaryKey(),
  nextAt: instant().notNull(),
  /** When the last of those who were told to come back later will do so. */
  queueEndsAt: instant().notNull(),
});
