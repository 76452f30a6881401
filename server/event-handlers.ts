// What commits together with a payment's change. A server and a command that change payments must both have all of it.
import { type Follower } from "./core/payments/deps.ts";
import { followDeclines } from "./core/payments/attempts/index.ts";
import { watchOrders } from "./core/billpay/bills/index.ts";
import { watchReceipts } from "./core/payments/fiscal/index.ts";
import { followPurchases } from "./core/recurring/instalments/index.ts";
import { followMandates } from "./core/recurring/mandates/index.ts";
import type { Watcher } from "./core/payments/orders/index.ts";
import { followSavedCards } from "./core/payments/saved-cards/index.ts";
import { type SeriesAnnouncer, watchSeries } from "./core/recurring/billing-schedule/index.ts";
import type { Clock } from "./platform/clock.ts";

interface Needs {
  clock: Clock;
  seriesAnnouncers: readonly SeriesAnnouncer[];
  dispatcher: Parameters<typeof watchOrders>[0];
  askAboutCard: Parameters<typeof followMandates>[0];
}

export function eventHandlers({ clock, seriesAnnouncers, dispatcher, askAboutCard }: Needs): {
  watchers: Watcher[];
  followers: Follower[];
} {
  return {
    watchers: [watchOrders(dispatcher), watchReceipts, watchSeries(clock)],
    followers: [followMandates(askAboutCard), followSavedCards, followDeclines, followPurchases(seriesAnnouncers)],
  };
}
