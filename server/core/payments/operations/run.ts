// The way that every later operation on a payment takes: check it, commit its intent, send it, apply its result.

import type { Document, ReceiptFault, Tags } from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { FUNDS_GUARD } from "../../ledger/index.ts";
import { requireCards } from "../../vault/index.ts";
import { sendAdvice } from "../acquirers/advice.ts";
import { needsNumber } from "../acquirers/card-number.ts";
import { exchange } from "../acquirers/exchange.ts";
import { sendInTurn } from "../acquirers/in-turn.ts";
import { acquirerOf, policyFor } from "../acquirers/lookup.ts";
import type { Acquirer } from "../acquirers/port.ts";
import { CODES } from "../acquirers/response-codes.ts";
import { limitCode } from "../acquirers/screen.ts";
import { BLOCKED } from "../acquirers/screen-risk.ts";
import { findDeal, refusalOf, updateDeal } from "../deals/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { declinedByUs, departureAfter, departureOn, GRACE_MS } from "../documents/draft.ts";
import { coverFor, postFor } from "../documents/postings.ts";
import { documentsOf, insertDocument, isAdvice } from "../documents/store.ts";
import { handleEvent, moveOrder } from "../orders/index.ts";
import { isInReview, isMarked, NO_USAGE } from "../risk/index.ts";
import type { SplitFault } from "../splits/check.ts";
import { prepare } from "./prepare.ts";
import { receiptFor } from "./receipt.ts";
import { isRepeatOf, namesakeIn } from "./repeat.ts";
import type { OperationRefusal, OperationRequest } from "./request.ts";
import type { OperationRules, Prepared } from "./rules.ts";
import { sharesFor } from "./shares.ts";

/** A document may be declined, by the bank or by our own checks, or still wait for its result. */
export type OperationResult =
  { document: Document } | { refusal: OperationRefusal; faults?: ReceiptFault[]; splitFault?: SplitFault };

type Round = Promise<OperationResult | typeof LOST_RACE>;

const resultOf = (document: Document): OperationResult =>
  document.tags.refusal ? { refusal: document.tags.refusal as OperationRefusal } : { document };

/** All that commits before the bank is asked. */
async function intentOf(deps: AcquiringDeps, prepared: Prepared, document: Document): Promise<Write[]> {
  const { request, terminal, plan, operation, original, card } = prepared;
  const chain = [...prepared.chain, document];
  const deal = { ...prepared.after, ...plan.deal };
  const { order, moved } = plan.move
    ? moveOrder(prepared.order, plan.move, operation.now, plan.orderChange)
    : { order: prepared.order, moved: undefined };
  // A hold keeps its card for as long as it lasts, so a capture needs no guard.
  const mayBeErased = prepared.deal.holdExpiresAt === null && needsNumber(deps, original, card);
  return [
    ...(mayBeErased ? requireCards(card.partyId, [card.id]) : []),
    updateDeal(deal),
    insertDocument(document),
    ...(moved ? [moved] : []),
    ...(plan.posting
      ? await coverFor(deps, document, plan.posting, request.isOwed ? undefined : terminal.merchant)
      : []),
    ...(plan.posting ? postFor(document, plan.posting, operation.now) : []),
    ...(plan.event
      ? handleEvent(deps, { type: plan.event, terminal, order, deal, chain, card, document, original })
      : []),
  ];
}

/** What we decline ourselves is stored as a document too. */
async function decline(
  deps: AcquiringDeps,
  { draft, operation }: Prepared,
  code: string,
  refusal?: OperationRefusal,
  tags: Tags = {},
): Round {
  const asked = { amountMinor: operation.amountMinor, payerFeeMinor: 0n, feeMinor: 0n, standingMinor: null };
  // What the deal's rules turn away is no refund, and leaves its reference free.
  const marks = refusal ? { tags: { refusal }, annotation: null } : { tags };
  const document = declinedByUs({ ...draft, ...asked, ...marks }, code);
  return (await deps.db.tryCommit([insertDocument(document)])).committed ? resultOf(document) : LOST_RACE;
}

/** Whoever commits it has the first try, and recovery has the rest. The release of an expired hold is left to recovery. */
async function departureOf(
  deps: AcquiringDeps,
  { draft, original, operation, request }: Prepared,
  acquirer?: Acquirer,
): Promise<Partial<Document>> {
  if (!isAdvice(draft)) return acquirer ? departureOn(deps, acquirer) : { link: original.link };
  const isSentNow = acquirer !== undefined && operation.name !== "expire" && !request.isLeftToRecovery;
  const claim = isSentNow ? { tries: 1, dueAt: after(operation.now, acquirer.timeoutMs + GRACE_MS) } : {};
  return { ...(await departureAfter(deps, original)), ...claim };
}

/** A limit or a balance that fails the commit declines it. */
async function commitAndSend(
  deps: AcquiringDeps,
  rules: OperationRules,
  prepared: Prepared,
  acquirer?: Acquirer,
): Round {
  const { order, terminal, original, card } = prepared;
  const usage = rules.usage?.(deps, prepared) ?? NO_USAGE;
  const document = { ...prepared.draft, ...(await departureOf(deps, prepared, acquirer)), usageKeys: usage.keys };
  const alongside = (await rules.alongside?.(deps, prepared)) ?? [];
  const intent = await deps.db.tryCommit([
    ...(await intentOf(deps, prepared, document)),
    ...alongside,
    ...usage.writes,
  ]);
  if (!intent.committed) {
    if (intent.guard === FUNDS_GUARD) return decline(deps, prepared, CODES.invalidTransaction, "insufficient-funds");
    const overLimit = limitCode(intent.guard);
    return overLimit ? decline(deps, prepared, overLimit) : LOST_RACE;
  }
  const isClaimed = !isAdvice(document) || document.tries > 0;
  if (acquirer?.capabilities.keepsPayments)
    return { document: isClaimed ? await sendInTurn(deps, document, acquirer) : document };
  if (isAdvice(document)) return { document: isClaimed ? await sendAdvice(deps, document) : document };
  if (!acquirer) return { document };
  return {
    document: await exchange(deps, order, { document, original, merchant: terminal.merchant, card }, [acquirer]),
  };
}

function canDo({ capabilities: { operations, keepsPayments } }: Acquirer, { draft, original }: Prepared): boolean {
  if (!operations[draft.kind]) return false;
  if (!keepsPayments || draft.kind !== "reversal") return true;
  const isPartOfHold = original.kind === "preauthorisation" && draft.standingMinor !== null;
  return original.kind !== "refund" && (!isPartOfHold || keepsPayments.releasesInPart);
}

/** It goes to the acquirer that the deal began with, or not at all. What is repeated or asked about can wait for that one. */
function checkAcquirer(deps: AcquiringDeps, prepared: Prepared, acquirer?: Acquirer): string | undefined {
  const { draft, original } = prepared;
  if (acquirer && !canDo(acquirer, prepared)) return CODES.invalidTransaction;
  const canWait = ["repeat", "ask"].includes(policyFor(deps, { ...draft, link: original.link }));
  return canWait || acquirer?.isUp() ? undefined : CODES.issuerUnavailable;
}

export function runOperation(
  deps: AcquiringDeps,
  rules: OperationRules,
  request: OperationRequest,
): Promise<OperationResult> {
  return untilSettled(async () => {
    // The deal is read first. Whatever is read after it is then at least as new, and the deal's guard covers it all.
    const deal = await findDeal(deps, request.order);
    const chain = await documentsOf(deps, request.order);
    const earlier = chain.find(({ id }) => id === request.id);
    if (earlier) return resultOf(earlier);
    const namesake = namesakeIn(chain, request);
    if (namesake) return isRepeatOf(namesake, request) ? { document: namesake } : { refusal: "reference-in-use" };
    const planned = deal && (await prepare(deps, rules, request, { deal, chain }));
    if (!planned) return { refusal: "not-authorised" };
    if (isInReview(planned.order) !== Boolean(rules.endsReview))
      return { refusal: rules.endsReview ? "not-in-review" : "in-review" };

    const isErased = needsNumber(deps, planned.original, planned.card) && planned.card.isErased;
    const refusal =
      (await rules.refusal?.(deps, planned)) ??
      refusalOf(deal, planned.operation) ??
      (isErased ? "card-erased" : undefined);
    // Neither is a decline: the first passes by itself, and the second only means that another node was quicker.
    if (refusal === "busy" || (refusal && rules.name === "expire")) return { refusal };
    if (refusal) return decline(deps, planned, CODES.invalidTransaction, refusal);
    const shared = await sharesFor(deps, planned, rules.wholeAmount(planned));
    if ("message" in shared) return { refusal: "wrong-splits", splitFault: shared };
    const fiscal = await receiptFor(deps, { ...planned, ...shared });
    if ("refusal" in fiscal) return fiscal;

    const prepared = { ...planned, draft: { ...shared.draft, ...fiscal } };
    const acquirer = acquirerOf(deps, prepared.original);
    const declineCode = (await rules.check?.(deps, prepared)) ?? checkAcquirer(deps, prepared, acquirer);
    if (declineCode) return decline(deps, prepared, declineCode);
    const risk = await rules.risk?.(deps, prepared);
    return isMarked(risk, "block")
      ? decline(deps, prepared, BLOCKED, undefined, { risk })
      : commitAndSend(deps, rules, prepared, acquirer);
  });
}
