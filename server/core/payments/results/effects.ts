import type { Document, Review } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { type Terminal, terminalOf } from "../../merchants/index.ts";
import { settled } from "../../money/index.ts";
import { type Card, cardIfAny } from "../../vault/index.ts";
import { acquirerOf } from "../acquirers/lookup.ts";
import { CODES } from "../acquirers/response-codes.ts";
import { afterIncrement, afterRefund, type Deal, findDeal, insertDeal, openDeal, updateDeal } from "../deals/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { postFor } from "../documents/postings.ts";
import { returnEnded } from "../documents/return.ts";
import { documentsOf, isFirstAuthorisation, loadDocument, principalOf } from "../documents/store.ts";
import {
  contactOfPayer,
  type DeclinedTry,
  handleDeclined,
  handleEvent,
  handleResult,
  handleReversed,
  moveOrder,
  type Order,
  releasePayout,
} from "../orders/index.ts";
import { giveBackUsage, isMarked, withMarks } from "../risk/index.ts";

interface Result {
  deps: AcquiringDeps;
  terminal: Terminal;
  order: Order;
  document: Document;
  now: Date;
}

const ON_APPROVAL = {
  sale: { move: "pay", type: "paid" },
  hold: { move: "hold", type: "authorised" },
  verification: { move: "verify", type: "verified" },
} as const;
const ON_REVIEW = { move: "review", type: "held" } as const;

/** The review that an approved first request begins, if a risk rule has had its money only held. */
function reviewOf({ intent }: Order, { kind, state, tags }: Document): Review | undefined {
  if (kind !== "preauthorisation" || state !== "approved") return undefined;
  if (isMarked(tags.risk, "review")) return { state: "pending" };
  return intent === "sale" ? { state: "cleared" } : undefined;
}

function firstAuthorisationApproved(
  { deps, terminal, order: processing, document, now }: Result,
  card?: Card,
): Write[] {
  if (processing.intent === "payout") {
    const { order, moved } = moveOrder(processing, "pay", now);
    return [
      moved,
      ...postFor(document, "paid-out", now),
      ...handleEvent(deps, { type: "paid", terminal, order, document }),
    ];
  }
  const review = reviewOf(processing, document);
  const { move, type } = review ? ON_REVIEW : ON_APPROVAL[processing.intent];
  const { order, moved } = moveOrder(processing, move, now, {
    ...contactOfPayer(processing, document.source),
    ...withMarks(processing, document.tags.risk),
    ...(review && { review }),
  });
  const deal = openDeal(terminal, order, document, acquirerOf(deps, document)?.capabilities.keepsPayments);
  const posted = document.kind === "sale" ? postFor(document, "charged", now) : [];
  const told =
    review?.state === "cleared"
      ? []
      : handleEvent(deps, { type, terminal, order, deal, chain: [document], card, document });
  return [moved, insertDeal(deal), ...posted, ...told];
}

function tryOf({
  link,
  responseCode,
  tags,
  source,
  cardMask,
  scheme,
}: Document): Omit<DeclinedTry, "terminal" | "order"> {
  const tried = {
    responseCode: responseCode ?? CODES.noAnswer,
    source,
    card: cardMask ? { mask: cardMask, scheme } : null,
  };
  if (tags.failedAuthentication) return { ...tried, by: "3-d-secure", reason: "authentication-failed" };
  return { ...tried, by: link === null ? "gateway" : "bank" };
}

function firstAuthorisationFailed({ deps, terminal, order: processing, document, now }: Result): Write[] {
  // Its code stays on the order, in case the payer leaves before the next try.
  if (document.route?.passedOn)
    return [moveOrder(processing, "reopen", now, { declineCode: document.responseCode }).moved];
  // A payout that never left, because of our own checks or a link that was down, can still go to another card.
  // A seller has only the one.
  const isFinal =
    processing.intent === "payout"
      ? document.link !== null || processing.sellerId !== null
      : processing.chargeKind !== null || processing.declineIsFinal;
  const { order, moved } = moveOrder(processing, isFinal ? "fail" : "reopen", now, {
    declineCode: document.responseCode,
    ...withMarks(processing, document.tags.risk),
  });
  const ofTry = order.intent === "payout" ? [] : handleDeclined(deps, { ...tryOf(document), terminal, order });
  return !isFinal
    ? [moved, ...ofTry]
    : [moved, ...ofTry, ...releasePayout(order), ...handleEvent(deps, { type: "failed", terminal, order, document })];
}

async function incrementEnded({ deps, terminal, order, document }: Result, before: Deal): Promise<Write[]> {
  const isApproved = document.state === "approved";
  const deal = afterIncrement(before, document.amountMinor, isApproved);
  if (!isApproved) return [updateDeal(deal)];
  const [chain, card] = [await documentsOf(deps, order), await cardIfAny(deps, document)];
  return [
    updateDeal(deal),
    ...handleEvent(deps, { type: "incremented", terminal, order, deal, chain, card, document }),
  ];
}

function refundEnded({ deps, terminal, order, document, now }: Result, before: Deal): Write[] {
  const isApproved = document.state === "approved";
  const deal = afterRefund(before, document.amountMinor, isApproved);
  return [
    updateDeal(deal),
    ...postFor(document, isApproved ? "refund-approved" : "refund-failed", now),
    ...handleEvent(deps, { type: isApproved ? "refunded" : "refund-failed", terminal, order, deal, document }),
  ];
}

async function returnApproved({ deps, terminal, order, document }: Result): Promise<Write[]> {
  const original = await loadDocument(deps, { partyId: order.partyId, id: document.originalId ?? document.id });
  return handleReversed(deps, { terminal, order, deal: await findDeal(deps, order), document, original });
}

/** All that must commit with a request's final result: approved, declined, or unanswered and now reversed. `card` spares a read. */
export async function effectsOf(deps: AcquiringDeps, order: Order, document: Document, card?: Card): Promise<Write[]> {
  const result = {
    deps,
    terminal: await terminalOf(deps, order),
    order,
    document,
    now: document.completedAt ?? deps.clock.now(),
  };
  const isApproved = document.state === "approved";
  const usage = isApproved ? [] : giveBackUsage(document, settled(document, principalOf(document)));
  // No mandate begins, and no card is saved, before a review has approved the payment.
  const isHandled = isFirstAuthorisation(document) ? !reviewOf(order, document) : document.kind === "increment";
  const handled = isHandled ? await handleResult(deps, order, document) : [];
  // A scheduled charge locks its mandate and then the limits, so a decline that stops the mandate takes them in that order.
  if (isFirstAuthorisation(document))
    return [
      ...(isApproved
        ? firstAuthorisationApproved(result, card ?? (await cardIfAny(deps, document)))
        : firstAuthorisationFailed(result)),
      ...handled,
      ...usage,
    ];
  if (document.kind === "return")
    return [...(await returnEnded(deps, document, result.now)), ...(isApproved ? await returnApproved(result) : [])];
  const deal = await findDeal(deps, order);
  if (!deal) throw new Error(`document ${document.id} has no deal`);
  return [
    ...(document.kind === "refund" ? refundEnded(result, deal) : await incrementEnded(result, deal)),
    ...handled,
    ...usage,
  ];
}
