import { type Channel, mailChannel } from "../../core/events/index.ts";
import { formatMoney } from "../../core/money/index.ts";
import type { WebhookFormat } from "../../core/payments/index.ts";
import { wallClock } from "../../platform/clock.ts";
import { isEmail } from "../../platform/readers/index.ts";
import type { Site } from "../http/deps.ts";
import { shownNameOf, shownReferenceOf } from "./brand.ts";
import { subscriptionUrl } from "./subscription.ts";

const TEXT = {
  ru: {
    subject: "Квитанция об оплате",
    labels: [
      "Продавец",
      "Заказ",
      "Описание",
      "Сумма",
      "В том числе комиссия",
      "Способ оплаты",
      "Дата",
      "Номер операции",
      "Отменить подписку",
    ],
    note: "Квитанция не является кассовым чеком.",
  },
  en: {
    subject: "Your receipt",
    labels: [
      "Seller",
      "Order",
      "Description",
      "Amount",
      "Including a fee of",
      "Paid with",
      "Date",
      "Transaction",
      "To cancel the subscription",
    ],
    note: "This is not a fiscal receipt.",
  },
};

export const receiptChannel: Channel = mailChannel("receipt");

/** One for each sale and capture, where the terminal sends receipts and the payer's address is known. */
export function receiptMailFormat(site: Site): WebhookFormat {
  const { timeZone } = site;
  return (event) => {
    if ((event.type !== "paid" && event.type !== "captured") || !event.document) return undefined;
    const { terminal, order, document } = event;
    if (!terminal.emailReceipts || order.intent === "payout" || !isEmail(order.email ?? "")) return undefined;
    const { subject, labels, note } = TEXT[order.language === "en" ? "en" : "ru"];
    const money = (minor: bigint): string => formatMoney(minor, order.currency);
    const { date, time } = wallClock(document.completedAt ?? document.createdAt, timeZone);
    const values = [
      terminal.merchant.name,
      shownReferenceOf(order),
      order.description?.replace(/\s+/g, " "),
      money(document.amountMinor),
      document.payerFeeMinor > 0n && money(document.payerFeeMinor),
      document.cardMask
        ? `${document.scheme.toUpperCase()} •••• ${document.cardMask.slice(-4)}`
        : document.source.toUpperCase(),
      `${date} ${time} (${timeZone})`,
      document.number.toString(),
      order.chargeKind === "recurring" &&
        order.seriesId &&
        subscriptionUrl(site, { partyId: order.partyId, id: order.seriesId }),
    ];
    const text = [...values.flatMap((value, index) => (value ? `${labels[index]}: ${value}` : [])), "", note].join(
      "\n",
    );
    const payload = {
      to: [order.email],
      senderName: shownNameOf(terminal),
      subject: `${subject}: ${shownNameOf(terminal)}`,
      text,
    };
    return { channel: receiptChannel.name, type: "receipt", payload, addressed: true };
  };
}
