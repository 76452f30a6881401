import { sql } from "drizzle-orm";
import { check, index, integer, jsonb, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { bytes, instant, oneOf } from "./columns.ts";

/** `unaddressed`: the terminal had nowhere to send it. */
export const NOTIFICATION_STATES = ["pending", "delivered", "failed", "unaddressed"] as const;

/** The outbox. A row commits with the change that it reports, and is signed each time it is sent. */
export const notifications = pgTable(
  "notifications",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    terminalId: integer().notNull(),
    orderId: uuid(),
    sellerId: uuid(),
    /** The protocol that words, signs and retries it, or `endpoint:` and the id of a webhook endpoint. */
    channel: text().notNull(),
    type: text().notNull(),
    payload: jsonb().$type<Record<string, unknown>>().notNull(),
    state: text({ enum: NOTIFICATION_STATES }).notNull(),
    /** Since it was last resent. The wait before the next try goes by this count. */
    tries: integer().notNull(),
    /** Those before it was last resent. */
    earlierTries: integer().notNull().default(0),
    lastResult: text(),
    /** The start of what the receiver last said, encrypted. */
    sealedAnswer: bytes(),
    lastTriedAt: instant(),
    createdAt: instant().notNull(),
    dueAt: instant(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    check("notifications_state", oneOf(t.state, NOTIFICATION_STATES)),
    check("notifications_pending_is_due", sql`(${t.state} = 'pending') = (${t.dueAt} is not null)`),
    index("notifications_by_order").on(t.partyId, t.orderId),
    index("notifications_by_endpoint").on(t.partyId, t.channel, t.id).where(sql`${t.channel} like 'endpoint:%'`),
    index("notifications_by_seller").on(t.partyId, t.sellerId, t.id).where(sql`${t.sellerId} is not null`),
    index("notifications_failed").on(t.createdAt).where(sql`${t.state} = 'failed'`),
    index("notifications_due").on(t.partyId, t.terminalId, t.channel, t.dueAt).where(sql`${t.dueAt} is not null`),
  ],
);

export type Notification = typeof notifications.$inferSelect;
