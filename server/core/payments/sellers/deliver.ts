// The background job that sees transfers through: it posts their second legs, brings debts up to date, and tells the platform.

import { and, eq, lte, sql } from "drizzle-orm";
import { transfersInTransit } from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { type AccountDeps, notifyAccount } from "../../events/index.ts";
import { contractOf, terminalsOf } from "../../merchants/index.ts";
import { reviewDebt } from "./debts.ts";
import { sellersAmong } from "./store.ts";
import { gainOf, transfersAmong } from "./transfers.ts";
import { postSecondLegs, takeTransitTurn } from "./transit.ts";

const BATCH_SIZE = 1000;

/** The oldest of one platform's, up to the id `last`. True if more may be waiting. A crash at any point only repeats some of it. */
async function deliverBatch(deps: AccountDeps, partyId: number, last: string): Promise<boolean> {
  const { id } = transfersInTransit;
  const isOurs = eq(transfersInTransit.partyId, partyId);
  const queued = await deps.db.orm
    .select({ id })
    .from(transfersInTransit)
    .where(and(isOurs, lte(id, last)))
    .orderBy(id)
    .limit(BATCH_SIZE);
  const ids = queued.map((row) => row.id);
  if (ids.length === 0) return false;
  const transfers = await transfersAmong(deps, partyId, ids);
  const sellerIds = [...new Set(transfers.map(({ sellerId }) => sellerId))];
  const sellers = await sellersAmong(deps, partyId, sellerIds);
  await postSecondLegs(deps, transfers, sellers);

  const debited = new Set(transfers.flatMap((each) => (gainOf(each) < 0n ? each.sellerId : [])));
  const { currency } = await contractOf(deps, partyId);
  for (const seller of sellers.values())
    if (seller.debtMinor > 0n || debited.has(seller.id)) await reviewDebt(deps, seller, currency);

  const terminals = await terminalsOf(deps, partyId);
  const { committed } = await deps.db.tryCommit([
    takeTransitTurn(partyId),
    guarded("transit", build.delete(transfersInTransit).where(and(isOurs, isAnyOf(id, ids))), ids.length),
    ...transfers.flatMap((transfer) => notifyAccount(deps, terminals, { type: "transfer-created", transfer })),
  ]);
  // Another node has finished some of them, and may not have seen the others.
  return !committed || ids.length === BATCH_SIZE;
}

/** All that had been stored when it was called. Platforms take turns, a batch at a time. Any number of nodes may do so at once. */
export async function deliverTransfers(deps: AccountDeps): Promise<void> {
  const { partyId, id } = transfersInTransit;
  const found = await deps.db.orm
    .select({ partyId, last: sql<string>`max(${id}::text collate "C")` })
    .from(transfersInTransit)
    .groupBy(partyId);
  const waiting = new Map(found.map((row) => [row.partyId, row.last]));
  const failures: unknown[] = [];
  while (waiting.size > 0)
    for (const [party, last] of waiting) {
      const hasMore = await deliverBatch(deps, party, last).catch((error: unknown) => void failures.push(error));
      if (!hasMore) waiting.delete(party);
    }
  if (failures.length > 0) throw failures[0];
}
