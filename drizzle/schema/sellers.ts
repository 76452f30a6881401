import { sql } from "drizzle-orm";
import {
  boolean,
  check,
  date,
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
import type { BankAccount } from "./settlement.ts";

export interface PayoutSchedule {
  interval: "daily" | "weekly" | "monthly" | "manual";
  /** Of the week (Monday is 1) or of the month. */
  day?: number;
  minimumMinor?: string;
}

/** Someone who sells through a platform. The row is the platform's, and the seller's money is in a ledger of its own. */
export const sellers = pgTable(
  "sellers",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    /** The party id that its ledger is kept under. */
    ledgerId: integer().notNull(),
    /** The platform's own id for it. */
    reference: text(),
    name: text().notNull(),
    legalName: text(),
    inn: text(),
    kpp: text(),
    ogrn: text(),
    address: text(),
    email: text(),
    phone: text(),
    metadata: jsonb().$type<Record<string, string>>().notNull(),
    bankAccount: jsonb().$type<Partial<BankAccount>>(),
    payoutSchedule: jsonb().$type<PayoutSchedule>().notNull(),
    /** The card in the vault that it can be paid to. */
    cardId: uuid(),
    cardMask: text(),
    /** The operator has yet to approve where it is paid. */
    awaitsApproval: boolean().notNull(),
    /** Set while the operator has it suspended: why. */
    suspension: text(),
    /** How far its ledger is below zero. It is copied here so that a guard on the platform's shard can read it. */
    debtMinor: minorUnits().notNull(),
    /** The last banking day whose close released anything to it or paid it out. */
    settledOn: date(),
    /** Whatever changes it, or takes money from it, raises this. So nothing is decided on a balance that has since fallen. */
    version: integer().notNull(),
    createdAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    uniqueIndex("sellers_reference_once").on(t.partyId, t.reference),
    index("sellers_by_ledger").on(t.ledgerId),
    index("sellers_in_debt").on(t.partyId).where(sql`${t.debtMinor} > 0`),
    index("sellers_awaiting_approval").on(t.partyId, t.id).where(sql`${t.awaitsApproval}`),
    index("sellers_by_card").on(t.partyId, t.cardId).where(sql`${t.cardId} is not null`),
    check("sellers_debt", sql`${t.debtMinor} >= 0`),
  ],
);

export type Seller = typeof sellers.$inferSelect;

/** A `-return` undoes the kind that it is named after. */
export const TRANSFER_KINDS = [
  "share",
  "share-release",
  "share-cancellation",
  "share-refund",
  "share-refund-return",
  "share-chargeback",
  "share-chargeback-return",
  "transfer",
  "transfer-reversal",
  "seller-payout",
  "seller-payout-return",
] as const;

/**
 * Money that moves between a platform and one of its sellers. Above zero, an amount goes to the seller. The amounts mean what
 * they do in a `Share`. A trigger refuses updates and deletes.
 */
export const sellerTransfers = pgTable(
  "seller_transfers",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    sellerId: uuid().notNull(),
    kind: text({ enum: TRANSFER_KINDS }).notNull(),
    /** The payment, or the payout to a card, that it belongs to. */
    orderId: uuid(),
    /** The document or the dispute behind it, or the transfer that it reverses. */
    causeId: uuid(),
    amountMinor: minorUnits().notNull(),
    commissionMinor: minorUnits().notNull(),
    netMinor: minorUnits().notNull(),
    heldMinor: minorUnits().notNull(),
    awaitingMinor: minorUnits().notNull(),
    reserveMinor: minorUnits().notNull(),
    currency: text().notNull(),
    /** The platform's own id for one that it asked for. */
    reference: text(),
    description: text(),
    createdAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    index("seller_transfers_by_seller").on(t.partyId, t.sellerId, t.id),
    index("seller_transfers_by_order").on(t.partyId, t.orderId),
    index("seller_transfers_reversals").on(t.partyId, t.causeId).where(sql`${t.kind} = 'transfer-reversal'`),
    uniqueIndex("seller_transfers_reference_once").on(t.partyId, t.reference).where(sql`${t.reference} is not null`),
    check("seller_transfers_kind", oneOf(t.kind, TRANSFER_KINDS)),
    check(
      "seller_transfers_commission",
      sql`${t.commissionMinor} between least(0, ${t.amountMinor}) and greatest(0, ${t.amountMinor})`,
    ),
    check("seller_transfers_net", sql`${t.netMinor} in (${t.amountMinor} - ${t.commissionMinor}, ${t.amountMinor})`),
  ],
);

export type SellerTransfer = typeof sellerTransfers.$inferSelect;

/** A transfer that has left its platform's ledger. The row goes once it is known to be in the seller's. */
export const transfersInTransit = pgTable(
  "transfers_in_transit",
  { partyId: integer().notNull(), sellerId: uuid().notNull(), id: uuid().notNull() },
  (t) => [primaryKey({ columns: [t.partyId, t.sellerId, t.id] })],
);
