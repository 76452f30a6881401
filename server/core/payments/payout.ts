import { FUNDS_GUARD } from "../ledger/index.ts";
import { PAYOUT_SOURCE, priceOf, type Terminal } from "../merchants/index.ts";
import { type Card, isCardNumber, mayHoldNumber, newCard, requireCards } from "../vault/index.ts";
import { authorise } from "./acquirers/authorise.ts";
import { screenPayout } from "./acquirers/screen.ts";
import type { AcquiringDeps } from "./deps.ts";
import type { Document } from "./documents/store.ts";
import {
  type CreateResult,
  draftOrder,
  findRepeat,
  insertOrder,
  type Order,
  type OrderDeps,
  type OrderRequest,
  reservePayout,
} from "./orders/index.ts";

export type PayoutResult = CreateResult | { outcome: "not-allowed" } | { outcome: "insufficient-funds" };

export const mayPayOut = ({ payouts, state, merchant }: Terminal): boolean =>
  payouts && state === "active" && merchant.state === "active";

/** Opens an order that pays whoever enters their card on its page. Its amount and fee are reserved in the same commit. */
export async function createPayout(deps: OrderDeps, terminal: Terminal, request: OrderRequest): Promise<PayoutResult> {
  const { currency } = terminal.merchant;
  const { feeMinor } = await priceOf(deps, terminal.merchant, {
    amountMinor: request.amountMinor,
    currency,
    source: PAYOUT_SOURCE,
  });
  const order = draftOrder(terminal, { ...request, intent: "payout", payoutFeeMinor: feeMinor }, deps.clock.now());
  if (!mayPayOut(terminal)) return (await findRepeat(deps, terminal, order)) ?? { outcome: "not-allowed" };
  const result = await deps.db.tryCommit([insertOrder(order), ...reservePayout(order)]);
  if (result.committed) return { outcome: "created", order };
  if (result.guard === FUNDS_GUARD) return { outcome: "insufficient-funds" };
  const repeat = await findRepeat(deps, terminal, order);
  if (!repeat) throw new Error("a payout clashed with an order that does not exist");
  return repeat;
}

/** Credits a card that is given by its number, or that is in the vault. Nothing if the payout is no longer open. */
export async function sendPayout(
  deps: AcquiringDeps,
  terminal: Terminal,
  order: Order,
  to: string | Card,
): Promise<Document | "invalid-card" | undefined> {
  if (order.intent !== "payout" || order.state !== "open") return undefined;
  if (typeof to === "string" && (!isCardNumber(to) || !mayHoldNumber(order.partyId, to))) return "invalid-card";
  // A credit needs no expiry, so the recipient is not asked for one.
  const { card, stored } =
    typeof to === "string"
      ? newCard(deps, order.partyId, { number: to, expiryMonth: 0, expiryYear: 0 })
      : { card: to, stored: undefined };
  const pricing = { tariffCode: null, tariffVersion: null, feeMinor: order.payoutFeeMinor, payerFeeMinor: 0n };
  return authorise(deps, {
    terminal,
    order,
    card,
    pricing,
    screening: await screenPayout(deps, terminal, card),
    alongside: () => (stored ? [stored] : requireCards(card.partyId, [card.id])),
  });
}
