import { sql } from "drizzle-orm";
import { index, integer, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** How a bill payment has ended. `cancelled` is credited and then taken back, in whole or in part. */
export const BILL_OUTCOMES = ["credited", "failed", "cancelled"] as const;
export type BillOutcome = (typeof BILL_OUTCOMES)[number];

/** Something that a provider said of a payment which had already ended otherwise. */
export const billContradictions = pgTable(
  "bill_contradictions",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    paymentId: uuid().notNull(),
    /** `processing`: it is at work on a payment that has failed here. */
    said: text({ enum: [...BILL_OUTCOMES, "processing"] }).notNull(),
    heardIn: text({ enum: ["answer", "settlement-file"] }).notNull(),
    createdAt: instant().notNull(),
    /** When the operator corrected the payment, or found that it was right. */
    closedAt: instant(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("bill_contradictions_once").on(t.partyId, t.paymentId, t.said, t.heardIn),
    index("bill_contradictions_open").on(t.createdAt).where(sql`${t.closedAt} is null`),
  ],
);

export type BillContradiction = typeof billContradictions.$inferSelect;

/** The operator's change to how a payment ended. It is the source of ledger entries of its own. */
export const billCorrections = pgTable(
  "bill_corrections",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    paymentId: uuid().notNull(),
    /** The payment's version after it, which puts a payment's corrections in order. */
    version: integer().notNull(),
    was: text({ enum: BILL_OUTCOMES }).notNull(),
    outcome: text({ enum: BILL_OUTCOMES }).notNull(),
    reason: text().notNull(),
    createdAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("bill_corrections_in_order").on(t.partyId, t.paymentId, t.version),
  ],
);

export type BillCorrection = typeof billCorrections.$inferSelect;
