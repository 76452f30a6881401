import type { Invoice } from "../../../../drizzle/schema/index.ts";
import { findNamed, spellingAmong } from "../../../platform/readers/index.ts";
import { isSameName } from "../../../platform/readers/names.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { InvoiceDesk } from "../acquirers/invoice-port.ts";
import { acquirerOf, acquirersOfTerminal, CARD, takesCurrency } from "../acquirers/lookup.ts";
import { cardObstacleOf } from "../acquirers/obstacles.ts";
import type { Acquirer } from "../acquirers/port.ts";
import { takesCardFor } from "../acquirers/screen.ts";
import type { AcquiringDeps } from "../deps.ts";
import type { Order } from "../orders/index.ts";
import type { PushPaymentDeps } from "./deps.ts";

export const SBP = "sbp";

/** Where an invoice is lodged. */
export interface Desk {
  acquirer: Acquirer;
  desk: InvoiceDesk;
}

function deskAt(acquirer: Acquirer | undefined, source: string): Desk | undefined {
  const desk = findNamed(Object.entries(acquirer?.invoices ?? {}), source, ([method]) => method)?.[1];
  return acquirer && desk && { acquirer, desk };
}

export function deskOfInvoice(deps: AcquiringDeps, { partyId, link, source }: Invoice): Desk | undefined {
  return deskAt(acquirerOf(deps, { partyId, link: link ?? source, source }), source);
}

/** For a new invoice by any method but a card. */
export function deskOfTerminal(deps: AcquiringDeps, terminal: Terminal, source: string): Desk | undefined {
  const acquirers = acquirersOfTerminal(deps, terminal).filter(
    // An account keeps the desk of a method that it no longer offers, for the invoices that it has.
    (each) => takesCurrency(each, terminal.merchant.currency) && spellingAmong(each.capabilities.methods, source),
  );
  return acquirers.map((acquirer) => deskAt(acquirer, source)).find(Boolean);
}

/** For a new invoice. A card has one only where the best acquirer for the order takes it on a page of its own. */
export function deskOfOrder(deps: AcquiringDeps, terminal: Terminal, order: Order, source: string): Desk | undefined {
  if (!isSameName(CARD, source)) return deskOfTerminal(deps, terminal, source);
  const best = acquirersOfTerminal(deps, terminal).find((each) => takesCardFor(each, order));
  return best?.capabilities.cards?.entry === "acquirer" ? deskAt(best, CARD) : undefined;
}

/** In the order in which the page offers them. A terminal that lists none has all that its acquirers offer. */
export function sourcesOfTerminal(deps: AcquiringDeps, terminal: Terminal): string[] {
  const { sources, merchant } = terminal;
  const offered = acquirersOfTerminal(deps, terminal).flatMap((acquirer) =>
    acquirer.capabilities.methods.filter((method) => method === CARD || takesCurrency(acquirer, merchant.currency)),
  );
  const usable = [...new Set(offered.includes(CARD) ? [CARD, ...offered] : offered)];
  return sources ? [...new Set(sources.flatMap((source) => spellingAmong(usable, source) ?? []))] : usable;
}

/** Only a card can be held, checked, paid out to, charged again or charged in another currency. */
export const needsCard = ({ intent, createsMandate, fx }: Pick<Order, "intent" | "createsMandate" | "fx">): boolean =>
  intent !== "sale" || createsMandate !== null || fx !== null;

export function sourcesOfOrder(deps: PushPaymentDeps, terminal: Terminal, order: Order): string[] {
  // A terminal's sources say how it is paid. A payout goes to a card whatever they are.
  if (order.intent === "payout") return [CARD];
  const only = needsCard(order) ? CARD : order.source;
  const takesCard =
    acquirersOfTerminal(deps, terminal).some((each) => takesCardFor(each, order)) && !cardObstacleOf(deps, terminal);
  return sourcesOfTerminal(deps, terminal).filter(
    (source) => (only === null || source === only) && (source !== CARD || takesCard),
  );
}
