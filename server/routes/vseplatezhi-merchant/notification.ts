import type { Channel } from "../../core/events/index.ts";
import { protocolSettingsOf } from "../../core/merchants/index.ts";
import type { WebhookFormat } from "../../core/payments/index.ts";
import { SECOND_MS } from "../../platform/clock.ts";
import { publicId } from "../../platform/ids.ts";
import type { Site } from "../http/deps.ts";
import { versionsOf } from "../http/overlap.ts";
import { writeAmount, writeCard, writeDateTime, writePhone } from "./fields.ts";
import { PROTOCOL, VSEPLATEZHI_SETTINGS } from "./settings.ts";
import { type Form, sign } from "./signature.ts";

/** The protocol notifies of one thing only: that an order was paid. */
export function vsePlatezhiWebhookFormat({ timeZone }: Site): WebhookFormat {
  return (event) => {
    if (event.type !== "paid" || event.order.protocol !== PROTOCOL || !event.document) return undefined;
    const { type, terminal, order, document } = event;
    const payload = {
      orderId: order.reference,
      amount: writeAmount(order.amountMinor, order.currency),
      terminal: terminal.number,
      merchant: terminal.merchant.number,
      transactionId: document.number.toString(),
      transactionDateTime: writeDateTime(order.changedAt, timeZone),
      cardNumber: writeCard(document.cardMask) || undefined,
      // Empty fields are not sent: a shop that signs whatever it receives then needs no rule for them.
      createdRecurrentTemplateId:
        order.createsMandate && order.mandateId ? publicId("mnd", order.mandateId) : undefined,
      email: order.email ?? undefined,
      phone: writePhone(order.phone),
    };
    return {
      channel: PROTOCOL,
      type,
      payload,
      addressed: protocolSettingsOf(terminal, VSEPLATEZHI_SETTINGS)?.notifyUrl !== undefined,
    };
  };
}

export const vsePlatezhiChannel: Channel = {
  name: PROTOCOL,
  request({ payload }, terminal, { clock }) {
    const settings = protocolSettingsOf(terminal, VSEPLATEZHI_SETTINGS);
    if (!settings?.notifyUrl) return undefined;
    const form = payload as Form;
    // There is room for one signature, and until an overlap ends the shop may know only the earlier key.
    const { key } = versionsOf(settings, clock.now()).at(-1) ?? settings;
    const body = new URLSearchParams({ ...form, sign: sign(form, key) }).toString();
    return { url: settings.notifyUrl, headers: { "content-type": "application/x-www-form-urlencoded" }, body };
  },
  retryDelayMs(tries, terminal) {
    const settings = protocolSettingsOf(terminal, VSEPLATEZHI_SETTINGS);
    return settings && tries <= settings.notifyRetries ? settings.notifyRetrySeconds * SECOND_MS : undefined;
  },
};
