import type { LINKED_KINDS } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS } from "../../../platform/clock.ts";
import { type Terminal, terminalOf } from "../../merchants/index.ts";
import { sumOf } from "../../money/index.ts";
import {
  type AcquiringDeps,
  buyerContactOf,
  type Deal,
  type Document,
  documentsOf,
  failedReview,
  findByReferenceAndExpire,
  findDeal,
  firstOf,
  fromPresentSeller,
  isFirstAuthorisation,
  type Order,
  ordersFollowing,
  principalOf,
  receiptForRest,
  splitsOfCapture,
} from "../../payments/index.ts";
import { cardOf, requireCards } from "../../vault/index.ts";
import {
  addressAfter,
  type ChargeRequest,
  type ChargeResult,
  type Consent,
  charge,
  firstAuthorisationOf,
} from "./charge.ts";
import { isFinal, isIssuersDecline } from "./lifecycle.ts";
import { boundsOn } from "./linked-bounds.ts";
import { findMandate } from "./store.ts";

export type LinkedKind = (typeof LINKED_KINDS)[number];

interface Parent {
  terminal: Terminal;
  order: Order;
  deal: Deal | undefined;
  chain: Document[];
  /** Its last first request. */
  firstAuthorisation: Document;
  now: Date;
}

function mayResubmit({ terminal, order, firstAuthorisation, now }: Parent): boolean {
  const isClosedUnpaid =
    ["failed", "expired", "cancelled"].includes(order.state) && order.chargeKind !== "resubmission";
  const isInTime = now < after(firstAuthorisation.createdAt, terminal.resubmissionDays * DAY_MS);
  return isClosedUnpaid && isInTime && firstAuthorisation.responseCode === "51";
}

/** What was still held when the hold's time ran out. It leaves out whatever the merchant had given back. */
const lapsedOf = ({ chain }: Parent): bigint =>
  sumOf(
    chain.filter(({ tags }) => tags.holdExpired),
    principalOf,
  );

/** What each kind needs of the order that it follows, and the most that it may charge. */
const CONDITIONS: Record<
  LinkedKind,
  { needs: string; holds(parent: Parent): boolean; ceiling?(parent: Parent): bigint }
> = {
  resubmission: {
    needs: "a closed payment that was declined for insufficient funds within the terminal's resubmissionDays",
    holds: mayResubmit,
    ceiling: ({ order }) => order.amountMinor,
  },
  reauthorisation: {
    needs: "a hold that expired before it was captured in full",
    holds: (parent) => lapsedOf(parent) > 0n,
    ceiling: lapsedOf,
  },
  "no-show": {
    needs: "a card verification, or a hold that ended with nothing captured",
    holds: ({ order, deal }) =>
      order.state === "verified" || (deal?.capturedMinor === 0n && deal.holdExpiresAt === null),
  },
  delayed: { needs: "a payment that was paid", holds: ({ order }) => order.state === "paid" },
};

export type LinkedResult = ChargeResult | { outcome: "not-allowed"; cause: string };

const CARD_ERASED = "the payment's card has been erased";

function objection(kind: LinkedKind, parent: Parent, amountMinor: bigint): string | undefined {
  const { needs, holds, ceiling } = CONDITIONS[kind];
  // A declined first portion leaves its order with the whole price, which the payer never agreed to pay at once.
  if (parent.firstAuthorisation.tags.planFee !== undefined)
    return "the payer gave this card for an instalment plan only";
  if (failedReview(parent.order)) return "the payment did not pass its review";
  if (!holds(parent)) return `a ${kind} charge needs ${needs}`;
  return ceiling && amountMinor > ceiling(parent)
    ? `a ${kind} charge may take at most ${ceiling(parent)} minor units`
    : undefined;
}

/** These two kinds collect the parent's own sale, so without lines of their own they have what is left of its lines. */
function receiptOf(
  kind: LinkedKind,
  { terminal, order, chain }: Parent,
  request: ChargeRequest,
): Order["receipt"] | "needed" {
  if (request.receipt || (kind !== "resubmission" && kind !== "reauthorisation")) return request.receipt ?? null;
  const rest = receiptForRest(order, chain, request.amountMinor);
  return "refusal" in rest ? "needed" : rest.receipt && fromPresentSeller(rest.receipt, terminal);
}

/** With no splits of their own, the same two kinds have their proportion of what is left of the parent's. */
function splitsOf(kind: LinkedKind, { order, chain }: Parent, { splits, amountMinor }: ChargeRequest): Order["splits"] {
  if (splits || !order.splits || (kind !== "resubmission" && kind !== "reauthorisation")) return splits ?? null;
  const captures = chain.filter(({ kind, state }) => kind === "capture" && state === "approved");
  const earlier = captures.flatMap(({ shares }) => shares ?? []);
  return splitsOfCapture(order.splits, earlier, amountMinor, order.amountMinor - sumOf(captures, principalOf));
}

/** An order has at most one resubmission, reauthorisation or no-show that has not failed. */
const hasSuccessor = async (deps: AcquiringDeps, parent: Order): Promise<boolean> =>
  (await ordersFollowing(deps, parent)).some(({ chargeKind, state }) => chargeKind !== "delayed" && state !== "failed");

/** With no mandate to keep count, the order's earlier linked charges tell what the issuer has said of the card. */
async function declinesAfter(deps: AcquiringDeps, parent: Order): Promise<Pick<Consent, "stopCode" | "declinedAt">> {
  const charges = await ordersFollowing(deps, parent);
  const openings = await Promise.all(charges.map((each) => firstAuthorisationOf(deps, each)));
  const declines = openings
    .slice(openings.findLastIndex(({ state }) => state === "approved") + 1)
    .filter(isIssuersDecline);
  return {
    stopCode: declines.find(isFinal)?.responseCode ?? null,
    declinedAt: declines.map(({ createdAt }) => createdAt.getTime()),
  };
}

/** Charges the card of an earlier order again, as a new order with a deal of its own. */
export async function chargeAgain(
  deps: AcquiringDeps,
  order: Order,
  kind: LinkedKind,
  request: ChargeRequest,
): Promise<LinkedResult> {
  // The scheduler retries its own declined charges, so a resubmission would take the same sum twice.
  if (order.seriesId && (order.planFeeMinor !== null || kind === "resubmission"))
    return { outcome: "not-allowed", cause: "only its instalment plan or subscription charges this payment again" };
  const [terminal, deal, chain] = await Promise.all([
    terminalOf(deps, order),
    findDeal(deps, order),
    documentsOf(deps, order),
  ]);
  const firstAuthorisation = chain.findLast(isFirstAuthorisation);
  const cardId = firstAuthorisation?.cardId;
  if (firstAuthorisation && !cardId) return { outcome: "not-allowed", cause: "only a card can be charged again" };
  if (!firstAuthorisation || !cardId)
    return { outcome: "not-allowed", cause: `a ${kind} charge needs ${CONDITIONS[kind].needs}` };
  if (request.fx?.from !== order.fx?.from)
    return { outcome: "not-allowed", cause: `the charge must be in ${order.currency}, as the payment was` };
  const parent = { terminal, order, deal, chain, firstAuthorisation, now: deps.clock.now() };
  const asked = { kind, amountMinor: request.amountMinor };
  const bounds = await boundsOn(deps, terminal, order, asked);
  // A charge that follows from any payment of a mandate has no more right to the card than the mandate still has.
  // A first payment that was declined names a mandate that never came to be.
  const { partyId, mandateId } = order;
  const mandate = mandateId ? await findMandate(deps, { partyId, id: mandateId }) : undefined;
  // Only a card that no mandate keeps can be erased under a charge.
  const ownCardIds = mandate ? [] : [cardId];
  const isErased = async (): Promise<boolean> => !mandate && (await cardOf(deps, firstAuthorisation)).isErased;
  const cause =
    objection(kind, parent, request.amountMinor) ??
    ("cause" in bounds ? bounds.cause : undefined) ??
    ((await isErased()) ? CARD_ERASED : undefined);
  // A repeat gets its first result, even if the parent has moved on since.
  if (cause && !(await findByReferenceAndExpire(deps, terminal, request.protocol, request.reference)))
    return kind !== "delayed" && (await hasSuccessor(deps, order))
      ? { outcome: "already-charged" }
      : { outcome: "not-allowed", cause };
  const receipt = receiptOf(kind, parent, request);
  if (receipt === "needed")
    return {
      outcome: "not-allowed",
      cause: "it needs a receipt, since the payment's lines do not tell what this amount is for",
    };
  const consent = {
    partyId: order.partyId,
    // The mandate's card is the payment's, or the one that has replaced it.
    cardId: mandate?.cardId ?? cardId,
    ...firstOf(firstAuthorisation),
    firstLink: null,
    ...(mandate ? { stopCode: mandate.stopCode, declinedAt: mandate.declinedAt } : await declinesAfter(deps, order)),
    isWithdrawn: mandate !== undefined && mandate.state !== "active",
  };
  const result = await charge(deps, terminal, consent, {
    ...addressAfter(terminal, order),
    ...request,
    alongside: [...requireCards(partyId, ownCardIds), ...("guards" in bounds ? bounds.guards : [])],
    receipt: receipt && { ...receipt, contact: receipt.contact || buyerContactOf(order) },
    earlierContact: buyerContactOf(order),
    splits: splitsOf(kind, parent, request),
    chargeKind: kind,
    parentId: order.id,
    mandateId: mandate?.id ?? null,
    userId: order.userId,
  });
  if (result.outcome === "already-charged" && (await isErased())) return { outcome: "not-allowed", cause: CARD_ERASED };
  // Another charge may have taken the room meanwhile.
  const since = result.outcome === "already-charged" && (await boundsOn(deps, terminal, order, asked));
  return kind === "delayed" && since && "cause" in since ? { outcome: "not-allowed", ...since } : result;
}
