// The way from a movement's source to the payment, refund, dispute or payout that it is about, and back.
import { and, eq, type SQL } from "drizzle-orm";
import { type Document, disputeDocuments, disputes } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Movement } from "../../ledger/index.ts";
import {
  documentsAmong,
  documentsOf,
  type SellerTransfer,
  transfersAmong,
  transfersOfOrder,
} from "../../payments/index.ts";

export type Subjects = Partial<
  Record<"paymentId" | "refundId" | "disputeId" | "cardPayoutId" | "bankPayoutId" | "transferId" | "sellerId", string>
>;

const OF_BANK_PAYOUT = ["bank-payout", "bank-payout-return", "payout-fee", "payout-fee-return"];

function disputeSources({ db }: Platform, partyId: number, test: SQL) {
  const ofDispute = and(eq(disputes.partyId, disputeDocuments.partyId), eq(disputes.id, disputeDocuments.disputeId));
  return db.orm
    .select({ id: disputeDocuments.id, disputeId: disputes.id, paymentId: disputes.orderId })
    .from(disputeDocuments)
    .innerJoin(disputes, ofDispute)
    .where(and(eq(disputeDocuments.partyId, partyId), test));
}

/** All that can have moved money for an order. */
export async function sourcesOf(platform: Platform, order: RowKey): Promise<string[]> {
  const ofDisputes = await disputeSources(platform, order.partyId, eq(disputes.orderId, order.id));
  return [...(await documentsOf(platform, order)), ...ofDisputes, ...(await transfersOfOrder(platform, order))].map(
    ({ id }) => id,
  );
}

function subjectsOfDocument({ id, kind, orderId, originalId }: Document, refundIds: ReadonlySet<string>): Subjects {
  if (kind === "payout") return { cardPayoutId: orderId };
  const refundId = [id, originalId ?? id].find((each) => refundIds.has(each));
  return { paymentId: orderId, refundId };
}

function subjectsOfTransfer(
  { id, sellerId, kind, orderId, causeId }: SellerTransfer,
  cause: Subjects | undefined,
): Subjects {
  const own = { transferId: id, sellerId };
  if (!orderId) return own;
  if (kind.startsWith("seller-payout")) return { ...own, cardPayoutId: orderId };
  return {
    ...own,
    paymentId: orderId,
    ...cause,
    ...(kind.startsWith("share-chargeback") && causeId && { disputeId: causeId }),
  };
}

/** By source, in a few queries however many movements there are. */
export async function subjectsOf(
  platform: Platform,
  partyId: number,
  movements: readonly Movement[],
): Promise<Map<string, Subjects>> {
  const ids = movements.map(({ sourceId }) => sourceId);
  const transfers = await transfersAmong(platform, partyId, ids);
  const documents = await documentsAmong(platform, partyId, [
    ...ids,
    ...transfers.flatMap(({ causeId }) => causeId ?? []),
  ]);
  const reversedIds = documents.flatMap(({ kind, originalId }) => (kind === "reversal" && originalId) || []);
  const related = [...documents, ...(await documentsAmong(platform, partyId, reversedIds))];
  const refundIds = new Set(related.flatMap(({ id, kind }) => (kind === "refund" ? id : [])));
  const ofDisputes = await disputeSources(platform, partyId, isAnyKeyOf(disputeDocuments.id, ids));
  const ofPayouts = movements.filter(({ kind }) => OF_BANK_PAYOUT.includes(kind));
  const ofDocuments = new Map(documents.map((document) => [document.id, subjectsOfDocument(document, refundIds)]));
  return new Map<string, Subjects>([
    ...ofDocuments,
    ...transfers.map(
      (transfer) => [transfer.id, subjectsOfTransfer(transfer, ofDocuments.get(transfer.causeId ?? ""))] as const,
    ),
    ...ofDisputes.map(({ id, ...subjects }) => [id, subjects] as const),
    ...ofPayouts.map(({ sourceId }) => [sourceId, { bankPayoutId: sourceId }] as const),
  ]);
}
