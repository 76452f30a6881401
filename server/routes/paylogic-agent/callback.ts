import { PAYLOGIC_HEADERS } from "../../../agent-protocol/paylogic/index.ts";
import { element, parseXml, writeXml } from "../../../agent-protocol/xml/index.ts";
import { type AgentEvent, type AgentWebhookFormat, isCancelledWhole, loadPayment } from "../../core/billpay/index.ts";
import { type Channel, type Notice, type Notification, retryForADay } from "../../core/events/index.ts";
import type { Platform } from "../../platform/platform.ts";
import { withAuth } from "../http/notify-auth.ts";
import { writeNotifications } from "./bills.ts";
import { signWithRsa } from "./keys.ts";
import { settingsOf } from "./point.ts";
import { PROTOCOL } from "./settings.ts";
import { stateOf } from "./states.ts";
import { attribute, writeTime } from "./wire.ts";

/** By channel: the setting that has its address. */
const ADDRESSES = { "paylogic-callback": "callbackUrl", "paylogic-bills": "billsUrl" } as const;
type ChannelName = keyof typeof ADDRESSES;

/** Most points poll and have no address, and for those nothing is stored. */
function noticeFor(
  { agent, type }: AgentEvent,
  channel: ChannelName,
  point: string,
  payload: () => Notice["payload"],
): Notice[] {
  const addressed = settingsOf(agent.terminal, point)?.[ADDRESSES[channel]] !== undefined;
  return addressed ? [{ channel, type, payload: { point, ...payload() }, addressed }] : [];
}

export function paylogicWebhookFormat(): AgentWebhookFormat {
  return (event) => {
    if (event.type === "bills-found") {
      const { subscription, bills } = event;
      if (subscription.protocol !== PROTOCOL) return [];
      return noticeFor(event, "paylogic-bills", subscription.point, () => ({
        xml: writeXml(writeNotifications(bills.map((bill) => ({ bill, subscription })))),
      }));
    }
    const { payment, providerTitle } = event;
    if (payment.protocol !== PROTOCOL || (event.type === "payment-cancelled" && !isCancelledWhole(payment))) return [];
    return noticeFor(event, "paylogic-callback", payment.point, () => ({ paymentId: payment.id, providerTitle }));
  };
}

/** Written at each try, so that a late one cannot call a payment credited after the agent has heard of its cancellation. */
async function writeCallback({ partyId, payload }: Notification, platform: Platform): Promise<string> {
  const payment = await loadPayment(platform, { partyId, id: String(payload.paymentId) });
  const { reference: id, number: trans, amountMinor, createdAt, endedAt, cancelledAt } = payment;
  const times = {
    process_time: writeTime((isCancelledWhole(payment) && cancelledAt) || endedAt || createdAt, platform.timeZone),
    server_time: writeTime(createdAt, platform.timeZone),
  };
  const { state, substate, code } = stateOf(payment);
  return writeXml(
    element("payment", { id, ...times, state, substate, code, trans, sum_outcome: amountMinor }, [
      attribute("processing-provider-full-name", String(payload.providerTitle)),
    ]),
  );
}

/** Always with the point's own RSA key: the GOST keys are every point's, so one agent could replay to another. */
function channelOf(name: ChannelName, bodyOf: typeof writeCallback): Channel {
  return {
    name,
    async request(notification, terminal, platform) {
      const { payload, partyId } = notification;
      const settings = settingsOf(terminal, payload.point);
      const url = settings?.[ADDRESSES[name]];
      if (!settings || !url) return undefined;
      const body = await bodyOf(notification, platform);
      const signature = await signWithRsa(platform, partyId, settings.point, Buffer.from(body));
      return withAuth(
        { url, body, headers: { "content-type": "text/xml; charset=UTF-8", [PAYLOGIC_HEADERS.rsa]: signature } },
        settings.notifyAuth,
      );
    },
    retryDelayMs: retryForADay,
  };
}

/** The result may stand alone, or inside a `response`. */
function isAcknowledged(status: number, body: Buffer): boolean {
  const parsed = parseXml(body);
  const candidates = "root" in parsed && status === 200 ? [parsed.root, ...parsed.root.children] : [];
  return candidates.find(({ name }) => name === "result")?.attributes.code === "0";
}

export const paylogicChannels: Channel[] = [
  channelOf("paylogic-callback", writeCallback),
  {
    ...channelOf("paylogic-bills", async ({ payload }) => String(payload.xml)),
    judge: (status, body) => (isAcknowledged(status, body) ? "delivered" : "retry"),
  },
];
