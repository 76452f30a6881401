import type { Browser, Document } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Pricing, Terminal } from "../../merchants/index.ts";
import { MAX_AMOUNT_MINOR, settled } from "../../money/index.ts";
import type { Card } from "../../vault/index.ts";
import { type AcquiringDeps, HANDLER_GUARD } from "../deps.ts";
import { declinedByUs, draftDocument, firstDepartureOn, lastIn } from "../documents/draft.ts";
import type { Tagged } from "../documents/first-tags.ts";
import { tagsOf } from "../documents/first-tags.ts";
import { insertDocument } from "../documents/store.ts";
import { withheld } from "../documents/withheld.ts";
import { insertOrder, moveOrder, type Order } from "../orders/index.ts";
import { effectsOf } from "../results/effects.ts";
import { asHoldIf, isMarked, NO_USAGE, useLimits } from "../risk/index.ts";
import { cardColumnsOf, routeAfter } from "../routing/index.ts";
import { endAsPassedOn, exchange, type FirstRequest } from "./exchange.ts";
import type { Acquirer, Authentication } from "./port.ts";
import { CODES } from "./response-codes.ts";
import { FIRST_KINDS, limitCode, type Screening } from "./screen.ts";
import { takesHolds } from "./screen-risk.ts";

export interface Authorisation extends Tagged {
  terminal: Terminal;
  /** Open. One that the merchant charges without the payer is a draft, and is stored together with its document. */
  order: Order;
  card: Card;
  screening: Screening;
  pricing: Pick<Document, keyof Pricing>;
  cvc?: string;
  authentication?: Authentication;
  browser?: Browser;
  /** For a charge without the payer: the transaction that the payer began. */
  first?: Pick<Document, "firstId" | "firstReference">;
  /** The link that it went on. */
  firstLink?: string;
  /** The caller's writes that must commit together with the new document. */
  alongside?(document: Document): Write[];
  /** For a payer on our page. Without it, cascading sends the same request again, so it must carry no proof of 3-D Secure. */
  cascade?: FirstRequest["cascade"];
}

function draftFirstAuthorisation(deps: AcquiringDeps, request: Authorisation): Promise<Document> {
  const { terminal, card, screening, pricing } = request;
  const order = asHoldIf(isMarked(screening.risk, "review"), request.order);
  const subject = {
    partyId: order.partyId,
    orderId: order.id,
    terminalId: terminal.id,
    currency: order.currency,
    fx: order.fx,
    source: "card",
    invoiceId: null,
    cardId: card.id,
    cardMask: card.mask,
    scheme: screening.scheme,
    isoTerminalId: terminal.isoTerminalId,
    isoMerchantId: terminal.merchant.isoMerchantId,
  };
  return draftDocument(deps, subject, {
    kind: FIRST_KINDS[order.intent],
    amountMinor: order.amountMinor + pricing.payerFeeMinor,
    payerFeeMinor: pricing.payerFeeMinor,
    // A hold earns nothing until it is captured.
    feeMinor: order.intent === "hold" ? 0n : pricing.feeMinor + (order.planFeeMinor ?? 0n),
    tariffCode: pricing.tariffCode,
    tariffVersion: pricing.tariffVersion,
    tags: { ...tagsOf({ ...request, order }), ...(screening.risk && { risk: screening.risk }) },
    eci: request.authentication?.eci ?? null,
    ...cardColumnsOf(screening.details),
    ...request.first,
  });
}

function intentOf({ order, alongside }: Authorisation, document: Document): Write[] {
  const taken = order.chargeKind
    ? insertOrder({ ...order, state: "processing" })
    : moveOrder(order, "submit", document.createdAt).moved;
  return [taken, insertDocument(document), ...(alongside?.(document) ?? [])];
}

function decline(
  deps: AcquiringDeps,
  request: Authorisation,
  draft: Document,
  code: string,
): Promise<Document | undefined> {
  const document = declinedByUs(draft, code);
  return untilSettled(async () => {
    const effects = await effectsOf(deps, request.order, document);
    const result = await deps.db.tryCommit([...intentOf(request, document), ...effects]);
    if (result.committed) return document;
    return result.guard === HANDLER_GUARD ? LOST_RACE : undefined;
  });
}

function send(deps: AcquiringDeps, request: Authorisation, document: Document, links: Acquirer[]): Promise<Document> {
  const { terminal, order, card, cvc, authentication, browser, firstLink } = request;
  const { cascade = authentication ? undefined : cascadeInPlace(deps, request) } = request;
  const message = { document, merchant: terminal.merchant, card, cvc, authentication, browser };
  return exchange(deps, order, message, links, { firstLink, cascade });
}

/** One commit ends the failed try and stores the next, so the order stays `processing` and always has one document that is open. */
function cascadeInPlace(deps: AcquiringDeps, request: Authorisation): FirstRequest["cascade"] {
  const { terminal, screening, firstLink } = request;
  return async (pending, responseCode, failure) => {
    const links = screening.links.slice(screening.links.findIndex(({ name }) => name === pending.link) + 1);
    if (!links[0] || !pending.link) return undefined;
    const draft = withheld(
      terminal.merchant,
      lastIn([pending], await draftFirstAuthorisation(deps, request)),
      request.order.splits,
    );
    const next = {
      ...{ ...draft, ...(await firstDepartureOn(deps, links[0], draft, firstLink)), usageKeys: pending.usageKeys },
      route: routeAfter(screening.route, pending.link, responseCode),
    };
    const writes = [endAsPassedOn(deps, pending, responseCode, failure).changed, insertDocument(next)];
    return (await deps.db.tryCommit(writes)).committed ? send(deps, request, next, links) : undefined;
  };
}

/** An order's first request: records the intent, asks the issuer, records the result. Nothing if the order was taken. */
export async function authorise(deps: AcquiringDeps, request: Authorisation): Promise<Document | undefined> {
  const { terminal, order, screening, firstLink } = request;
  const draft = withheld(terminal.merchant, await draftFirstAuthorisation(deps, request), order.splits);
  const links = isMarked(screening.risk, "review") ? screening.links.filter(takesHolds) : screening.links;
  const [link] = links;
  if (screening.declineCode || !link)
    return decline(deps, request, draft, screening.declineCode ?? CODES.issuerUnavailable);
  // The platform has got an account of its own since it made the order, and we cannot share out what that is paid.
  if (order.splits && link.owner !== undefined) return decline(deps, request, draft, CODES.notPermittedToTerminal);
  if (draft.amountMinor > MAX_AMOUNT_MINOR) return decline(deps, request, draft, CODES.invalidAmount);
  const usage =
    order.intent === "payout" ? NO_USAGE : useLimits(deps, terminal, order.protocol, settled(order, order.amountMinor));
  const departure = await firstDepartureOn(deps, link, draft, firstLink);
  const document = { ...draft, ...departure, usageKeys: usage.keys, route: screening.route };
  const intent = await deps.db.tryCommit([...intentOf(request, document), ...usage.writes]);
  if (intent.committed) return send(deps, request, document, links);
  const overLimit = limitCode(intent.guard);
  return overLimit ? decline(deps, request, draft, overLimit) : undefined;
}
