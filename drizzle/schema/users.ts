import { sql } from "drizzle-orm";
import { bigint, boolean, check, index, integer, pgTable, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { bytes, instant, oneOf } from "./columns.ts";

export const ROLES = ["operator", "owner", "finance", "read-only", "seller"] as const;

// These tables are the house's own: no payment touches them.

export const users = pgTable(
  "users",
  {
    id: uuid().primaryKey(),
    /** In lower case. */
    email: text().notNull(),
    role: text({ enum: ROLES }).notNull(),
    /** The one party that the user sees. An operator has none, and sees all. */
    ofParty: integer(),
    /** For a seller's login: the one seller of that party that it sees, in place of the party itself. */
    ofSeller: uuid(),
    isActive: boolean().notNull(),
    sealedPasswordHash: bytes().notNull(),
    /** Somebody else has seen the password, so it opens nothing but its own change. */
    isPasswordTemporary: boolean().notNull(),
    sealedTotpSecret: bytes(),
    /** The time step of the last code that was accepted. Until there is one, TOTP is only being set up. */
    totpStep: bigint({ mode: "number" }),
    createdAt: instant().notNull(),
  },
  (t) => [
    uniqueIndex("users_email").on(t.email),
    index("users_by_party").on(t.ofParty, t.email),
    check("users_role", sql`${oneOf(t.role, ROLES)} and (${t.role} = 'operator') = (${t.ofParty} is null)`),
    index("users_by_seller").on(t.ofSeller, t.email).where(sql`${t.ofSeller} is not null`),
    // A node of a release with no sellers does not read `ofSeller`. It lets this role into nothing, but would give the user another.
    check("users_seller", sql`(${t.role} = 'seller') = (${t.ofSeller} is not null)`),
  ],
);

export type User = typeof users.$inferSelect;

export const logins = pgTable(
  "logins",
  {
    /** Of the cookie's token, so that a copy of the database signs nobody in. */
    tokenHash: bytes().primaryKey(),
    userId: uuid()
      .notNull()
      .references(() => users.id),
    createdAt: instant().notNull(),
    expiresAt: instant().notNull(),
  },
  (t) => [index("logins_by_user").on(t.userId)],
);

/** Tries at a password or a code that have not proved right, in a window. */
export const loginTries = pgTable("login_tries", {
  key: text().primaryKey(),
  count: integer().notNull(),
  until: instant().notNull(),
});
