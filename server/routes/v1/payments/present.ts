import { type Terminal, terminalOf } from "../../../core/merchants/index.ts";
import { rateText, settled } from "../../../core/money/index.ts";
import {
  asAsked,
  CODES,
  cardObstacleOf,
  type Deal,
  type DealInFull,
  type Document,
  dealsInFull,
  documentsOf,
  failedReview,
  findDeal,
  heldOf,
  isInReview,
  loadOrderAndExpire,
  type Order,
  openingIn,
  refundableOf,
  refundsIn,
  type Refund as StoredRefund,
  sourcesOfOrder,
  takingsOf,
} from "../../../core/payments/index.ts";
import { cardIfAny, ownFingerprintIfKnown } from "../../../core/vault/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import { checkoutUrl } from "../../checkout/index.ts";
import type { HttpDeps, Site } from "../../http/deps.ts";
import { presentCustomerId } from "../customers/present.ts";
import type { ApiDeps } from "../deps.ts";
import { warningsOf } from "../fiscal-receipts/present.ts";
import { declineOf } from "../problems.ts";
import { presentMark, presentReview } from "../reviews/present.ts";
import { WITH_METADATA } from "../settings.ts";
import { presentRefundSplits, presentSplits } from "../splits/present.ts";
import type { Payment, PaymentInFull, Refund } from "./schemas.ts";

const STATUSES: Record<Order["state"], Payment["status"]> = {
  open: "pending",
  processing: "processing",
  authorised: "authorised",
  paid: "succeeded",
  verified: "succeeded",
  failed: "failed",
  expired: "expired",
  cancelled: "cancelled",
};

/** The orders' states that are shown as this status. */
export const statesOf = (status: Payment["status"]): Order["state"][] =>
  (Object.keys(STATUSES) as Order["state"][]).filter((state) => STATUSES[state] === status);

const optionalId = (prefix: string, id: string | null): string | null => id && publicId(prefix, id);

const metadataOf = ({ protocol, details }: Order): Payment["metadata"] =>
  WITH_METADATA.includes(protocol)
    ? Object.fromEntries(Object.entries(details).filter(([name]) => !name.startsWith("$")))
    : {};

function amountsOf(
  deal: Deal | undefined,
): Pick<Payment, Exclude<Extract<keyof Payment, `amount${string}`>, "amount"> | "payerFee"> {
  return {
    amountAuthorised: Number(deal?.authorisedMinor ?? 0),
    amountCapturable: deal ? Number(heldOf(deal)) : 0,
    amountCaptured: deal ? Number(deal.capturedMinor - deal.reversedMinor) : 0,
    amountRefunded: Number(deal?.refundedMinor ?? 0),
    amountRefundable: deal ? Number(refundableOf(deal)) : 0,
    amountDisputed: Number(deal?.disputedMinor ?? 0),
    payerFee: Number(deal?.payerFeeMinor ?? 0),
  };
}

function presentCard(site: Site, { deal, chain, card }: DealInFull): Payment["card"] {
  const first = openingIn(chain, deal);
  return {
    mask: deal.cardMask,
    scheme: deal.scheme,
    fingerprint: ownFingerprintIfKnown(site, card),
    country: first?.cardCountry ?? null,
    issuer: first?.cardIssuer ?? null,
    type: first?.cardType ?? null,
  };
}

export function presentPayment(site: Site, terminal: Terminal, order: Order, paid: DealInFull | undefined): Payment {
  const [deal, { feeMinor, netMinor, paidAt }] = [paid?.deal, takingsOf(paid?.chain ?? [])];
  return {
    id: publicId("pay", order.id),
    livemode: !isTestParty(order.partyId),
    status: STATUSES[order.state],
    reference: order.reference,
    protocol: order.protocol,
    terminal: terminal.number,
    amount: Number(asAsked(order).amountMinor),
    currency: order.currency,
    capture: order.intent === "hold" ? "manual" : "automatic",
    ...amountsOf(deal),
    conversion: order.fx && {
      currency: order.fx.to,
      amount: Number(settled(order, order.amountMinor)),
      rate: rateText(order.fx),
    },
    fee: Number(feeMinor),
    net: Number(netMinor),
    source: deal?.source ?? order.source,
    card: paid?.deal.cardMask ? presentCard(site, paid) : null,
    decline: order.declineCode ? declineOf(order.declineCode) : null,
    riskRules: order.risk?.map(presentMark) ?? [],
    review: presentReview(order),
    // A check that stores a seller's card is for that seller alone.
    checkoutUrl: order.chargeKind || order.sellerId ? null : checkoutUrl(site, order),
    description: order.description,
    userId: order.userId,
    customerId: presentCustomerId(order),
    email: order.email,
    phone: order.phone,
    mandateId:
      order.createsMandate && (!deal || isInReview(order) || failedReview(order))
        ? null
        : optionalId("mnd", order.mandateId),
    chargeKind: order.chargeKind,
    parentId: optionalId("pay", order.parentId),
    paymentLinkId: optionalId("lnk", order.linkId),
    instalmentPlanId:
      order.planFeeMinor !== null && (deal || order.chargeKind) ? optionalId("ipl", order.seriesId) : null,
    subscriptionId: order.planFeeMinor === null ? optionalId("sub", order.seriesId) : null,
    ...presentSplits(order, paid?.chain ?? []),
    ...warningsOf(terminal, order),
    metadata: metadataOf(order),
    createdAt: order.createdAt.toISOString(),
    paidAt: paidAt?.toISOString() ?? null,
    expiresAt: (order.state === "open" ? order.expiresAt : deal?.holdExpiresAt)?.toISOString() ?? null,
  };
}

/** A list of one party's, with no query for each. */
export async function presentPayments(deps: HttpDeps, partyId: number, orders: readonly Order[]): Promise<Payment[]> {
  const ids = orders.map(({ id }) => id);
  const deals = await dealsInFull(deps, partyId, ids);
  return Promise.all(
    orders.map(async (order) => presentPayment(deps, await terminalOf(deps, order), order, deals.get(order.id))),
  );
}

export function presentRefund({ document, status }: StoredRefund): Refund {
  return {
    id: publicId("rfd", document.id),
    paymentId: publicId("pay", document.orderId),
    status,
    amount: Number(document.amountMinor),
    currency: document.currency,
    decline: status === "failed" ? declineOf(document.responseCode ?? "") : null,
    ...presentRefundSplits(document),
    reference: document.annotation?.reference ?? null,
    description: document.annotation?.description ?? null,
    metadata: document.annotation?.metadata ?? {},
    createdAt: document.createdAt.toISOString(),
  };
}

export function presentTransaction(document: Document): PaymentInFull["transactions"][number] {
  const { kind, state, responseCode, authCode, rrn } = document;
  const isVoid = state === "declined" || state === "reversed";
  const amounts = { amount: Number(document.amountMinor), fee: isVoid ? 0 : Number(document.feeMinor) };
  return {
    number: document.number.toString(),
    kind,
    state,
    ...amounts,
    responseCode,
    bankCode: document.tags.bankCode,
    riskRules: document.tags.risk?.map(presentMark),
    authCode,
    rrn,
    createdAt: document.createdAt.toISOString(),
  };
}

/** An open payment that nobody could pay says why from the start, since no payer's try will ever record a decline. */
export function obstacleOf(deps: ApiDeps, terminal: Terminal, order: Order): Partial<Pick<Payment, "decline">> {
  const detail = order.state === "open" && cardObstacleOf(deps, terminal);
  if (!detail || sourcesOfOrder(deps, terminal, order).length > 0) return {};
  return { decline: { ...declineOf(CODES.notPermittedToTerminal), detail } };
}

/** The payment as it is now. The order is read first, so a status never runs ahead of the amounts that go with it. */
export async function loadPayment(deps: ApiDeps, key: { partyId: number; id: string }): Promise<PaymentInFull> {
  const load = (): Promise<Order> => loadOrderAndExpire(deps, { partyId: key.partyId, orderId: key.id });
  const first = await load();
  const [terminal, deal] = await Promise.all([terminalOf(deps, first), findDeal(deps, first)]);
  // After the deal, so that what it counts has its fee.
  const chain = await documentsOf(deps, first);
  const card = await cardIfAny(deps, openingIn(chain, deal));
  // It may have been paid between the two reads, and must not show as unpaid with money captured.
  const order = deal && (first.state === "open" || first.state === "processing") ? await load() : first;
  return {
    ...presentPayment(deps, terminal, order, deal && { deal, chain, card }),
    ...obstacleOf(deps, terminal, order),
    refunds: refundsIn(chain).map(presentRefund),
    transactions: chain.map(presentTransaction),
  };
}
