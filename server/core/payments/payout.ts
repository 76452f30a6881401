import { LOST_RACE, untilSettled } from "../../platform/db/contention.ts";

import { FUNDS_GUARD } from "../ledger/index.ts";
import { PAYOUT_SOURCE, priceOf, type Terminal } from "../merchants/index.ts";
import { type Card, cardOf, isCardNumber, mayHoldNumber, newCard, requireCards } from "../vault/index.ts";
import { authorise } from "./acquirers/authorise.ts";
import { screenPayout } from "./acquirers/screen.ts";
import type { AcquiringDeps } from "./deps.ts";
import type { Document } from "./documents/store.ts";
import {
  type CreateResult,
  closeOrder,
  draftOrder,
  findRepeat,
  insertOrder,
  type Order,
  type OrderDeps,
  type OrderRequest,
  orderOf,
  reservePayout,
} from "./orders/index.ts";
import { changeSeller, loadSeller, type SellerStatus, sellerStatusOf } from "./sellers/store.ts";
import { fundsOfSeller } from "./sellers/transit.ts";

export type PayoutResult = CreateResult | { outcome: "not-allowed" } | { outcome: "insufficient-funds" };

export const mayPayOut = ({ payouts, state, merchant }: Terminal): boolean =>
  payouts && state === "active" && merchant.state === "active";

async function draftPayout(deps: OrderDeps, terminal: Terminal, request: OrderRequest): Promise<Order> {
  const { amountMinor } = request;
  const { feeMinor } = await priceOf(deps, terminal.merchant, {
    amountMinor,
    currency: terminal.merchant.currency,
    source: PAYOUT_SOURCE,
  });
  return draftOrder(terminal, { ...request, intent: "payout", payoutFeeMinor: feeMinor }, deps.clock.now());
}

/** Opens an order that pays whoever enters their card on its page. Its amount and fee are reserved in the same commit. */
export async function createPayout(deps: OrderDeps, terminal: Terminal, request: OrderRequest): Promise<PayoutResult> {
  const order = await draftPayout(deps, terminal, request);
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
  // A seller's money goes only to the card that it has stored.
  if (order.sellerId && typeof to === "string") return undefined;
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

export type SellerPayoutResult =
  PayoutResult | { outcome: "no-card" } | { outcome: "seller-barred"; status: SellerStatus };

function reserveForSeller(
  deps: AcquiringDeps,
  terminal: Terminal,
  order: Order,
  sellerId: string,
): Promise<SellerPayoutResult> {
  return untilSettled<SellerPayoutResult>(async () => {
    const seller = await loadSeller(deps, { partyId: order.partyId, sellerId });
    const { availableMinor } = await fundsOfSeller(deps, seller, order.currency);
    const repeat = await findRepeat(deps, terminal, order);
    if (repeat) return repeat;
    if (!mayPayOut(terminal)) return { outcome: "not-allowed" };
    const status = sellerStatusOf(terminal.merchant, seller);
    if (status !== "active") return { outcome: "seller-barred", status };
    if (!seller.cardId) return { outcome: "no-card" };
    if (availableMinor < order.amountMinor + order.payoutFeeMinor) return { outcome: "insufficient-funds" };
    const { committed } = await deps.db.tryCommit([
      insertOrder(order),
      changeSeller(seller).changed,
      ...reservePayout(order),
    ]);
    return committed ? { outcome: "created", order } : LOST_RACE;
  });
}

/**
 * Pays a seller's own money to the card that it has stored. If the node dies before the bank is asked, a repeat of the request goes
 * on from there. Without one the order expires, and the money goes back to the seller.
 */
export async function payOutToSeller(
  deps: AcquiringDeps,
  terminal: Terminal,
  request: OrderRequest & { sellerId: string },
): Promise<SellerPayoutResult> {
  const result = await reserveForSeller(deps, terminal, await draftPayout(deps, terminal, request), request.sellerId);
  if (!("order" in result) || result.order.state !== "open") return result;
  const { partyId, id: orderId } = result.order;
  const seller = await loadSeller(deps, { partyId, sellerId: request.sellerId });
  if (seller.cardId && sellerStatusOf(terminal.merchant, seller) === "active")
    await sendPayout(deps, terminal, result.order, await cardOf(deps, { partyId, cardId: seller.cardId }));
  else await closeOrder(deps, result.order, "cancel");
  return { ...result, order: await orderOf(deps, { partyId, orderId }) };
}
