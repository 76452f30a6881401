import { type SQL, sql } from "drizzle-orm";
import {
  bigint,
  check,
  foreignKey,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
  uuid,
} from "drizzle-orm/pg-core";
import { instant, minorUnits, oneOf } from "./columns.ts";
import type { Conversion } from "./fx.ts";
import { orders } from "./orders.ts";
import type { ReceiptContent } from "./receipt-content.ts";
import type { RiskMark } from "./risk-marks.ts";
import type { RouteRecord } from "./route-record.ts";
import { CARD_TYPES } from "./routing.ts";
import type { Share } from "./shares.ts";

/** An order has at most one of these that is not known to have failed. */
export const FIRST_AUTHORISATION_KINDS = ["sale", "preauthorisation", "verification", "payout"] as const;
/** A `stray` is pushed money that its order could not take. A `return` sends that back, or what a host would not reverse. */
export const DOCUMENT_KINDS = [
  ...FIRST_AUTHORISATION_KINDS,
  "increment",
  "capture",
  "reversal",
  "refund",
  "stray",
  "return",
] as const;
/** `unknown` waits for something definite. It is `reversed` once the issuer has acknowledged its automatic reversal. */
export const DOCUMENT_STATES = ["pending", "approved", "declined", "unknown", "reversed"] as const;

/** Why the operator must look at a document. */
export const CONCERNS = ["reversal-refused", "answer-changed"] as const;

/** A document's flags, under the Way4 acquiring module's names where it has them. */
export interface Tags {
  PREAUTH?: "Y";
  /** A reversal that we made ourselves, because its original went unanswered. */
  AUTO?: "-";
  /** Why the merchant charged without the payer. */
  MRC?: "1900" | "1901" | "1902" | "1903" | "1904";
  /** The first (F) or a later payment of a recurring (S) or instalment (I) series, or one with no schedule (U). */
  RPI?: "FS" | "S" | "FI" | "I" | "U";
  /** A charge on a mandate that the payer asked for just now, though not on our page. */
  byPayer?: true;
  FIR?: "Y";
  /** On a payment of an instalment plan: the part of its fee that is the plan's and not the tariff's, in minor units. */
  planFee?: string;
  /** On a hold for shipments: how many captures are expected. */
  CLR_RM_COUNT?: string;
  savedCard?: "new" | "used";
  /** An agent's kiosk took the card, so there may be no CVC. */
  atKiosk?: true;
  finalCapture?: true;
  /** A reversal that frees a hold whose time has run out. */
  holdExpired?: true;
  /** The rule of the deal that declined it. */
  refusal?: string;
  /** A capture, or the reversal of a refund, that counts only once approved. Release 0.1 counted those at once. */
  awaitsHost?: true;
  /** On an advice: how many of its tries are known to have changed nothing, and how many of those were "not found". */
  harmlessTries?: number;
  notFound?: number;
  /** An automatic reversal that is being repeated although the host once accepted it. */
  wasAccepted?: true;
  /** A reversal that frees the hold of a capture that the host refused. */
  afterRefusal?: true;
  /** The response code of an approval that came after we had given up on the request, or after a decline. */
  lateApproval?: string;
  /** It had failed, and then turned out to be approved. */
  corrected?: true;
  /** What gave it its result, if not the host's answer. */
  decidedBy?: "settlement" | "operator";
  /** A refund that was made in the bank's own cabinet, and that the operator has booked. */
  madeAtBank?: true;
  /** The host keeps this money of the payer's although we do not, so a `return` is owed. */
  owesReturn?: true;
  /** On a card's `return`: the document that owes it. */
  owedBy?: string;
  /** It goes on a link that does not know the id of the transaction that the payer began. */
  withoutFirstId?: true;
  /** A charge on a mandate whose last charge the issuer declined. */
  afterDecline?: true;
  /** What risk rules did to it. */
  risk?: RiskMark[];
  /** The bank's own code for a decline, where that is not the response code. */
  bankCode?: string;
  /** The payer did not pass the 3-D Secure that the bank ran. */
  failedAuthentication?: true;
  /** The bank registers the fiscal receipts of this payment, so our register does not. */
  receiptAtBank?: true;
  /** When it last left for a bank that keeps each payment as one record. An operation without this waits for its turn. */
  sentAt?: string;
}

/** What a merchant has said about a refund. */
export interface Annotation {
  /** Its own id, which no other refund of the payment has. */
  reference?: string;
  description?: string;
  metadata?: Record<string, string>;
  /** It was for all that was left, so a repeat need not give the amount. */
  tookAll?: true;
}

/** A query must repeat these to use `documents_refunds`, `documents_declined` and `documents_later_by_rrn`. */
export const IS_REFUND: SQL = sql`kind = 'refund' and tags ->> 'refusal' is null`;
export const IS_DECLINED_TRY: SQL = sql`kind in ('sale', 'preauthorisation', 'verification') and state in ('declined', 'reversed')`;
export const IS_LATER_MESSAGE: SQL = sql`kind not in ('sale', 'preauthorisation', 'verification', 'payout')`;

/** It went to another acquirer because one was failing. A query must repeat this to use the index `documents_rerouted`. */
export const IS_REROUTED: SQL = sql`route -> 'insteadOf' is not null`;

/** A query must repeat this to use the index `documents_in_doubt`. */
export const MAY_BE_IN_DOUBT: SQL = sql`link is not null and (tags ->> 'decidedBy' is not null or (state <> 'approved'
  and (state <> 'pending' or kind not in ('sale', 'preauthorisation', 'verification'))))`;

/** One acquiring message and its result. It is written before the message is sent. */
export const documents = pgTable(
  "documents",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    /** The transaction number that merchants see. */
    number: bigint({ mode: "bigint" }).notNull(),
    orderId: uuid().notNull(),
    terminalId: integer().notNull(),
    /** The document of the same deal that this one continues. */
    originalId: uuid(),
    /** For a merchant-initiated one: the transaction that the payer began, and the issuer's id for it. */
    firstId: uuid(),
    firstReference: text(),
    kind: text({ enum: DOCUMENT_KINDS }).notNull(),
    state: text({ enum: DOCUMENT_STATES }).notNull(),
    tags: jsonb().$type<Tags>().notNull(),
    /** What moves on the card. `payerFeeMinor` is the part of it that is a fee added for the payer. */
    amountMinor: minorUnits().notNull(),
    payerFeeMinor: minorUnits().notNull(),
    /** On a partial reversal: how much of the original still stands. */
    standingMinor: minorUnits(),
    currency: text().notNull(),
    /** What we earn, or on a reversal give back. */
    feeMinor: minorUnits().notNull(),
    /** Its order's, if that is in another currency than the merchant's. */
    fx: jsonb().$type<Conversion>(),
    /** In the merchant's currency: what waits for enrolment and what goes into the reserve, or on a reversal comes out. */
    awaitingMinor: minorUnits().notNull().default(sql`0`),
    reserveMinor: minorUnits().notNull().default(sql`0`),
    tariffCode: text(),
    tariffVersion: integer(),
    /** A card has the next two. Any other source has an empty mask, and is its own scheme. What was paid at a bank has an invoice. */
    source: text().notNull(),
    cardId: uuid(),
    cardMask: text().notNull(),
    /** On a first authorisation: what the BIN table said of its card at the time. */
    cardCountry: text(),
    cardIssuer: text(),
    cardType: text({ enum: CARD_TYPES }),
    invoiceId: uuid(),
    scheme: text().notNull(),
    eci: text(),
    /** The ids as sent, so that a reversal still matches after the terminal's settings change. */
    isoTerminalId: text().notNull(),
    isoMerchantId: text().notNull(),
    /** Empty, with RRN and STAN, on a document that our own checks declined. */
    link: text(),
    /** Who settles it, where its link names another than the scheme. */
    counterparty: text(),
    rrn: text(),
    stan: text(),
    responseCode: text(),
    authCode: text(),
    issuerReference: text(),
    /** For the fiscal receipt of a capture, a refund or a reversal. A sale's is on its order. */
    receipt: jsonb().$type<ReceiptContent>(),
    /** The terminal's usage counters that it was counted in. */
    usageKeys: jsonb().$type<string[]>().notNull(),
    createdAt: instant().notNull(),
    completedAt: instant(),
    /** When recovery takes over a pending document. */
    dueAt: instant(),
    tries: integer().notNull(),
    concern: text({ enum: CONCERNS }),
    annotation: jsonb().$type<Annotation>(),
    /** On a first authorisation that went to an acquirer: why to that one. */
    route: jsonb().$type<RouteRecord>(),
    /** What it gives to each of a platform's sellers, or takes back from each. */
    shares: jsonb().$type<Share[]>(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    foreignKey({
      name: "documents_order",
      columns: [t.partyId, t.orderId],
      foreignColumns: [orders.partyId, orders.id],
    }),
    check("documents_kind", oneOf(t.kind, DOCUMENT_KINDS)),
    check(
      "documents_source",
      sql`(${t.source} = 'card' or ${t.cardId} is null) and (${t.cardId} is not null or ${t.invoiceId} is not null)`,
    ),
    uniqueIndex("documents_one_per_invoice")
      .on(t.partyId, t.invoiceId)
      .where(sql`${t.invoiceId} is not null and ${oneOf(t.kind, ["sale", "stray"])} and ${t.state} = 'approved'`),
    check("documents_state", oneOf(t.state, DOCUMENT_STATES)),
    check("documents_amounts", sql`${t.feeMinor} >= 0 and ${t.payerFeeMinor} between 0 and ${t.amountMinor}`),
    check("documents_pending_is_due", sql`(${t.state} = 'pending') = (${t.dueAt} is not null)`),
    uniqueIndex("documents_one_charge")
      .on(t.partyId, t.orderId)
      .where(
        sql`${oneOf(t.kind, FIRST_AUTHORISATION_KINDS)} and ${oneOf(t.state, ["pending", "unknown", "approved"])}`,
      ),
    index("documents_by_order").on(t.partyId, t.orderId),
    index("documents_by_number").on(t.partyId, t.number),
    index("documents_by_transfer").on(t.partyId, t.issuerReference).where(sql`${t.invoiceId} is not null`),
    // What a late answer or a settlement line may be about. A payment that goes well is never in it.
    index("documents_in_doubt").on(sql`coalesce(${t.rrn}, ${t.id}::text)`).where(MAY_BE_IN_DOUBT),
    // Nor is it in any of the next four.
    index("documents_refunds").on(t.partyId, t.id).where(IS_REFUND),
    uniqueIndex("documents_reference_once")
      .on(t.partyId, sql`(${t.annotation} ->> 'reference')`, t.orderId)
      .where(sql`${t.annotation} is not null`),
    index("documents_declined").on(t.partyId, t.orderId).where(IS_DECLINED_TRY),
    index("documents_later_by_rrn").on(t.partyId, t.rrn).where(IS_LATER_MESSAGE),
    index("documents_undecided").on(t.createdAt).where(sql`${t.state} = 'unknown' or ${t.concern} is not null`),
    index("documents_rerouted").on(t.createdAt).where(IS_REROUTED),
    index("documents_due").on(t.dueAt).where(sql`${t.dueAt} is not null`),
  ],
);

export type Document = typeof documents.$inferSelect;
