import type { Document } from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { afterStep, counterTags, type Deal, findDeal, heldOf, type Step, updateDeal } from "../deals/index.ts";
import { FUNDS_GUARD } from "../../ledger/index.ts";
import { settled } from "../../money/index.ts";
import { announce, moveOrder, type Order, orderOf } from "../orders/index.ts";
import { type Terminal, terminalOf } from "../../merchants/parties/index.ts";
import { isWithinAmountBounds, type Usage, useAmountLimits, useLimits } from "../risk/index.ts";
import { type Fee, feeFor, tariffOf } from "../../merchants/tariffs/index.ts";
import { type Card, cardOf } from "../../vault/index.ts";
import { sendAdvice } from "../acquirers/advice.ts";
import type { AcquiringDeps } from "../deps.ts";
import { documentsOf, insertDocument, isAdvice } from "../documents/store.ts";
import { declinedByUs, departureAfter, departureOn, draftDocument, GRACE_MS, lastIn } from "../documents/draft.ts";
import { exchange } from "../acquirers/exchange.ts";
import type { IssuerLink } from "../acquirers/port.ts";
import { postFor, requireFundsFor } from "../documents/postings.ts";
import { CODES } from "../acquirers/response-codes.ts";
import { checkCharge, checkMandate, checkParties, limitCode } from "../acquirers/screen.ts";
import { STEP_PLANS, type StepPlan } from "./plans.ts";
import { receiptFor } from "./receipt.ts";
import { refusalFor, type Situation, type StepRefusal, type StepRequest, stepFor } from "./request.ts";
import { sendToSource } from "../acquirers/source-refund.ts";
import { freedBy, withheld } from "../documents/withheld.ts";

/** A document may be declined, by the issuer or by our checks of the terminal, or still wait for its result. */
export type StepResult = { document: Document } | { refusal: StepRefusal };

interface Prepared extends Situation {
  order: Order;
  /** The order's own terminal, whose limits count and whose merchant is notified. */
  terminal: Terminal;
  step: Step;
  /** The deal once the step has counted. */
  after: Deal;
  plan: StepPlan;
  draft: Document;
  isOwed?: boolean;
}

const resultOf = (document: Document): StepResult =>
  document.tags.refusal ? { refusal: document.tags.refusal as StepRefusal } : { document };

async function prepare(
  deps: AcquiringDeps,
  request: StepRequest,
  deal: Deal,
  chain: Document[],
): Promise<Prepared | undefined> {
  const opening = chain.find(({ id }) => id === deal.openingId);
  const original = request.refundId ? chain.find(({ id }) => id === request.refundId) : opening;
  if (!opening || !original) return undefined;
  const order = await orderOf(deps, opening);
  const situation = { deal, chain, original, card: opening.cardId ? await cardOf(deps, opening) : undefined };
  const step = stepFor(request, situation, deps.clock.now());
  const tariff = await tariffOf(deps, opening);
  if (!tariff) throw new Error(`document ${opening.id} names no stored tariff`);
  const feeOn = (amountMinor: bigint): Fee =>
    feeFor(tariff.terms, {
      amountMinor,
      currency: order.currency,
      fx: order.fx,
      scheme: deal.scheme,
      source: deal.source,
    });
  const next = afterStep(deal, step);
  const plan = STEP_PLANS[step.name]({ step, before: deal, after: next, opening, chain, feeOn });
  const tags = { ...plan.content.tags, ...counterTags(next) };
  const draft = await draftDocument(deps, opening, { ...plan.content, id: request.id, originalId: original.id, tags });
  const terminal = await terminalOf(deps, order);
  return {
    ...situation,
    order,
    terminal,
    step,
    isOwed: request.isOwed,
    after: next,
    plan,
    draft: lastIn(chain, { ...withheld(terminal.merchant, draft), ...(await freedBy(deps, opening, deal, next)) }),
  };
}

/** The part of a capture that no authorisation has put before the terminal's limits. */
const overCapturedOf = ({ step, after: deal }: Prepared): bigint =>
  step.name === "capture" && deal.capturedMinor > deal.authorisedMinor ? deal.capturedMinor - deal.authorisedMinor : 0n;

/** For a step that makes the deal larger. The terminal's bounds are on its new total. */
async function checkGrowth(deps: AcquiringDeps, prepared: Prepared): Promise<string | undefined> {
  const { step, card, terminal, order, deal } = prepared;
  // The bound on a charge that follows a payment is on its amount, so that cannot grow afterwards.
  if (
    order.parentId &&
    order.chargeKind !== "reauthorisation" &&
    (step.name === "increment" || overCapturedOf(prepared) > 0n)
  )
    return CODES.overAmountLimit;
  if (step.name === "increment") {
    const amountMinor = settled(order, heldOf(deal) + step.amountMinor);
    return (await checkMandate(deps, order)) ?? checkCharge({ deps, terminal, card, amountMinor });
  }
  const isOutOfBounds =
    overCapturedOf(prepared) > 0n && !isWithinAmountBounds(terminal, settled(order, prepared.after.capturedMinor));
  return isOutOfBounds ? CODES.overAmountLimit : undefined;
}

/** What our checks of the terminal say. A later request goes on the link that the deal began on, or not at all. */
async function declineCodeFor(
  deps: AcquiringDeps,
  asking: Terminal,
  prepared: Prepared,
  link: IssuerLink | undefined,
): Promise<string | undefined> {
  const { step, card, draft } = prepared;
  // These only give money back to the payer. The reversal of a refund debits the card, so it is checked.
  if (step.name === "reverse" || step.name === "expire") return undefined;
  const failed =
    (prepared.isOwed
      ? undefined
      : await checkParties({ deps, terminal: asking, card, amountMinor: step.amountMinor })) ??
    (await checkGrowth(deps, prepared));
  return failed ?? (isAdvice(draft) || !card || link?.isUp() ? undefined : CODES.issuerUnavailable);
}

function usageOf(deps: AcquiringDeps, prepared: Prepared): Usage {
  const { step, terminal, order } = prepared;
  if (step.name === "increment") return useLimits(deps, terminal, order.protocol, settled(order, step.amountMinor));
  const overMinor = overCapturedOf(prepared);
  return overMinor > 0n
    ? useAmountLimits(deps, terminal, order.protocol, settled(order, overMinor))
    : { keys: [], writes: [] };
}

function writesOf(
  deps: AcquiringDeps,
  { order: before, terminal, after: counted, plan, step, original, isOwed }: Prepared,
  document: Document,
): Write[] {
  const deal = { ...counted, ...plan.deal };
  const { order, moved } = plan.move ? moveOrder(before, plan.move, step.now) : { order: before, moved: undefined };
  return [
    updateDeal(deal),
    insertDocument(document),
    ...(moved ? [moved] : []),
    ...(plan.posting && !isOwed ? requireFundsFor(document, plan.posting, terminal.merchant) : []),
    ...(plan.posting ? postFor(document, plan.posting, step.now) : []),
    ...(plan.event ? announce(deps, { type: plan.event, terminal, order, deal, document, original }) : []),
  ];
}

async function decline(
  deps: AcquiringDeps,
  { draft, step }: Prepared,
  code: string,
  refusal?: StepRefusal,
): Promise<StepResult | typeof LOST_RACE> {
  const asked = {
    amountMinor: step.amountMinor,
    payerFeeMinor: 0n,
    feeMinor: 0n,
    standingMinor: null,
    tags: refusal ? { refusal } : {},
  };
  const document = declinedByUs({ ...draft, ...asked }, code);
  return (await deps.db.tryCommit([insertDocument(document)])).committed ? resultOf(document) : LOST_RACE;
}

/** Commits the step, and only then sends its document. A limit or a balance that fails the commit declines it. */
async function recordAndSend(
  deps: AcquiringDeps,
  prepared: Prepared,
  departure: Partial<Document>,
  send: (document: Document) => Promise<Document>,
): Promise<StepResult | typeof LOST_RACE> {
  const usage = usageOf(deps, prepared);
  const document = { ...prepared.draft, ...departure, usageKeys: usage.keys };
  const intent = await deps.db.tryCommit([...writesOf(deps, prepared, document), ...usage.writes]);
  if (intent.committed) return { document: await send(document) };
  if (intent.guard === FUNDS_GUARD) return decline(deps, prepared, CODES.invalidTransaction, "insufficient-funds");
  const overLimit = limitCode(intent.guard);
  return overLimit ? decline(deps, prepared, overLimit) : LOST_RACE;
}

/** Its sender has the first try, and recovery has the rest. */
async function advise(
  deps: AcquiringDeps,
  prepared: Prepared,
  link: IssuerLink | undefined,
): Promise<StepResult | typeof LOST_RACE> {
  const isSentNow = link !== undefined && prepared.step.name !== "expire";
  const claim = isSentNow ? { tries: 1, dueAt: after(prepared.step.now, link.timeoutMs + GRACE_MS) } : {};
  const departure = { ...(await departureAfter(deps, prepared.original)), ...claim };
  return recordAndSend(deps, prepared, departure, async (document) =>
    isSentNow ? sendAdvice(deps, document) : document,
  );
}

/** A refund by any other source than a card. It is reserved like a card's, and asked about until it is final. */
function askSource(deps: AcquiringDeps, prepared: Prepared): Promise<StepResult | typeof LOST_RACE> {
  const { source } = prepared.draft;
  const timeoutMs = deps.sourceLinks.find((link) => link.source === source)?.timeoutMs ?? 0;
  const departure = { link: source, dueAt: after(prepared.step.now, timeoutMs + GRACE_MS) };
  return recordAndSend(deps, prepared, departure, (document) => sendToSource(deps, prepared.order, document));
}

async function ask(
  deps: AcquiringDeps,
  prepared: Prepared,
  card: Card,
  link: IssuerLink,
): Promise<StepResult | typeof LOST_RACE> {
  const { order, terminal, original } = prepared;
  return recordAndSend(deps, prepared, await departureOn(deps, link), (document) =>
    exchange(deps, order, { document, original, merchant: terminal.merchant, card }, [link]),
  );
}

/** Takes the next step of an order's deal: an increment, a capture, a reversal or a refund. */
export function takeStep(deps: AcquiringDeps, request: StepRequest): Promise<StepResult> {
  return untilSettled(async () => {
    // The deal is read first. Whatever is read after it is then at least as new, and the deal's guard covers it all.
    const deal = await findDeal(deps, request.order);
    const chain = await documentsOf(deps, request.order);
    const earlier = chain.find(({ id }) => id === request.id);
    if (earlier) return resultOf(earlier);
    const planned = deal && (await prepare(deps, request, deal, chain));
    if (!planned) return { refusal: "not-authorised" };
    const refusal = await refusalFor(deps, request, planned, planned.step);
    // Neither is a decline: the first passes by itself, and the second only means that another node was quicker.
    if (refusal === "busy" || (refusal && request.name === "expire")) return { refusal };
    if (refusal) return decline(deps, planned, CODES.invalidTransaction, refusal);
    const fiscal = receiptFor(planned.order, planned, planned.step, request.receipt);
    if ("refusal" in fiscal) return fiscal;
    const prepared = { ...planned, draft: { ...planned.draft, ...fiscal } };
    const link = deps.issuerLinks.find(({ name }) => name === prepared.original.link);
    const declineCode = await declineCodeFor(deps, request.terminal, prepared, link);
    if (declineCode) return decline(deps, prepared, declineCode);
    if (!prepared.card) return askSource(deps, prepared);
    return link && !isAdvice(prepared.draft) ? ask(deps, prepared, prepared.card, link) : advise(deps, prepared, link);
  });
}
