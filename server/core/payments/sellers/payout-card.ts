// A seller stores its card for payouts by passing a card check on the checkout, 3-D Secure included.

import type { AccountDeps } from "../../events/index.ts";
import { HANDLER_GUARD } from "../deps.ts";
import type { OnResult } from "../orders/index.ts";
import { planSellerChange } from "./lifecycle.ts";
import { loadSeller } from "./store.ts";

/** An event handler: the card of an approved check that names a seller becomes that seller's. */
export const storePayoutCard =
  (accountWebhookFormats: AccountDeps["accountWebhookFormats"]): OnResult =>
  async (deps, { partyId, sellerId }, { kind, state, cardId, cardMask }) => {
    if (!sellerId || kind !== "verification" || state !== "approved" || !cardId) return [];
    const seller = await loadSeller(deps, { partyId, sellerId });
    return (await planSellerChange({ ...deps, accountWebhookFormats }, seller, { cardId, cardMask }, HANDLER_GUARD))
      .writes;
  };
