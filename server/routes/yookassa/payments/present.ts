import {
  CARD,
  type Document,
  type FiscalReceipt,
  failedReview,
  heldOf,
  isFirstAuthorisation,
  isInReview,
  type Order,
  openingIn,
  refundableOf,
  SBP,
  takingsOf,
} from "../../../core/payments/index.ts";
import type { Card } from "../../../core/vault/index.ts";
import { checkoutUrl } from "../../checkout/index.ts";
import type { Site } from "../../http/deps.ts";
import { presentCard } from "../cards.ts";
import type { Shop } from "../endpoint.ts";
import { presentAmount, wordFor } from "../fields.ts";
import { metadataOf, notesOf } from "../notes.ts";
import { presentRecipient } from "../orders.ts";
import { registrationOf } from "../receipts/present.ts";
import { cancellationOf, type History, SOURCES, type Status, statusOf } from "./statuses.ts";

export const INVOICE_PREFIX = "in-";

export interface PaymentInFull extends History {
  card?: Card;
  /** The SBP link of a payment that waits to be scanned. */
  qr?: string | null;
  receipts?: readonly FiscalReceipt[];
}

export function pageUrlOf(site: Site, order: Order): string {
  const { language } = notesOf(order);
  return checkoutUrl(site, order) + (language ? `?lang=${language}` : "");
}

export const presentRedirect = (site: Site, order: Order): object => ({
  type: "redirect",
  confirmation_url: pageUrlOf(site, order),
  return_url: order.successUrl ?? undefined,
  enforce: notesOf(order).enforce,
});

function presentConfirmation(site: Site, { order, qr }: PaymentInFull): object | undefined {
  if (order.chargeKind) return undefined;
  if (!notesOf(order).isQr) return presentRedirect(site, order);
  return qr ? { type: "qr", confirmation_data: qr } : undefined;
}

export const methodTypeOf = ({ order, deal, chain }: History): string | undefined =>
  wordFor(SOURCES, deal?.source ?? order.source ?? chain.findLast(isFirstAuthorisation)?.source);

/** As at YooKassa, a payment method has the id of the payment in which it was first used. */
function presentMethod(payment: PaymentInFull, status: Status): object | undefined {
  const { order, deal, chain, card } = payment;
  const type = order.chargeKind ? "bank_card" : methodTypeOf(payment);
  if (!type) return undefined;
  const hasSaved = order.createsMandate !== null && deal !== undefined && !isInReview(order) && !failedReview(order);
  const saved = hasSaved || order.chargeKind !== null;
  const first = openingIn(chain, deal);
  return {
    ...{ type, id: notesOf(order).paymentMethodId ?? order.id, saved },
    status: saved ? "active" : order.createsMandate && status === "pending" ? "pending" : "inactive",
    ...(first?.source === CARD && presentCard(first, card)),
    ...(first?.source === SBP && { sbp_operation_id: first.issuerReference ?? undefined }),
  };
}

/** Visa's and Mir's indicator of a payer whom the issuer has authenticated, and Mastercard's. */
const AUTHENTICATED = ["05", "02"];

const presentAuthorisation = ({ rrn, authCode, eci }: Document): object => ({
  rrn: rrn ?? undefined,
  auth_code: authCode ?? undefined,
  three_d_secure: { applied: AUTHENTICATED.includes(eci ?? "") },
});

/** After a capture of a part, the payment is for that part. */
function amountOf({ order, deal }: History, status: Status): bigint {
  if (deal && status === "succeeded") return deal.capturedMinor;
  return (deal && status === "waiting_for_capture" && heldOf(deal)) || order.amountMinor;
}

function receiptRegistrationOf(
  { order, deal, chain, receipts = [] }: PaymentInFull,
  status: Status,
): string | undefined {
  if (status === "canceled") return undefined;
  const charge = chain.find(({ kind, state }) => (kind === "sale" || kind === "capture") && state === "approved");
  const hasLines = Boolean(charge?.receipt ?? order.receipt) && !openingIn(chain, deal)?.tags.receiptAtBank;
  return registrationOf(
    receipts.find(({ id }) => id === charge?.id),
    hasLines,
  );
}

function presentTakings({ terminal }: Shop, { order, deal, chain }: History): object | undefined {
  if (!deal) return undefined;
  const { netMinor, paidAt } = takingsOf(chain);
  return {
    income_amount: presentAmount(netMinor > 0n ? netMinor : 0n, order.fx?.to ?? order.currency),
    refunded_amount: presentAmount(deal.refundedMinor + deal.reversedMinor, order.currency),
    captured_at: paidAt?.toISOString(),
    refundable: terminal.refunds && refundableOf(deal) > 0n,
  };
}

export function presentPayment(site: Site, shop: Shop, payment: PaymentInFull): object {
  const { order, deal, chain } = payment;
  const [status, first, { invoice, merchantCustomerId }] = [statusOf(payment), openingIn(chain, deal), notesOf(order)];
  return {
    id: order.id,
    status,
    paid: status === "waiting_for_capture" || status === "succeeded",
    amount: presentAmount(amountOf(payment, status), order.currency),
    description: invoice ? invoice.paymentDescription : (order.description ?? undefined),
    recipient: presentRecipient(shop),
    payment_method: presentMethod(payment, status),
    created_at: order.createdAt.toISOString(),
    test: shop.isTest,
    refundable: false,
    ...(status === "pending" && { confirmation: presentConfirmation(site, payment) }),
    ...(status === "waiting_for_capture" && { expires_at: deal?.holdExpiresAt?.toISOString() }),
    ...(status === "succeeded" && presentTakings(shop, payment)),
    ...(status === "canceled" && { cancellation_details: cancellationOf(payment) }),
    receipt_registration: receiptRegistrationOf(payment, status),
    authorization_details: first?.source === CARD ? presentAuthorisation(first) : undefined,
    metadata: metadataOf(order),
    merchant_customer_id: merchantCustomerId,
    invoice_details: invoice && { id: INVOICE_PREFIX + order.id },
  };
}
