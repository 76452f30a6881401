import { sql } from "drizzle-orm";
import {
  bigint,
  check,
  date,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from "drizzle-orm/pg-core";
import { instant, minorUnits } from "./columns.ts";

/** What one banking day kept back from a merchant, and when it becomes theirs to use. */
export const withholdings = pgTable(
  "withholdings",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    day: date().notNull(),
    account: text().notNull(),
    amountMinor: minorUnits().notNull(),
    currency: text().notNull(),
    dueOn: date().notNull(),
    releasedOn: date(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("withholdings_once").on(t.partyId, t.day, t.account),
    index("withholdings_due").on(t.partyId, t.dueOn).where(sql`${t.releasedOn} is null`),
  ],
);

export interface BankAccount {
  name: string;
  inn?: string;
  kpp?: string;
  account?: string;
  bik?: string;
  bank?: string;
  bankCity?: string;
  correspondentAccount?: string;
  iban?: string;
  bic?: string;
}

/** A transfer to a bank account that a standing order made. A provider's are the house's. */
export const bankPayouts = pgTable(
  "bank_payouts",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    number: bigint({ mode: "bigint" }).notNull(),
    /** The banking day whose close made it. */
    day: date().notNull(),
    /** The day on which the bank is to pay it. */
    payOn: date().notNull(),
    standingOrder: text().notNull(),
    /** The ledger account that it was taken from. */
    account: text().notNull(),
    amountMinor: minorUnits().notNull(),
    currency: text().notNull(),
    /** As they were then, so that a batch always comes out the same. */
    payer: jsonb().$type<BankAccount>().notNull(),
    payee: jsonb().$type<BankAccount>().notNull(),
    purpose: text().notNull(),
    createdAt: instant().notNull(),
    returnedAt: instant(),
    returnReason: text(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("bank_payouts_once").on(t.partyId, t.day, t.account, t.standingOrder, t.currency),
    check("bank_payouts_amount", sql`${t.amountMinor} > 0`),
    index("bank_payouts_by_day").on(t.day),
    index("bank_payouts_by_number").on(t.number),
  ],
);

export type BankPayout = typeof bankPayouts.$inferSelect;
