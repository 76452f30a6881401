import { findNamed, spellingAmong } from "../../../platform/readers/index.ts";
import type { Order } from "../orders/index.ts";
import type { Terminal } from "../../merchants/parties/index.ts";
import type { SourceLink, TransferDeps } from "./port.ts";

export const CARD = "card";
export const SBP = "sbp";

export function sourceLinkOf({ sourceLinks }: TransferDeps, source: string): SourceLink | undefined {
  return findNamed(sourceLinks, source, (link) => link.source);
}

/** In the order in which the page offers them. A terminal that lists none has all that the gateway is connected to. */
export function sourcesOfTerminal({ sourceLinks }: TransferDeps, { sources, merchant }: Terminal): string[] {
  const takesCurrency = ({ currencies }: SourceLink): boolean =>
    currencies.length === 0 || currencies.includes(merchant.currency);
  const usable = [CARD, ...sourceLinks.filter(takesCurrency).map(({ source }) => source)];
  return sources ? [...new Set(sources.flatMap((source) => spellingAmong(usable, source) ?? []))] : usable;
}

/** Only a card can be held, checked, paid out to, charged again or charged in another currency. */
export const needsCard = ({ intent, createsMandate, fx }: Pick<Order, "intent" | "createsMandate" | "fx">): boolean =>
  intent !== "sale" || createsMandate !== null || fx !== null;

export function sourcesOfOrder(deps: TransferDeps, terminal: Terminal, order: Order): string[] {
  // A terminal's sources say how it is paid. A payout goes to a card whatever they are.
  if (order.intent === "payout") return [CARD];
  const only = needsCard(order) ? CARD : order.source;
  return sourcesOfTerminal(deps, terminal).filter((source) => only === null || source === only);
}
