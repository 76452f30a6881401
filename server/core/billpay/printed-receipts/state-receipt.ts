import { wallClock } from "../../../platform/clock.ts";
import { formatAmount } from "../../money/index.ts";
import { drawPdf } from "./page.ts";
import type { PaymentOrder } from "./payment-order.ts";
import { russianDate, sumInWords } from "./wording.ts";

const ROW_MM = 13;

/** The proof that GIS GMP has been told of a payment. */
export function drawStateReceipt(
  order: PaymentOrder,
  notice: { reference: string; acceptedAt: Date },
): Promise<Buffer> {
  const { payer, recipient, amountMinor, timeZone } = order;
  const when = (instant: Date): string => `${russianDate(instant, timeZone)} ${wallClock(instant, timeZone).time}`;
  const rows = [
    ["Номер извещения", notice.reference],
    ["Извещение принято", when(notice.acceptedAt)],
    ["УИН", order.budget?.uin],
    ["Номер платежа", order.number],
    ["Дата платежа", when(order.paidAt)],
    ["Сумма", `${formatAmount(amountMinor, "RUB")} руб. (${sumInWords(amountMinor)})`],
    ["Назначение платежа", order.purpose],
    ["Плательщик", payer.name],
    ["Получатель", recipient.name],
    ["ИНН / КПП получателя", [recipient.inn, recipient.kpp].filter(Boolean).join(" / ")],
    ["Счёт получателя", recipient.account],
    ["Банк получателя", recipient.bank],
    ["БИК", recipient.bik],
    ["КБК", recipient.kbk],
    ["ОКТМО", recipient.oktmo],
  ].filter(([, value]) => value);
  return drawPdf("Квитанция об уведомлении ГИС ГМП", notice.acceptedAt, ({ text, line }) => {
    text("Квитанция об уведомлении ГИС ГМП", [20, 20, 175, 9], { bold: true, size: 15 });
    text(
      "Извещение о приёме платежа направлено в Государственную информационную систему о государственных и муниципальных платежах и принято ею.",
      [20, 31, 175, 12],
    );
    for (const [index, [label, value]] of rows.entries()) {
      const y = 46 + index * ROW_MM;
      line(20, y, 195, y);
      text(label, [20, y + 1.5, 50, ROW_MM - 2], { bold: true });
      text(value, [70, y + 1.5, 125, ROW_MM - 2]);
    }
  });
}
