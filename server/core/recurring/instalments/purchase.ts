// The payer's order is the payment of the first portion, or a card check if that is deferred. It takes that form only
// from when it goes to the issuer, and a decline turns it back, so an open order can always be paid in any way.

import { randomUUID } from "node:crypto";
import { type InstalmentPlan, instalmentPlans, orders, type PlanChoice } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { byKey, newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { type Follower } from "../../payments/deps.ts";
import { isOpening } from "../../payments/documents/store.ts";
import { amountOf, type Offer, offerOf, offersFor, portionAtPurchase } from "../../merchants/instalment-schemes/index.ts";
import { asAsked, type Order } from "../../payments/orders/index.ts";
import { type Terminal, terminalOf } from "../../merchants/parties/index.ts";
import { isWithinAmountBounds } from "../../payments/risk/index.ts";
import { type AnnouncingDeps, announceSeries, NO_TRIES, type SeriesAnnouncer } from "../billing-schedule/index.ts";
import { feeShareOf, withPortions } from "./portions.ts";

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
    planFeeMinor: feeShareOf(offer, first?.principalMinor ?? 0n),
    instalments: { ...order.instalments, choice },
  };
}

function storeForm(order: Order): Write {
  const { amountMinor, intent, createsMandate, mandateId, seriesId, planFeeMinor, instalments } = order;
  const form = { amountMinor, intent, createsMandate, mandateId, seriesId, planFeeMinor, instalments };
  return write(build.update(orders).set(form).where(byKey(orders, order)));
}

/** For the commit that takes the order to the issuer, which guards it. */
export const storeChoice = (order: Order): Write[] => (order.instalments?.choice ? [storeForm(order)] : []);

async function openPlan(deps: AnnouncingDeps, order: Order, choice: PlanChoice): Promise<Write[]> {
  const terminal = await terminalOf(deps, order);
  const offer = chosenOffer(order, choice);
  const { portions, ...agreed } = offer;
  const { partyId, terminalId, protocol, description, details } = order;
  const blank: InstalmentPlan = {
    ...agreed,
    ...{ partyId, id: choice.planId, terminalId, mandateId: choice.mandateId, orderId: order.id },
    ...{ protocol, description, details, portions: [], refunds: [], repayment: null, chargeId: null, ...NO_TRIES },
    ...{ totalMinor: 0n, paidMinor: 0n, waivedMinor: 0n, returnedMinor: 0n },
    ...{ state: "active", nextChargeAt: null, dueAt: null, version: 1, createdAt: deps.clock.now(), endedAt: null },
  };
  const paid = portions.map((each) => (each === portionAtPurchase(offer) ? { ...each, orderId: order.id } : each));
  const plan = withPortions(deps, terminal, blank, paid, "completed");
  return [
    write(build.insert(instalmentPlans).values({ ...plan, dueAt: plan.nextChargeAt })),
    ...announceSeries(deps, terminal, { row: plan, events: ["created"] }),
  ];
}

/** A plan begins in the commit that approves its purchase. */
export function followPurchases(seriesAnnouncers: readonly SeriesAnnouncer[]): Follower {
  return async (deps, order, document) => {
    const choice = order.instalments?.choice;
    if (!choice || !isOpening(document)) return [];
    return document.state === "approved"
      ? openPlan({ ...deps, seriesAnnouncers }, order, choice)
      : [storeForm(asAsked(order))];
  };
}
