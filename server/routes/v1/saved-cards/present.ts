import type { SavedCard as StoredCard } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { SavedCard } from "./schemas.ts";

export function presentSavedCard({
  id,
  userId,
  mask,
  scheme,
  expiryMonth,
  expiryYear,
  savedAt,
}: StoredCard): SavedCard {
  return { id: publicId("crd", id), userId, mask, scheme, expiryMonth, expiryYear, savedAt: savedAt.toISOString() };
}
