import { and, eq } from "drizzle-orm";
import { type Basket, baskets } from "../../../../drizzle/schema/index.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";

export function insertBasket(basket: Basket): Write {
  return guarded("basket", build.insert(baskets).values(basket).onConflictDoNothing());
}

/** It must match all that is given, and something must be. */
export async function findBasket(
  { db }: Platform,
  partyId: number,
  { reference, number, orderId }: { reference?: string; number?: number; orderId?: string },
): Promise<Basket | undefined> {
  const matches = and(
    reference === undefined ? undefined : eq(baskets.reference, reference),
    number === undefined ? undefined : eq(baskets.number, number),
    orderId === undefined ? undefined : eq(baskets.orderId, orderId),
  );
  return (
    matches &&
    (
      await db.orm
        .select()
        .from(baskets)
        .where(and(eq(baskets.partyId, partyId), matches))
    )[0]
  );
}
