// What commits together with a payment's change. A server and a command that change payments must both have all of it.

import { wakeBillPayments } from "./core/billpay/index.ts";
import type { AccountWebhookFormat } from "./core/events/index.ts";
import {
  type AcquiringDeps,
  countDeclineForRules,
  countDeclineForVelocity,
  queueFiscalReceipt,
  queueNotifications,
  saveCard,
  storePayoutCard,
} from "./core/payments/index.ts";
import {
  checkMandate,
  offerNewMandate,
  openOrStopMandate,
  openPlanOnPurchase,
  type ScheduleWebhookFormat,
  wakeSchedule,
} from "./core/recurring/index.ts";
import type { Platform } from "./platform/platform.ts";
import type { Site } from "./routes/http/deps.ts";
import { mailReversal } from "./routes/payer-mail/index.ts";
import { queueDeclineWebhooks } from "./routes/v1/index.ts";

interface Needs {
  site: Platform & Site;
  scheduleWebhookFormats: readonly ScheduleWebhookFormat[];
  accountWebhookFormats: readonly AccountWebhookFormat[];
  dispatcher: Parameters<typeof wakeBillPayments>[0];
  askAboutCard: Parameters<typeof openOrStopMandate>[0];
}

/** Their writes commit in this order. That is also the order in which they take locks, so change it with care. */
export function eventHandlers({
  site,
  scheduleWebhookFormats,
  accountWebhookFormats,
  dispatcher,
  askAboutCard,
}: Needs): Pick<AcquiringDeps, "eventHandlers" | "checkMandate"> {
  return {
    eventHandlers: [
      { onEvent: queueNotifications },
      { onEvent: wakeBillPayments(dispatcher) },
      { onEvent: queueFiscalReceipt },
      { onEvent: wakeSchedule(site.clock) },
      { onEvent: offerNewMandate(site.clock) },
      { onResult: openOrStopMandate(askAboutCard) },
      { onResult: saveCard },
      { onResult: storePayoutCard(accountWebhookFormats) },
      { onResult: countDeclineForVelocity },
      { onResult: countDeclineForRules },
      { onResult: openPlanOnPurchase(scheduleWebhookFormats) },
      { onDeclined: queueDeclineWebhooks(site) },
      { onReversed: mailReversal },
    ],
    checkMandate: (key) => checkMandate(site, key),
  };
}
