import { and, desc, eq, type SQL } from "drizzle-orm";
import { cardRemovals, type SavedCard, savedCards } from "../../../../drizzle/schema/index.ts";
import { findRow } from "../../../platform/db/rows.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { cardOf } from "../../vault/index.ts";
import type { Document } from "../documents/store.ts";
import type { OnResult } from "../orders/index.ts";

export { dropSavedCard, replaceSavedCard, savedCardsOn } from "./reissue.ts";
export type { SavedCard };

/** Saved cards belong to one user of one merchant. */
export interface Owner {
  partyId: number;
  userId: string;
}

const MAX_LISTED = 50;

const ownedBy = ({ partyId, userId }: Owner): SQL | undefined =>
  and(eq(savedCards.partyId, partyId), eq(savedCards.userId, userId));

/** The latest first. */
export function savedCardsOf({ db }: Platform, owner: Owner): Promise<SavedCard[]> {
  return db.orm.select().from(savedCards).where(ownedBy(owner)).orderBy(desc(savedCards.savedAt)).limit(MAX_LISTED);
}

export const findSavedCardByKey = ({ db }: Platform, { partyId, id }: RowKey): Promise<SavedCard | undefined> =>
  findRow(db, savedCards, { partyId, id });

/** The vault keeps the card for refunds and mandates, but it can no longer be chosen. False if there was none. */
export async function forgetCard({ db, clock }: Platform, key: RowKey, userId?: string): Promise<boolean> {
  const saved = await findRow(db, savedCards, { partyId: key.partyId, id: key.id });
  if (!saved || (userId !== undefined && saved.userId !== userId)) return false;
  const removal = { partyId: saved.partyId, fingerprint: saved.fingerprint, removedAt: clock.now() };
  const target = [cardRemovals.partyId, cardRemovals.fingerprint];
  const { committed } = await db.tryCommit([
    guarded("saved card", build.delete(savedCards).where(byKey(savedCards, saved))),
    write(build.insert(cardRemovals).values(removal).onConflictDoUpdate({ target, set: removal })),
  ]);
  return committed;
}

/** Whether the card of this payment has been removed since. `cardId` is that card, or the one that its issuer replaced it with. */
export async function wasCardRemoved(
  platform: Platform,
  payment: Document,
  { userId, cardId }: Pick<Document, "cardId"> & { userId: string | null },
): Promise<boolean> {
  const { partyId } = payment;
  const [paidWith, { fingerprint }] = [await cardOf(platform, payment), await cardOf(platform, { partyId, cardId })];
  const removals = await Promise.all(
    [paidWith.fingerprint, fingerprint].map((each) =>
      findRow(platform.db, cardRemovals, { partyId, fingerprint: each }),
    ),
  );
  if (removals.some(Boolean)) return removals.some((removal) => removal && removal.removedAt >= payment.createdAt);
  // Release 0.1 kept no record of a removal, but a card that was saved and is on the list no more tells of one.
  const wasSaved = payment.state === "approved" && payment.tags.savedCard !== undefined;
  return wasSaved && userId !== null && !(await findRow(platform.db, savedCards, { partyId, userId, fingerprint }));
}

/** For a card that its issuer has approved. Saving the same number again renews its expiry. */
export async function rememberCard(platform: Platform, userId: string, approved: Document): Promise<Write> {
  const { partyId, id: cardId, fingerprint, mask, expiryMonth, expiryYear } = await cardOf(platform, approved);
  const latest = { cardId, scheme: approved.scheme, expiryMonth, expiryYear, savedAt: platform.clock.now() };
  const insert = build.insert(savedCards).values({ partyId, id: newId(), userId, fingerprint, mask, ...latest });
  return write(
    insert.onConflictDoUpdate({ target: [savedCards.partyId, savedCards.userId, savedCards.fingerprint], set: latest }),
  );
}

export const saveCard: OnResult = async (deps, { userId }, document) =>
  document.state === "approved" && document.tags.savedCard === "new" && userId
    ? [await rememberCard(deps, userId, document)]
    : [];
