// Which of the core's events a shop is told of. Each object is as it stood in the commit of its event.
import { protocolSettingsOf } from "../../../core/merchants/index.ts";
import type { MandateEvent, OrderEvent, WebhookFormat } from "../../../core/payments/index.ts";
import type { Site } from "../../http/deps.ts";
import type { Shop } from "../endpoint.ts";
import { presentPaymentMethod } from "../payment-methods/present.ts";
import { presentPayment } from "../payments/present.ts";
import { isPayment, type Status, statusOf } from "../payments/statuses.ts";
import { presentPayout, statusOf as statusOfPayout } from "../payouts/present.ts";
import { isCharge, presentRefund, statusOf as statusOfRefund } from "../refunds/present.ts";
import { PROTOCOL, YOOKASSA_SETTINGS } from "../settings.ts";
import { choiceOf } from "./webhooks.ts";

type News = [event: string, object: object];

/** The status that each event brings about. It is no news if the payment had a final status already. */
const STATUSES: Partial<Record<OrderEvent["type"], Status>> = {
  authorised: "waiting_for_capture",
  paid: "succeeded",
  ...{ failed: "canceled", expired: "canceled", cancelled: "canceled" },
};

function newsOfOrder(site: Site, shop: Shop, event: OrderEvent): News | undefined {
  const { type, order, deal, card, document, original, reason: failure } = event;
  const status = STATUSES[type];
  if (order.intent === "payout")
    return status === statusOfPayout(order, document)
      ? [`payout.${status}`, presentPayout(shop, order, document)]
      : undefined;
  const isReversedCharge = document?.kind === "reversal" && original !== undefined && isCharge(original);
  if (document && (type === "refunded" || isReversedCharge))
    return statusOfRefund(document) === "succeeded" ? ["refund.succeeded", presentRefund(document)] : undefined;
  const payment = { order, deal, card, failure, chain: event.chain ?? (document ? [document] : []) };
  return isPayment(payment) && status === statusOf(payment)
    ? [`payment.${status}`, presentPayment(site, shop, payment)]
    : undefined;
}

/** A card that is saved by a payment is told of in that payment's notification. */
const newsOfMandate = (site: Site, shop: Shop, { type, firstOrder, mandate, card }: MandateEvent): News | undefined =>
  type === "mandate-created" && firstOrder.intent === "verification"
    ? ["payment_method.active", presentPaymentMethod(site, shop, firstOrder, mandate, card)]
    : undefined;

/** The terminal's `notifyUrl` gets every event, and each of the shop's webhooks the one that it chose. */
export function yookassaWebhookFormat(site: Site): WebhookFormat {
  return (given) => {
    const { terminal } = given;
    const settings = protocolSettingsOf(terminal, YOOKASSA_SETTINGS);
    if (!settings || ("order" in given ? given.order : given.firstOrder).protocol !== PROTOCOL) return undefined;
    const shop = { terminal, settings };
    const news = "order" in given ? newsOfOrder(site, shop, given) : newsOfMandate(site, shop, given);
    if (!news) return undefined;
    const [type, object] = news;
    const webhooks = terminal.merchant.listeners.filter(
      ({ terminalId, events }) => terminalId === terminal.id && events.includes(choiceOf(type)),
    );
    return [
      { channel: PROTOCOL, type, payload: { object }, addressed: settings.notifyUrl !== undefined },
      ...webhooks.map(({ id, state }) => ({
        channel: PROTOCOL,
        type,
        payload: { object, webhookId: id },
        addressed: state === "enabled",
      })),
    ];
  };
}
