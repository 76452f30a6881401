import { index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** Minor units of one currency for minor units of another, as an exact fraction. */
export type Ratio = [numerator: string, denominator: string];

/** The rates that an order in another currency than its merchant's keeps for its whole life. */
export interface Conversion {
  from: string;
  to: string;
  rate: Ratio;
  /** The institution's currency, and each side's worth in it at the central bank's rate. */
  local: string;
  fromCentral: Ratio;
  toCentral: Ratio;
  /** Set when `rate` is the central bank's, so that what rounding leaves is not taken for a margin. */
  atCentral?: true;
}

/** Shared by all shards, and append-only. Each price is decimal text: what `units` of `currency` cost in `against`. */
export const fxRates = pgTable(
  "fx_rates",
  {
    currency: text().notNull(),
    against: text().notNull(),
    effectiveFrom: instant().notNull(),
    /** The installation's revision that loaded it. Of two rates for one instant, the later wins. */
    sequence: integer().notNull(),
    units: integer().notNull(),
    buy: text().notNull(),
    sell: text().notNull(),
    middle: text().notNull(),
    central: text().notNull(),
    /** The prices that were given for this instant. The others were worked out. Null where that was not recorded. */
    stated: text().array(),
    author: text().notNull(),
    loadedAt: instant().notNull(),
  },
  (t) => [
    primaryKey({ name: "fx_rates_key", columns: [t.currency, t.against, t.effectiveFrom, t.sequence] }),
    index("fx_rates_by_time").on(t.effectiveFrom),
  ],
);

export type Rate = typeof fxRates.$inferSelect;
