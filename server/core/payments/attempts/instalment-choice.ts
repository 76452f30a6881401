// A payer's choice of instalments, until it is approved and a plan begins.
// The payer's order is the payment of the first portion, or a card check if that is deferred. It takes that form only
// from when it goes to the issuer, and a decline turns it back, so an open order can always be paid in any way.

import { randomUUID } from "node:crypto";
import type { Order, PlanChoice } from "../../../../drizzle/schema/index.ts";
import { orders } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { build, write } from "../../../platform/db/writes.ts";
import { byKey, newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { amountOf, type Offer, offerOf, offersFor, portionAtPurchase, type Terminal } from "../../merchants/index.ts";
import { divideHalfUp } from "../../money/index.ts";
import { asAsked } from "../orders/index.ts";
import { isWithinAmountBounds } from "../risk/index.ts";

/** Today's, without any whose portions the terminal would decline. `codes` narrows them to some of the terminal's schemes. */
export function offersOn(
  platform: Platform,
  terminal: Terminal,
  priceMinor: bigint,
  codes?: readonly string[],
): Offer[] {
  const schemes = (terminal.instalments ?? []).filter(({ code }) => codes?.includes(code) ?? true);
  return offersFor(schemes, priceMinor, terminal.merchant.currency, todayOf(platform)).filter(({ portions }) =>
    portions.every((portion) => isWithinAmountBounds(terminal, amountOf(portion))),
  );
}

export function offersOfOrder(platform: Platform, terminal: Terminal, { instalments }: Order): Offer[] {
  return instalments ? offersOn(platform, terminal, BigInt(instalments.priceMinor), instalments.schemes) : [];
}

export function choiceOf({ terms, tenor, purchaseDate }: Offer): PlanChoice {
  return { terms, tenor, purchaseDate, planId: newId(), mandateId: randomUUID() };
}

export function chosenOffer(order: Order, choice: PlanChoice): Offer {
  return offerOf({ ...choice, currency: order.currency }, asAsked(order).amountMinor, choice.tenor);
}

/** The order as it goes to the issuer. */
export function underPlan(order: Order, choice: PlanChoice | null): Order {
  if (!choice || !order.instalments) return order;
  const offer = chosenOffer(order, choice);
  const first = portionAtPurchase(offer);
  return {
    ...order,
    amountMinor: first ? amountOf(first) : 0n,
    intent: first ? "sale" : "verification",
    createsMandate: "instalment",
    mandateId: choice.mandateId,
    seriesId: choice.planId,
    planFeeMinor: divideHalfUp(offer.merchantFeeMinor * (first?.principalMinor ?? 0n), offer.priceMinor),
    instalments: { ...order.instalments, choice },
  };
}

export function storeForm(order: Order): Write {
  const { amountMinor, intent, createsMandate, mandateId, seriesId, planFeeMinor, instalments } = order;
  const form = { amountMinor, intent, createsMandate, mandateId, seriesId, planFeeMinor, instalments };
  return write(build.update(orders).set(form).where(byKey(orders, order)));
}

/** For the commit that takes the order to the issuer, which guards it. */
export const storeChoice = (order: Order): Write[] => (order.instalments?.choice ? [storeForm(order)] : []);
