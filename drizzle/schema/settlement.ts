import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  date,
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

/** A transfer to a bank account that a standing order made, or the operator on demand. A provider's are the house's. */
export const bankPayouts = pgTable(
  "bank_payouts",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    number: bigint({ mode: "bigint" }).notNull(),
    /** The banking day whose close made it, or in which it was ordered. */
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
    /** Set on one that the operator or the party asked for: their name for it, under which it is made once. */
    reference: text(),
    /** Taken from the same account, beside the amount. */
    feeMinor: minorUnits().notNull().default(sql`0`),
    /** False for those of the releases that knew no stages. They count as with the bank, and are never late. */
    isFollowed: boolean().notNull().default(false),
    /** When the operator said that the bank has it, and the day on which the bank paid it. */
    handedOn: date(),
    paidOn: date(),
    /** Set if it pays one of the party's sellers, out of that seller's ledger. */
    sellerId: uuid(),
    sellerLedgerId: integer(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    uniqueIndex("bank_payouts_once_a_day")
      .on(t.partyId, t.day, t.account, t.standingOrder, t.currency)
      .where(sql`${t.reference} is null and ${t.sellerId} is null`),
    uniqueIndex("bank_payouts_once_a_day_to_seller")
      .on(t.partyId, t.day, t.sellerId)
      .where(sql`${t.reference} is null and ${t.sellerId} is not null`),
    index("bank_payouts_of_seller").on(t.partyId, t.sellerId, t.id),
    uniqueIndex("bank_payouts_once_on_demand")
      .on(t.partyId, sql`lower(${t.reference})`)
      .where(sql`${t.reference} is not null`),
    check("bank_payouts_amount", sql`${t.amountMinor} > 0`),
    index("bank_payouts_by_day").on(t.day),
    index("bank_payouts_by_number").on(t.number),
    index("bank_payouts_by_amount").on(t.amountMinor),
    index("bank_payouts_open")
      .on(t.payOn)
      .where(sql`${t.isFollowed} and ${t.paidOn} is null and ${t.returnedAt} is null`),
  ],
);

export type BankPayout = typeof bankPayouts.$inferSelect;

/** What a tariff takes at the end of a billing cycle, whatever the payments were. */
export const fixedCharges = pgTable(
  "fixed_charges",
  {
    partyId: integer().notNull(),
    id: uuid().notNull(),
    kind: text({ enum: ["monthly-fee", "minimum-fee"] }).notNull(),
    /** The cycle's first and last banking days, and the first of the month in which it ends. */
    since: date().notNull(),
    day: date().notNull(),
    month: date().notNull(),
    amountMinor: minorUnits().notNull(),
    currency: text().notNull(),
    tariffCode: text().notNull(),
    tariffVersion: integer().notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.id] }),
    unique("fixed_charges_once").on(t.partyId, t.month, t.kind),
    check("fixed_charges_amount", sql`${t.amountMinor} > 0`),
  ],
);

/** A party is asked to pay in what its balance is short of. It moves no money. */
export const demands = pgTable(
  "demands",
  {
    partyId: integer().notNull(),
    /** Counts from 1 for each party. */
    number: integer().notNull(),
    amountMinor: minorUnits().notNull(),
    currency: text().notNull(),
    /** The operator's account, as it was then. */
    payTo: jsonb().$type<BankAccount>().notNull(),
    dueOn: date().notNull(),
    state: text({ enum: ["open", "covered", "withdrawn"] }).notNull(),
    /** Why it was withdrawn. */
    reason: text(),
    createdAt: instant().notNull(),
    endedAt: instant(),
  },
  (t) => [
    primaryKey({ columns: [t.partyId, t.number] }),
    uniqueIndex("demands_one_open").on(t.partyId).where(sql`${t.state} = 'open'`),
    check("demands_amount", sql`${t.amountMinor} > 0`),
  ],
);

export type Demand = typeof demands.$inferSelect;
