import { type SQL, sql } from "drizzle-orm";
import type { Platform } from "../../../platform/platform.ts";

export interface Breaches {
  count: number;
  /** The first few, each named well enough to find it. */
  examples: string[];
}

export interface Invariant {
  rule: string;
  check(platform: Platform): Promise<Breaches>;
}

export const MAX_EXAMPLES = 5;

/** `query` selects a text `breach` for each row that breaks the rule. One statement sees one moment, even under load. */
export function noRows(rule: string, query: SQL): Invariant {
  return {
    rule,
    async check({ db }) {
      const rows = await db.rows<{ breach: string; total: string }>(
        sql`select breach, count(*) over () as total from (${query}) as breaches limit ${MAX_EXAMPLES}`,
      );
      return { count: Number(rows[0]?.total ?? 0), examples: rows.map(({ breach }) => breach) };
    },
  };
}
