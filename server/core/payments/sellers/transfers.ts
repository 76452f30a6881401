// A transfer has two legs, since a platform and its seller may be on different shards. The first commits with whatever causes it,
// and moves the money between the platform's balance and the transit account. `transit.ts` posts the second, in the seller's ledger.

import { and, eq, sql } from "drizzle-orm";
import { type SellerTransfer, sellerTransfers, transfersInTransit } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow, findRows, insertRows } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, type Entry, eitherWay, type Posting, postAll } from "../../ledger/index.ts";

const { merchantReceivable: balance, transit, heldShares, awaitingEnrolment, rollingReserve } = ACCOUNTS;

export const TRANSFER_GUARD = "transfer";

type Given = Pick<SellerTransfer, "partyId" | "sellerId" | "kind" | "amountMinor" | "currency" | "createdAt">;

/** By default all of the amount is the seller's, and at once. */
export const draftSellerTransfer = (given: Given & Partial<SellerTransfer>): SellerTransfer => ({
  partyId: given.partyId,
  id: given.id ?? newId(),
  sellerId: given.sellerId,
  kind: given.kind,
  orderId: given.orderId ?? null,
  causeId: given.causeId ?? null,
  amountMinor: given.amountMinor,
  commissionMinor: given.commissionMinor ?? 0n,
  netMinor: given.netMinor ?? given.amountMinor,
  heldMinor: given.heldMinor ?? 0n,
  awaitingMinor: given.awaitingMinor ?? 0n,
  reserveMinor: given.reserveMinor ?? 0n,
  currency: given.currency,
  reference: given.reference ?? null,
  description: given.description ?? null,
  createdAt: given.createdAt,
});

const entry = (kind: string, debit: string, credit: string, amountMinor: bigint): Entry =>
  eitherWay({ kind, debit, credit, amountMinor });

/** Stores the transfers, with their first legs. `beside` are the entries of what causes them, which then need no write of their own. */
export function sendTransfers(
  transfers: readonly SellerTransfer[],
  now: Date,
  beside: readonly Posting[] = [],
): Write[] {
  const legs = transfers.map((source) => ({
    source,
    entries: [entry(source.kind, balance, transit, source.netMinor)],
  }));
  const posted = postAll([...beside, ...legs], now);
  if (transfers.length === 0) return posted;
  const queued = transfers.map(({ partyId, sellerId, id }) => ({ partyId, sellerId, id }));
  return [
    insertRows(sellerTransfers, [...transfers], TRANSFER_GUARD),
    insertRows(transfersInTransit, queued),
    ...posted,
  ];
}

/** What a transfer adds to the money that is the seller's own. */
export const gainOf = ({ netMinor, heldMinor }: SellerTransfer): bigint => netMinor - heldMinor;

/** The commission is an entry of its own, so that the seller's statement shows it as a fee. What is held is in no statement yet. */
export function secondLegOf(transfer: SellerTransfer): Entry[] {
  const { kind, amountMinor, netMinor, heldMinor, awaitingMinor, reserveMinor } = transfer;
  const commissionMinor = heldMinor === 0n ? amountMinor - netMinor : 0n;
  return [
    entry(kind, transit, balance, gainOf(transfer) + commissionMinor),
    entry("commission", balance, transit, commissionMinor),
    entry("held", transit, heldShares, heldMinor),
    entry(awaitingMinor < 0n ? "await-return" : "await", balance, awaitingEnrolment, awaitingMinor),
    entry(reserveMinor < 0n ? "reserve-return" : "reserve", balance, rollingReserve, reserveMinor),
  ];
}

export const findSellerTransfer = ({ db }: Platform, { partyId, id }: RowKey): Promise<SellerTransfer | undefined> =>
  findRow(db, sellerTransfers, { partyId, id });

/** Oldest first. */
export async function transfersOfOrder({ db }: Platform, { partyId, id }: RowKey): Promise<SellerTransfer[]> {
  return (await findRows(db, sellerTransfers, { partyId, orderId: id })).sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function transfersAmong({ db }: Platform, partyId: number, ids: readonly string[]): Promise<SellerTransfer[]> {
  const isNamed = and(eq(sellerTransfers.partyId, partyId), isAnyKeyOf(sellerTransfers.id, ids));
  return db.orm.select().from(sellerTransfers).where(isNamed).orderBy(sellerTransfers.id);
}

/** Those that reverse any of these, in whole or in part. */
export function reversalsAmong({ db }: Platform, partyId: number, ids: readonly string[]): Promise<SellerTransfer[]> {
  const { kind, causeId } = sellerTransfers;
  const isReversal = and(
    eq(sellerTransfers.partyId, partyId),
    isAnyKeyOf(causeId, ids),
    sql`${kind} = 'transfer-reversal'`,
  );
  return db.orm.select().from(sellerTransfers).where(isReversal);
}

export function listSellerTransfers(
  { db }: Platform,
  page: PageRequest,
  {
    sellerId,
    orderId,
    kind,
    reference,
  }: { sellerId?: string; orderId?: string; kind?: SellerTransfer["kind"]; reference?: string },
): Promise<Page<SellerTransfer>> {
  const filter = and(
    ifGiven(sellerTransfers.sellerId, sellerId),
    ifGiven(sellerTransfers.orderId, orderId),
    ifGiven(sellerTransfers.kind, kind),
    ifGiven(sellerTransfers.reference, reference),
  );
  return pageOf(db, sellerTransfers, sellerTransfers.id, page, filter);
}
