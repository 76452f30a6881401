import { VSEPLATEZHI_TEMPLATE_STATUSES as TEMPLATE } from "../../../agent-protocol/vseplatezhi/index.ts";
import { element, textElements, writeXml } from "../../../agent-protocol/xml/index.ts";
import type { AgentWebhookFormat } from "../../core/billpay/index.ts";
import { type Channel, type Notice, retryForADay } from "../../core/events/index.ts";
import { protocolSettingsOf, type Terminal } from "../../core/merchants/index.ts";
import type { MandateEvent, Order, OrderEvent, WebhookFormat } from "../../core/payments/index.ts";
import { withAuth } from "../http/notify-auth.ts";
import { chargeFields } from "./fines.ts";
import { type AgentAccess, CASH_ORDERS, PROTOCOL, QR_ORDERS, VSEPLATEZHI_AGENT_SETTINGS } from "./settings.ts";
import { BASKET, orderStatusOf } from "./statuses.ts";
import { writeDate, writeFields } from "./wire.ts";

type Kind = keyof AgentAccess["notifyUrls"];

const KINDS: Kind[] = ["payment", "template", "sbp", "fine"];
const channelName = (kind: Kind): string => `${PROTOCOL}-${kind}`;

function addressOf(terminal: Terminal, kind: Kind, own: unknown): string | undefined {
  const access = protocolSettingsOf(terminal, VSEPLATEZHI_AGENT_SETTINGS);
  return String(own ?? "") || (access?.notifyUrls[kind] ?? access?.notifyUrl);
}

/** `url` is an address that the request itself gave. */
function notice(terminal: Terminal, kind: Kind, body: string, url?: string): Notice {
  return {
    channel: channelName(kind),
    type: kind,
    payload: { body, url },
    addressed: addressOf(terminal, kind, url) !== undefined,
  };
}

const form = (fields: Record<string, string | number | undefined>): string =>
  String(
    new URLSearchParams(
      Object.entries(fields).flatMap(([name, value]): [string, string][] =>
        value === undefined ? [] : [[name, String(value)]],
      ),
    ),
  );

/** The order, if this is the event at which it is first paid or ends unpaid. Money that goes back later is not one. */
function endedOrder(event: OrderEvent | MandateEvent): Order | undefined {
  const isEnd = "order" in event && ["paid", "failed", "expired", "cancelled"].includes(event.type);
  return isEnd && event.document?.kind !== "reversal" ? event.order : undefined;
}

const idsOf = ({ protocol, details, reference }: Order): Record<string, string> | undefined =>
  protocol === PROTOCOL && details.requestId
    ? { agentRequestId: details.requestId, serverRequestId: reference }
    : undefined;

const paymentWebhookFormat: WebhookFormat = (event) => {
  const order = endedOrder(event);
  const ids = order && idsOf(order);
  return order && ids && notice(event.terminal, "payment", form({ ...ids, status: orderStatusOf(order) }));
};

const MANDATE_STATUSES = {
  "mandate-created": TEMPLATE.created,
  "mandate-resumed": TEMPLATE.enabled,
  "mandate-cancelled": TEMPLATE.disabled,
  "mandate-stopped": TEMPLATE.disabled,
} as const;

function templateFacts(
  event: OrderEvent | MandateEvent,
): { order: Order; status: number; id: string; templateStatus: number } | undefined {
  if (event.type === "mandate-updated") return undefined;
  if ("mandate" in event)
    return {
      order: event.firstOrder,
      status: BASKET.paid,
      id: String(event.mandate.number),
      templateStatus: MANDATE_STATUSES[event.type],
    };
  const order = endedOrder(event);
  if (!order) return undefined;
  const [status, isPaid, id] = [orderStatusOf(order), order.state === "paid", order.details.template];
  if (id) return { order, status, id, templateStatus: isPaid ? TEMPLATE.paid : TEMPLATE.notPaid };
  return order.createsMandate && !isPaid ? { order, status, id: "", templateStatus: TEMPLATE.notCreated } : undefined;
}

const templateWebhookFormat: WebhookFormat = (event) => {
  const facts = templateFacts(event);
  const ids = facts && idsOf(facts.order);
  if (!facts || !ids) return undefined;
  const fields = {
    ...ids,
    status: facts.status,
    recurrentTemplateId: facts.id,
    recurrentTemplateStatus: facts.templateStatus,
  };
  return notice(event.terminal, "template", form(fields));
};

const sbpWebhookFormat: WebhookFormat = (event) => {
  const order = endedOrder(event);
  if (!order?.details.identifier || ![QR_ORDERS, CASH_ORDERS].includes(order.protocol)) return undefined;
  const isCash = order.protocol === CASH_ORDERS;
  const trxId = ("document" in event && event.document?.issuerReference) || order.reference;
  const fields = {
    notification_type: isCash ? "cashSbp" : "sbpAcq",
    trxId: isCash ? trxId : undefined,
    identifier: order.details.identifier,
    status: orderStatusOf(order),
  };
  return notice(event.terminal, "sbp", form(fields), order.details.notificationUrl);
};

export const ORDER_WEBHOOK_FORMATS: (() => WebhookFormat)[] = [
  paymentWebhookFormat,
  templateWebhookFormat,
  sbpWebhookFormat,
].map((format) => () => format);

export function fineWebhookFormat(): AgentWebhookFormat {
  return (event) => {
    if (event.type !== "bills-found" || event.subscription.protocol !== PROTOCOL) return [];
    return event.bills.map(({ key: id, amountMinor, fields, createdAt }) => {
      const head = textElements({
        payerIdentifier: event.subscription.subscriber,
        actualDate: writeDate(createdAt).slice(0, 10),
      });
      const xml = writeXml(
        element("notification", {}, [
          ...head,
          element("client", {}, writeFields(chargeFields({ id, amountMinor, fields }, event.subscription.subscriber))),
        ]),
      );
      return notice(event.agent.terminal, "fine", `<?xml version="1.0" encoding="UTF-8"?>${xml}`);
    });
  };
}

export const vsePlatezhiAgentChannels: Channel[] = KINDS.map((kind) => ({
  name: channelName(kind),
  request({ payload }, terminal) {
    const [url, access] = [
      addressOf(terminal, kind, payload.url),
      protocolSettingsOf(terminal, VSEPLATEZHI_AGENT_SETTINGS),
    ];
    const type = kind === "fine" ? "application/xml; charset=UTF-8" : "application/x-www-form-urlencoded";
    return url && access
      ? withAuth({ url, body: String(payload.body), headers: { "content-type": type } }, access.notifyAuth)
      : undefined;
  },
  retryDelayMs: retryForADay,
}));
