// What becomes of a saved card when its issuer reissues or closes it.
import { and, eq, type SQL } from "drizzle-orm";
import { type SavedCard, savedCards } from "../../../../drizzle/schema/index.ts";
import { findRow, findRows } from "../../../platform/db/rows.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type AccountDeps, notifyAccount } from "../../events/index.ts";
import { terminalsOf } from "../../merchants/index.ts";
import type { Card } from "../../vault/index.ts";

const isUnchanged = (saved: SavedCard): SQL | undefined =>
  and(byKey(savedCards, saved), eq(savedCards.cardId, saved.cardId));

/** Of any of the merchant's users, with this number and expiry. */
export function savedCardsOn({ db }: Platform, card: Card): Promise<SavedCard[]> {
  const { partyId, fingerprint, expiryMonth, expiryYear } = card;
  return findRows(db, savedCards, { partyId, fingerprint, expiryMonth, expiryYear });
}

export async function dropSavedCard(deps: AccountDeps, savedCard: SavedCard): Promise<Write[]> {
  return [
    guarded("saved card", build.delete(savedCards).where(isUnchanged(savedCard))),
    ...notifyAccount(deps, await terminalsOf(deps, savedCard.partyId), { type: "saved-card-removed", savedCard }),
  ];
}

/** It keeps its id, unless its user has saved the new card already. */
export async function replaceSavedCard(
  deps: AccountDeps,
  before: SavedCard,
  { card, scheme }: { card: Card; scheme: string },
): Promise<Write[]> {
  const { partyId, id: cardId, fingerprint, mask, expiryMonth, expiryYear } = card;
  const twin = await findRow(deps.db, savedCards, { partyId, userId: before.userId, fingerprint });
  if (twin && twin.id !== before.id) return dropSavedCard(deps, before);
  const change = { cardId, fingerprint, mask, scheme, expiryMonth, expiryYear };
  const event = { type: "saved-card-updated", savedCard: { ...before, ...change } } as const;
  return [
    guarded("saved card", build.update(savedCards).set(change).where(isUnchanged(before))),
    ...notifyAccount(deps, await terminalsOf(deps, partyId), event),
  ];
}
