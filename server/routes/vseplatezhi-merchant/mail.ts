import { type Channel, mailChannel } from "../../core/events/index.ts";
import { protocolSettingsOf } from "../../core/merchants/index.ts";
import type { WebhookFormat } from "../../core/payments/index.ts";
import type { Site } from "../http/deps.ts";
import { writeAmount, writeCard, writeDateTime } from "./fields.ts";
import { PROTOCOL, VSEPLATEZHI_SETTINGS } from "./settings.ts";

export const vsePlatezhiMailChannel: Channel = mailChannel("vseplatezhi-mail");

/** The protocol's other way of notifying a merchant. */
export function vsePlatezhiMailFormat({ timeZone }: Site): WebhookFormat {
  return (event) => {
    const to = protocolSettingsOf(event.terminal, VSEPLATEZHI_SETTINGS)?.notifyEmails ?? [];
    if (event.type !== "paid" || event.order.protocol !== PROTOCOL || !event.document || to.length === 0)
      return undefined;
    const { terminal, order, document } = event;
    const amount = writeAmount(order.amountMinor, order.currency);
    const lines = [
      `Заказ ${order.reference} (${writeDateTime(order.createdAt, timeZone)}) на сумму ${amount} успешно оплачен.`,
      // On one line, so that a payer's description cannot pass for the lines below it.
      `Описание заказа: ${(order.description ?? "").replace(/\s+/g, " ")}`,
      `Терминал: ${terminal.number} ${terminal.branding.name ?? terminal.merchant.name}`,
      document.cardMask ? `Номер карты: ${writeCard(document.cardMask)}` : `Способ оплаты: ${document.source}`,
      `Транзакция: № ${document.number} (${writeDateTime(order.changedAt, timeZone)})`,
    ];
    const payload = { to, senderName: "Sluice", subject: `Заказ ${order.reference} оплачен`, text: lines.join("\n") };
    return { channel: vsePlatezhiMailChannel.name, type: event.type, payload, addressed: true };
  };
}
