// A refund or a chargeback may take a seller's balance below zero. The seller's next shares make it good. Until then the platform
// answers for it: that much of its own balance can be neither paid out nor spent.

import { type SQL, sql } from "drizzle-orm";
import type { Seller, SellerTransfer } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Funds } from "../../ledger/index.ts";
import { greatest, sumOf } from "../../money/index.ts";
import { changeSeller, loadSeller } from "./store.ts";
import { gainOf } from "./transfers.ts";
import { fundsOfSeller } from "./transit.ts";

/** What all of a platform's sellers are short of. */
export const sellersDebt = (partyId: number): SQL =>
  sql`(select coalesce(sum(debt_minor), 0) from sellers where party_id = ${partyId} and debt_minor > 0)`;

export async function sellersDebtOf({ db }: Platform, partyId: number): Promise<bigint> {
  const [row] = await db.rows<{ debt: string }>(sql`select ${sellersDebt(partyId)}::bigint as debt`);
  return BigInt(row?.debt ?? 0);
}

/** What waits for enrolment or lies in the reserve counts against a debt. A held share does not: its payer may get it back. */
export const debtIn = ({ totalMinor }: Funds, takenMinor = 0n): bigint => greatest(0n, takenMinor - totalMinor);

/**
 * For transfers that take money from sellers whether or not they have it. The writes store each one's new debt, and fail their
 * commit if anything else has taken from that seller since.
 */
export async function planDebts(
  platform: Platform,
  transfers: readonly SellerTransfer[],
): Promise<{ writes: Write[]; addedMinor: bigint }> {
  const debits = transfers.filter((each) => gainOf(each) < 0n).sort((a, b) => (a.sellerId < b.sellerId ? -1 : 1));
  const debts = await Promise.all(
    debits.map(async (transfer) => {
      const seller = await loadSeller(platform, transfer);
      return { seller, debtMinor: debtIn(await fundsOfSeller(platform, seller, transfer.currency), -gainOf(transfer)) };
    }),
  );
  return {
    writes: debts.map(({ seller, debtMinor }) => changeSeller(seller, { debtMinor }).changed),
    addedMinor: sumOf(debts, ({ seller, debtMinor }) => debtMinor - seller.debtMinor),
  };
}

/** Makes the stored debt what the seller's ledger now says. */
export function reviewDebt(platform: Platform, { partyId, id }: Seller, currency: string): Promise<void> {
  return untilSettled(async () => {
    const seller = await loadSeller(platform, { partyId, sellerId: id });
    const debtMinor = debtIn(await fundsOfSeller(platform, seller, currency));
    if (debtMinor === seller.debtMinor) return;
    return (await platform.db.tryCommit([changeSeller(seller, { debtMinor }).changed])).committed
      ? undefined
      : LOST_RACE;
  });
}
