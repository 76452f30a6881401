// Words each of the core's three kinds of event as a webhook.

import type { AccountEvent, AccountWebhookFormat } from "../../../core/events/index.ts";
import type { Terminal } from "../../../core/merchants/index.ts";
import type { MandateEvent, OrderEvent, WebhookFormat } from "../../../core/payments/index.ts";
import type { ScheduleWebhookFormat } from "../../../core/recurring/index.ts";
import type { Site } from "../../http/deps.ts";
import { presentAccountUpdate, presentRegistration } from "../account-updater/present.ts";
import { presentDispute } from "../disputes/present.ts";
import { presentReceipt } from "../fiscal-receipts/present.ts";
import { presentPlan } from "../instalments/present.ts";
import { presentMandate } from "../mandates/present.ts";
import { presentBankPayout } from "../money/present.ts";
import { presentPayment, presentRefund } from "../payments/present.ts";
import { presentPayout } from "../payouts/present.ts";
import { presentSavedCard } from "../saved-cards/present.ts";
import { presentSeller } from "../sellers/present.ts";
import { presentSubscription } from "../subscriptions/present.ts";
import { presentTransfer } from "../transfers/present.ts";
import { endpointNotices, noticesFor, terminalNotices } from "./receivers.ts";
import type { Webhook } from "./schemas.ts";

const ORDER_TYPES: Record<(OrderEvent | MandateEvent)["type"], Webhook["type"]> = {
  authorised: "payment.authorised",
  held: "payment.held",
  incremented: "payment.incremented",
  paid: "payment.succeeded",
  verified: "payment.succeeded",
  captured: "payment.captured",
  reduced: "payment.reduced",
  failed: "payment.failed",
  expired: "payment.expired",
  cancelled: "payment.cancelled",
  refunded: "refund.succeeded",
  "refund-failed": "refund.failed",
  "refund-cancelled": "refund.cancelled",
  "mandate-created": "mandate.created",
  // Only an agent's mandate is ever resumed, and an agent has no webhooks.
  "mandate-resumed": "mandate.created",
  "mandate-updated": "mandate.updated",
  "mandate-cancelled": "mandate.cancelled",
  "mandate-stopped": "mandate.stopped",
};

function orderTypeOf(event: OrderEvent | MandateEvent): string {
  return "order" in event && event.order.intent === "payout"
    ? ORDER_TYPES[event.type].replace("payment.", "payout.")
    : ORDER_TYPES[event.type];
}

function orderDataOf(site: Site, event: OrderEvent | MandateEvent): Webhook["data"] {
  if ("mandate" in event) return presentMandate(site, event.terminal, event.mandate, event.card);
  if (event.order.intent === "payout") return presentPayout(site, event.terminal, event.order);
  const { type, document, original, deal, chain = [], card } = event;
  if (type === "refunded" && document) return presentRefund({ document, status: "succeeded" });
  if (type === "refund-failed" && document) return presentRefund({ document, status: "failed" });
  if (type === "refund-cancelled" && original) return presentRefund({ document: original, status: "cancelled" });
  return presentPayment(site, event.terminal, event.order, deal && { deal, chain, card });
}

export function apiWebhookFormat(site: Site): WebhookFormat {
  return (event) => noticesFor(event.terminal, orderTypeOf(event), () => orderDataOf(site, event));
}

function accountDataOf(site: Site, { merchant }: Terminal, event: AccountEvent): Webhook["data"] {
  if ("seller" in event) return presentSeller(merchant, event.seller);
  if ("transfer" in event) return presentTransfer(event.transfer);
  if ("dispute" in event) return presentDispute(event.dispute);
  if ("receipt" in event) return presentReceipt(event.receipt);
  if ("savedCard" in event) return presentSavedCard(site, event.savedCard);
  if ("registration" in event) return presentRegistration(event.registration);
  if ("request" in event) return presentAccountUpdate(event.request);
  return presentBankPayout(event.payout);
}

/** The event `bank-payout-sent` is the webhook `bank-payout.sent`. */
const accountTypeOf = ({ type }: AccountEvent): string => type.replace(/-(?=\w+$)/, ".");

/** Two, because endpoints are told through any terminal, and a `webhookUrl` through the first that has `api` settings. */
export const apiAccountWebhookFormats = (site: Site): AccountWebhookFormat[] =>
  [terminalNotices, endpointNotices].map(
    (noticesOf) => (terminal, event) =>
      noticesOf(terminal, accountTypeOf(event), () => accountDataOf(site, terminal, event)),
  );

export function apiScheduleWebhookFormat(site: Site): ScheduleWebhookFormat {
  return ({ name, terminal, schedule, today }) => {
    if (name === "coming") return undefined;
    return "portions" in schedule
      ? noticesFor(terminal, `instalment-plan.${name}`, () => presentPlan(terminal, schedule, today))
      : noticesFor(terminal, `subscription.${name}`, () => presentSubscription(site, terminal, schedule));
  };
}
