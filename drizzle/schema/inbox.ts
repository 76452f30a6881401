import { sql } from "drizzle-orm";
import { index, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { bytes, instant } from "./columns.ts";

export const SET_ASIDE_KINDS = [
  "unreadable-notice",
  "refused-settlement-file",
  "refused-presentment",
  "damaged-account-update",
] as const;

/** What a link has sent, or said, that we could not act on. It belongs to no party, and waits for the operator. */
export const setAsideMessages = pgTable(
  "set_aside_messages",
  {
    id: uuid().primaryKey(),
    /** The same message has the same key, however often it comes. */
    key: text().notNull().unique(),
    kind: text({ enum: SET_ASIDE_KINDS }).notNull(),
    /** The link's name, if the message names no counterparty. */
    counterparty: text().notNull(),
    reference: text().notNull(),
    type: text().notNull(),
    cause: text().notNull(),
    sealedContent: bytes().notNull(),
    createdAt: instant().notNull(),
    closedAt: instant(),
    closedBecause: text(),
  },
  (t) => [index("set_aside_messages_open").on(t.id).where(sql`${t.closedAt} is null`)],
);

export type SetAsideMessage = typeof setAsideMessages.$inferSelect;
