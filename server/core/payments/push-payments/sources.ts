import { findNamed, spellingAmong } from "../../../platform/readers/index.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { InvoiceDesk } from "../acquirers/invoice-port.ts";
import { CARD } from "../acquirers/lookup.ts";
import type { Acquirer } from "../acquirers/port.ts";
import type { AcquiringDeps } from "../deps.ts";
import type { Order } from "../orders/index.ts";
import type { PushPaymentDeps } from "./deps.ts";

export const SBP = "sbp";

const takesInvoices = ({ invoices }: Acquirer): boolean => invoices !== undefined;

export function invoiceDeskOf(
  { acquirers }: Pick<AcquiringDeps, "acquirers">,
  source: string,
): InvoiceDesk | undefined {
  return findNamed(acquirers.filter(takesInvoices), source, ({ name }) => name)?.invoices;
}

/** In the order in which the page offers them. A terminal that lists none has all that the gateway is connected to. */
export function sourcesOfTerminal({ acquirers }: PushPaymentDeps, { sources, merchant }: Terminal): string[] {
  const takesCurrency = ({ capabilities: { currencies } }: Acquirer): boolean =>
    currencies.length === 0 || currencies.includes(merchant.currency);
  const usable = [
    CARD,
    ...acquirers
      .filter(takesInvoices)
      .filter(takesCurrency)
      .map(({ name }) => name),
  ];
  return sources ? [...new Set(sources.flatMap((source) => spellingAmong(usable, source) ?? []))] : usable;
}

/** Only a card can be held, checked, paid out to, charged again or charged in another currency. */
export const needsCard = ({ intent, createsMandate, fx }: Pick<Order, "intent" | "createsMandate" | "fx">): boolean =>
  intent !== "sale" || createsMandate !== null || fx !== null;

export function sourcesOfOrder(deps: PushPaymentDeps, terminal: Terminal, order: Order): string[] {
  // A terminal's sources say how it is paid. A payout goes to a card whatever they are.
  if (order.intent === "payout") return [CARD];
  const only = needsCard(order) ? CARD : order.source;
  return sourcesOfTerminal(deps, terminal).filter((source) => only === null || source === only);
}
