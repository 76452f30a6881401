import { boolean, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** Shared by all shards. A version never changes, because documents point at it. */
export const tariffVersions = pgTable(
  "tariff_versions",
  {
    code: text().notNull(),
    version: integer().notNull(),
    effectiveFrom: instant().notNull(),
    terms: jsonb().notNull(),
    /** It prices nothing, and takes back the earlier versions of its date. */
    isWithdrawal: boolean().notNull().default(false),
  },
  (t) => [primaryKey({ columns: [t.code, t.version] })],
);
