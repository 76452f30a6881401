import { type SQL, sql } from "drizzle-orm";
import {
  boolean,
  check,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  unique,
  uniqueIndex,
  uuid,
} from "drizzle-orm/pg-core";
import { instant, minorUnits, oneOf } from "./columns.ts";
import type { Consent, MandateTerms } from "./consent.ts";
import type { Conversion } from "./fx.ts";
import type { InstalmentRequest } from "./instalment-terms.ts";
import type { ReceiptContent } from "./receipt-content.ts";
import type { Review, RiskMark } from "./risk-marks.ts";
import type { Split } from "./shares.ts";

export const ORDER_STATES = [
  "open",
  "processing",
  "authorised",
  "paid",
  "verified",
  "failed",
  "expired",
  "cancelled",
] as const;
export const MANDATE_KINDS = ["recurring", "instalment"] as const;
/** Charges that follow from another order. Of the first three together, an order has at most one that has not failed. */
export const LINKED_KINDS = ["resubmission", "reauthorisation", "no-show", "delayed"] as const;

export interface Visitor {
  key: string;
  /** Another visitor was shown the same invoice before them. */
  isShared: boolean;
  contact: Record<"payerName" | "email" | "phone" | "language", string | null>;
}

/** A query must repeat this to use the index `orders_in_review`. */
export const IS_IN_REVIEW: SQL = sql`review ->> 'state' in ('pending', 'cleared')`;

export const orders = pgTable(
  "orders",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    terminalId: integer().notNull(),
    protocol: text().notNull(),
    /** The caller's own id for the order. */
    reference: text().notNull(),
    amountMinor: minorUnits().notNull(),
    currency: text().notNull(),
    /** Set if that is not the merchant's currency. */
    fx: jsonb().$type<Conversion>(),
    intent: text({ enum: ["sale", "hold", "verification", "payout"] }).notNull(),
    /** The one source that the order may be paid from, if the merchant named one. */
    source: text(),
    /** Reserved together with a payout's amount. */
    payoutFeeMinor: minorUnits().notNull(),
    /** For a hold that is captured shipment by shipment: how many there will be. */
    shipments: integer(),
    /** Set when the merchant charges without the payer. */
    chargeKind: text({ enum: [...MANDATE_KINDS, ...LINKED_KINDS] }),
    parentId: uuid(),
    /** The mandate that this order charges, or the one that paying it will create. */
    mandateId: uuid(),
    createsMandate: text({ enum: MANDATE_KINDS }),
    mandateTerms: jsonb().$type<MandateTerms>(),
    /** What its payer has agreed to on the page. The one that is paid goes on to the mandate. */
    consents: jsonb().$type<Record<string, Consent>>(),
    /** Set if the payer may pay by instalments. */
    instalments: jsonb().$type<InstalmentRequest>(),
    /** The instalment plan or the subscription that it pays. A plan's also has its share of that plan's merchant fee. */
    seriesId: uuid(),
    planFeeMinor: minorUnits(),
    linkId: uuid(),
    /** Its sellers' parts. A hold's captures draw on them. */
    splits: jsonb().$type<Split[]>(),
    /** On a payout, the seller whose money it is. On a card check, the one whose card for payouts it stores. */
    sellerId: uuid(),
    /** For a link's order: the key of the visitor who tried it last, and who last tried each of its sources. */
    visitors: jsonb().$type<{ latest: string; bySource: Record<string, Visitor> }>(),
    /** The response code of the latest decline. */
    declineCode: text(),
    /** The payer has one try: the first decline fails the order. */
    declineIsFinal: boolean().notNull().default(false),
    /** What risk rules did to its latest try. */
    risk: jsonb().$type<RiskMark[]>(),
    review: jsonb().$type<Review>(),
    description: text(),
    email: text(),
    /** In international form. */
    phone: text(),
    payerName: text(),
    /** Those of the three above that the payer may not change. */
    lockedFields: jsonb().$type<("name" | "email" | "phone")[]>().notNull(),
    /** Those that hold what a payer typed, and not what the merchant gave. */
    typedFields: jsonb().$type<("name" | "email" | "phone")[]>().notNull(),
    /** The payer's, once they have tried to pay. */
    language: text(),
    /** The link back into the merchant's app, for a source that takes the payer out of it. */
    appUrl: text(),
    userId: text(),
    /** The user's saved card that the page opens on, and whether its offer to remember a new one starts ticked. */
    savedCardId: uuid(),
    savesCard: boolean().notNull().default(false),
    successUrl: text(),
    failureUrl: text(),
    /** For its fiscal receipt. A hold's captures draw on these lines. */
    receipt: jsonb().$type<ReceiptContent>(),
    /** What only the order's protocol understands. */
    details: jsonb().$type<Record<string, string>>().notNull(),
    state: text({ enum: ORDER_STATES }).notNull(),
    createdAt: instant().notNull(),
    changedAt: instant().notNull(),
    expiresAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("orders_reference_once").on(t.partyId, t.reference, t.terminalId, t.protocol),
    check("orders_state", oneOf(t.state, ORDER_STATES)),
    check("orders_amount", sql`${t.amountMinor} >= 0 and (${t.amountMinor} = 0) = (${t.intent} = 'verification')`),
    uniqueIndex("orders_one_successor")
      .on(t.partyId, t.parentId)
      .where(sql`${oneOf(t.chargeKind, ["resubmission", "reauthorisation", "no-show"])} and ${t.state} <> 'failed'`),
    index("orders_by_time").on(t.partyId, t.createdAt, t.id),
    index("orders_by_state").on(t.partyId, t.state, t.createdAt, t.id),
    index("orders_by_parent").on(t.partyId, t.parentId).where(sql`${t.parentId} is not null`),
    index("orders_by_series").on(t.partyId, t.seriesId, t.id).where(sql`${t.seriesId} is not null`),
    index("orders_by_user").on(t.partyId, t.userId, t.id).where(sql`${t.userId} is not null`),
    index("orders_in_review").on(t.partyId, t.id).where(IS_IN_REVIEW),
    index("orders_expiring").on(t.expiresAt).where(sql`${t.state} = 'open'`),
  ],
);

export type Order = typeof orders.$inferSelect;
