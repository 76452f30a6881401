// The second leg of each transfer. The ledger takes an entry of one source and kind once, so anybody may post a leg, any number of
// times: the background job does, and so does whoever is about to read a seller's balance.

import { and, eq, sql } from "drizzle-orm";
import { type Seller, type SellerTransfer, transfersInTransit } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { balancesOfMany, type Funds, fundsAmong, fundsOf, LAST_POSITION, postAllIfNew } from "../../ledger/index.ts";
import { secondLegOf, transfersAmong } from "./transfers.ts";

const TRANSIT_LOCK = 1936487790;

/** Two commits that post or finish the same transfers in different orders would wait for each other for ever. */
export const takeTransitTurn = (partyId: number): Write =>
  write(sql`select pg_advisory_xact_lock(${TRANSIT_LOCK}::int, ${partyId}::int)`);

/** `sellers` has, by id, all that the transfers name. */
export async function postSecondLegs(
  { db, clock }: Platform,
  transfers: readonly SellerTransfer[],
  sellers: ReadonlyMap<string, Seller>,
): Promise<void> {
  const [first] = transfers;
  const postings = transfers.map((transfer) => {
    const ledgerId = sellers.get(transfer.sellerId)?.ledgerId;
    if (ledgerId === undefined) throw new Error(`transfer ${transfer.id} names no seller`);
    return {
      source: { partyId: ledgerId, id: transfer.id, currency: transfer.currency },
      entries: secondLegOf(transfer),
    };
  });
  if (first) await db.commit([takeTransitTurn(first.partyId), ...postAllIfNew(postings, clock.now())]);
}

/** For sellers of one platform. Afterwards their ledgers have every transfer that had been stored before. */
export async function catchUpLedgers(platform: Platform, sellers: readonly Seller[]): Promise<void> {
  const [first, byId] = [sellers[0], new Map(sellers.map((seller) => [seller.id, seller]))];
  if (!first) return;
  const { partyId, sellerId, id } = transfersInTransit;
  const isTheirs = and(eq(partyId, first.partyId), isAnyKeyOf(sellerId, [...byId.keys()]));
  const ids = (await platform.db.orm.select({ id }).from(transfersInTransit).where(isTheirs)).map((row) => row.id);
  if (ids.length > 0) await postSecondLegs(platform, await transfersAmong(platform, first.partyId, ids), byId);
}

export async function fundsOfSeller(platform: Platform, seller: Seller, currency: string): Promise<Funds> {
  await catchUpLedgers(platform, [seller]);
  return (await fundsOf(platform.db, seller.ledgerId, currency))[0];
}

/** For sellers of one platform, in a few queries however many they are. */
export async function fundsOfSellers(
  platform: Platform,
  sellers: readonly Seller[],
  currency: string,
): Promise<{ seller: Seller; funds: Funds }[]> {
  await catchUpLedgers(platform, sellers);
  const balances = await balancesOfMany(
    platform.db,
    sellers.map(({ ledgerId }) => ledgerId),
    LAST_POSITION,
  );
  return sellers.map((seller) => ({ seller, funds: fundsAmong(balances.get(seller.ledgerId) ?? [], currency)[0] }));
}
