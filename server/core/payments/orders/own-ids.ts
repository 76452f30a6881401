import { sql } from "drizzle-orm";
import type { Platform } from "../../../platform/platform.ts";
import { encryptId } from "../../vault/index.ts";

/** For each kind of a party's own ids: the tables and the column that may have one from before ids were sealed. */
const KEPT_IN = {
  reference: [["orders", "payer_subscriptions"], "reference"],
  userId: [["mandates", "saved_cards"], "user_id"],
} as const;

/** How an id that a party gave is stored and looked up. One that is stored in the clear stays so, or a repeat would miss it. */
export async function storedIdOf(
  platform: Platform,
  partyId: number,
  kind: keyof typeof KEPT_IN,
  given: string,
): Promise<string> {
  const sealed = encryptId(platform, partyId, given);
  if (sealed === given) return given;
  const [tables, column] = KEPT_IN[kind];
  const uses = tables.map(
    (table) => sql`select from ${sql.raw(table)} where party_id = ${partyId} and ${sql.raw(column)} = ${given}`,
  );
  return (await platform.db.rows(sql`${sql.join(uses, sql` union all `)} limit 1`)).length > 0 ? given : sealed;
}
