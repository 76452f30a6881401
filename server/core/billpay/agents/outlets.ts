import { and, eq } from "drizzle-orm";
import { type Outlet, outlets } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { recordWithoutCardData } from "../../vault/index.ts";

export type OutletKey = Pick<Outlet, "partyId" | "protocol" | "code">;

export async function findOutlet(
  { db }: Platform,
  { partyId, protocol, code }: OutletKey,
): Promise<Outlet | undefined> {
  const isIt = and(eq(outlets.partyId, partyId), eq(outlets.protocol, protocol), eq(outlets.code, code));
  return (await db.orm.select().from(outlets).where(isIt))[0];
}

export async function saveOutlet({ db }: Platform, outlet: Outlet): Promise<void> {
  const [{ active }, details] = [outlet, recordWithoutCardData(outlet.details)];
  await db.orm
    .insert(outlets)
    .values({ ...outlet, details })
    .onConflictDoUpdate({ target: [outlets.partyId, outlets.protocol, outlets.code], set: { active, details } });
}
