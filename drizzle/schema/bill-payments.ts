import { sql } from "drizzle-orm";
import {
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
import { bytes, instant, minorUnits, oneOf } from "./columns.ts";

export const BILL_PAYMENT_STATES = [
  /** Its order has not been paid yet. */
  "unpaid",
  /** Delayed until the agent confirms it. */
  "unconfirmed",
  /** The provider has surely not seen it. */
  "queued",
  /** The provider may have seen it. */
  "sending",
  "processing",
  /** The provider needs more data from the agent, and in `resuming` that is on its way. */
  "gap",
  "resuming",
  /** The provider may have been asked to drop a gap, so its data is no longer taken. */
  "abandoning",
  "succeeded",
  "failed",
] as const;

export const BILL_FAILURES = [
  "agent-suspended",
  "unknown-service",
  "service-unavailable",
  "service-replaced",
  "identification-required",
  "source-not-allowed",
  "bad-request",
  "repeated-field",
  "bad-account",
  "bad-fields",
  "no-contact",
  "amount-out-of-range",
  "fee-differs",
  "bad-bill",
  "stopped",
  "over-limit",
  "insufficient-funds",
  "cards-not-taken",
  "bad-card",
  "card-declined",
  "unpaid",
  "expired",
  "cancelled",
  "provider-unavailable",
  "account-not-found",
  "forbidden",
  "provider-refused",
  "provider-withdrew",
] as const;

export const BILL_RESOLUTIONS = ["credited", "failed", "cancelled", "not-cancelled", "repaid"] as const;

/** An agent's payment to a provider's subscriber. */
export const billPayments = pgTable(
  "bill_payments",
  {
    partyId: integer().notNull(),
    /** The id that the provider sees. */
    id: uuid().notNull(),
    /** The agent's own id for it, which is unique within `series`. */
    reference: text().notNull(),
    series: text().notNull(),
    /** Counts per agent. One that was refused on arrival has none, and never touches the ledger. */
    number: integer(),
    protocol: text().notNull(),
    /** Where it came in: a point's number or code. */
    point: text().notNull(),
    serviceId: integer().notNull(),
    provider: text().notNull(),
    /** Masked if it could be a card's number. The whole of it is in `sealedRequest`. */
    account: text().notNull(),
    /** Fields may hold card numbers and personal data, so what the agent and the provider said is encrypted. */
    sealedRequest: bytes().notNull(),
    sealedReport: bytes(),
    /** What only its protocol understands. */
    details: jsonb().$type<Record<string, string>>().notNull(),
    /** What the subscriber is credited. The payer also pays the provider's fee and the agent's commission. */
    amountMinor: minorUnits().notNull(),
    providerFeeMinor: minorUnits().notNull(),
    commissionMinor: minorUnits().notNull(),
    rewardMinor: minorUnits().notNull(),
    currency: text().notNull(),
    /** The code of what the payer paid with. */
    source: text().notNull(),
    funding: text({ enum: ["deposit", "order", "pos"] }).notNull(),
    orderId: uuid(),
    posBank: text(),
    basketId: uuid(),
    billNumber: integer(),
    /** Whether it waits for the agent's confirmation once it has its money. */
    delay: text({ enum: ["waiting", "confirmed"] }),
    state: text({ enum: BILL_PAYMENT_STATES }).notNull(),
    /** Before the end it can only be `provider-unavailable`, and says that the last try got no answer. */
    failure: text({ enum: BILL_FAILURES }),
    /** The usage counters that it was counted in. */
    usageKeys: jsonb().$type<string[]>().notNull(),
    cancellation: text({ enum: ["pending", "done", "refused"] }),
    cancelMinor: minorUnits(),
    /** When the provider took back what it had credited. */
    cancelledAt: instant(),
    /** What the operator last said became of it, of its cancellation or of its return, when no final answer came. */
    resolution: text({ enum: BILL_RESOLUTIONS }),
    /** What goes back to the payer of its order, and the document that is to carry it. */
    returnStep: text({ enum: ["reverse", "refund", "done"] }),
    returnMinor: minorUnits(),
    returnId: uuid(),
    /** What had gone back already when a correction called for the present return. */
    earlierReturnMinor: minorUnits(),
    /** When the agent says that it took the money. */
    takenAt: instant().notNull(),
    createdAt: instant().notNull(),
    reservedAt: instant(),
    endedAt: instant(),
    /** When its next job is due, and the provider that the job needs, or nothing. */
    dueAt: instant(),
    lane: text().notNull(),
    tries: integer().notNull(),
    /** Every change and every claim raises it, and is guarded by it. */
    version: integer().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("bill_payments_reference_once").on(t.partyId, t.series, t.reference),
    unique("bill_payments_once_per_point").on(t.partyId, t.protocol, t.point, t.reference),
    unique("bill_payments_number").on(t.partyId, t.number),
    uniqueIndex("bill_payments_one_per_bill")
      .on(t.partyId, t.billNumber)
      .where(
        sql`${t.billNumber} is not null and ${t.state} <> 'failed' and (${t.cancellation} is distinct from 'done' or ${t.cancelMinor} < ${t.amountMinor})`,
      ),
    check("bill_payments_state", oneOf(t.state, BILL_PAYMENT_STATES)),
    check(
      "bill_payments_amounts",
      sql`least(${t.amountMinor}, ${t.providerFeeMinor}, ${t.commissionMinor}, ${t.rewardMinor}) >= 0 and ${t.cancelMinor} between 1 and ${t.amountMinor}`,
    ),
    check(
      "bill_payments_one_funding",
      sql`(${t.funding} = 'order') = (${t.orderId} is not null) and (${t.funding} = 'pos') = (${t.posBank} is not null)`,
    ),
    check(
      "bill_payments_unfinished_is_due",
      sql`(${t.dueAt} is not null) = (${t.endedAt} is null or ${t.cancellation} is not distinct from 'pending' or coalesce(${t.returnStep}, 'done') <> 'done')`,
    ),
    index("bill_payments_by_time").on(t.partyId, t.series, t.takenAt),
    index("bill_payments_by_account").on(t.partyId, t.account, t.id),
    index("bill_payments_by_bill").on(t.partyId, t.billNumber).where(sql`${t.billNumber} is not null`),
    index("bill_payments_by_order").on(t.partyId, t.orderId).where(sql`${t.orderId} is not null`),
    index("bill_payments_by_basket").on(t.partyId, t.basketId).where(sql`${t.basketId} is not null`),
    index("bill_payments_due").on(t.partyId, t.lane, t.dueAt).where(sql`${t.dueAt} is not null`),
  ],
);

export type BillPayment = typeof billPayments.$inferSelect;

/** A payment's number, given out before the payment itself has come. */
export const reservedNumbers = pgTable(
  "reserved_numbers",
  {
    partyId: integer().notNull(),
    series: text().notNull(),
    reference: text().notNull(),
    number: integer().notNull(),
  },
  (t) => [primaryKey({ columns: [t.partyId, t.series, t.reference] })],
);

/** How much of one limit an agent's payments have used in one period. Without such a limit there are no rows. */
export const billUsage = pgTable(
  "bill_usage",
  { partyId: integer().notNull(), key: text().notNull(), usedMinor: minorUnits().notNull() },
  (t) => [primaryKey({ columns: [t.partyId, t.key] })],
);
