import { gt, or } from "drizzle-orm";
import { clients } from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import type { Database } from "../../../platform/db/database.ts";
import { CLIENT_KEYS, type Client, clientInput } from "./settings.ts";

/** Those that have one of these as their number, their registration number or their tax number. */
export async function clientsKnownBy(db: Database, keys: readonly string[]): Promise<Client[]> {
  if (keys.length === 0) return [];
  const isKnown = or(...CLIENT_KEYS.map((key) => isAnyOf(clients[key], keys)));
  return (await db.orm.select().from(clients).where(isKnown)).map(({ settings }) => clientInput.parse(settings));
}

/** A page, in the order of their numbers. */
export async function clientsAfter(db: Database, number: string, limit: number): Promise<Client[]> {
  const rows = await db.orm
    .select()
    .from(clients)
    .where(gt(clients.number, number))
    .orderBy(clients.number)
    .limit(limit);
  return rows.map(({ settings }) => clientInput.parse(settings));
}
