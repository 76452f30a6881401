import type { Invoice, RouteRecord } from "../../../../drizzle/schema/index.ts";
import { findNamed, spellingAmong } from "../../../platform/readers/index.ts";
import { isSameName } from "../../../platform/readers/names.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { InvoiceDesk } from "../acquirers/invoice-port.ts";
import { acquirerOf, acquirersOfTerminal, acquirersOpenTo, CARD, takesCurrency } from "../acquirers/lookup.ts";
import { cardObstacleOf } from "../acquirers/obstacles.ts";
import type { Acquirer } from "../acquirers/port.ts";
import { takesCardFor } from "../acquirers/screen.ts";
import type { AcquiringDeps } from "../deps.ts";
import type { Order } from "../orders/index.ts";
import {
  acquirersNamed,
  acquirersWithin,
  type Choice,
  chooseByRules,
  factsOf,
  narrowed,
  rulesUpToLastWord,
} from "../routing/index.ts";
import { usesOwnAccount } from "../splits/check.ts";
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

function ableToInvoice(deps: AcquiringDeps, terminal: Terminal, source: string): Acquirer[] {
  return acquirersOfTerminal(deps, terminal).filter(
    // An account keeps the desk of a method that it no longer offers, for the invoices that it has.
    (each) =>
      takesCurrency(each, terminal.merchant.currency) &&
      spellingAmong(each.capabilities.methods, source) &&
      deskAt(each, source),
  );
}

/** For a cash register's link, which stays at one bank. So no rule with conditions, and no outage, moves it. */
export function deskOfTerminal(deps: AcquiringDeps, terminal: Terminal, source: string): Desk | undefined {
  const able = ableToInvoice(deps, terminal, source);
  const lastWord = rulesUpToLastWord(terminal).at(-1);
  return deskAt(acquirersNamed(able, lastWord?.acquirers ?? [])[0] ?? able[0], source);
}

export const hasCardPage = ({ capabilities }: Acquirer): boolean => capabilities.cards?.entry === "acquirer";

/** Where an order goes by that method, as far as that can be told before a card is typed. */
export async function chooseForOrder(
  deps: AcquiringDeps,
  terminal: Terminal,
  order: Order,
  source: string,
): Promise<Choice> {
  const able = isSameName(CARD, source)
    ? acquirersOfTerminal(deps, terminal).filter((each) => takesCardFor(each, order))
    : ableToInvoice(deps, terminal, source);
  const question = { terminal, facts: factsOf(order, source), seed: order.id, able };
  return (await chooseByRules(deps, question)) ?? { acquirers: able, route: { by: "default" } };
}

/** For a new invoice, best first. A card has any only where the best acquirer takes it on a page of its own. */
export async function desksOfOrder(
  deps: AcquiringDeps,
  terminal: Terminal,
  order: Order,
  source: string,
): Promise<{ desks: Desk[]; route: RouteRecord }> {
  const choice = await chooseForOrder(deps, terminal, order, source);
  const [best] = choice.acquirers;
  const fits = (each: Acquirer): boolean =>
    !isSameName(CARD, source) || (hasCardPage(each) && hasCardPage(best ?? each));
  const { acquirers, route } = narrowed(choice, fits);
  return { desks: acquirers.flatMap((acquirer) => deskAt(acquirer, source) ?? []), route };
}

export const deskOfOrder = async (...question: Parameters<typeof desksOfOrder>): Promise<Desk | undefined> =>
  (await desksOfOrder(...question)).desks[0];

/** The page may have shown its card form a moment ago, when a bank with a page of its own was out or ranked lower. */
export async function takesCardOnlyAtBank(deps: AcquiringDeps, terminal: Terminal, order: Order): Promise<boolean> {
  const { acquirers, route } = await chooseForOrder(deps, terminal, order, CARD);
  const mayGiveWay = (acquirer: Acquirer): boolean =>
    route.strategy === "approval-rate" ||
    (route.ranking !== undefined && deps.acquirerHealth.isFailing(acquirer, CARD));
  const first = acquirers.find((each) => !hasCardPage(each) || !mayGiveWay(each)) ?? acquirers[0];
  return first !== undefined && hasCardPage(first);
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
  if (order.splits && usesOwnAccount(deps, terminal)) return [];
  const only = needsCard(order) ? CARD : order.source;
  const open = acquirersOpenTo(deps, terminal);
  const isOffered = (source: string): boolean =>
    acquirersWithin(terminal, open, factsOf(order, source)).some((each) =>
      source === CARD ? takesCardFor(each, order) : spellingAmong(each.capabilities.methods, source),
    );
  return sourcesOfTerminal(deps, terminal).filter(
    (source) =>
      (only === null || source === only) && isOffered(source) && !(source === CARD && cardObstacleOf(deps, terminal)),
  );
}
