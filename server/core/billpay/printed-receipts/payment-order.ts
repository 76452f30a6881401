// The Bank of Russia's form 0401060.
import type { Recipient } from "../catalogue/index.ts";
import { type Box, drawPdf, type Sheet } from "./page.ts";
import { russianDate, sumInFigures, sumInWords } from "./wording.ts";

export interface PaymentOrder {
  number: string;
  paidAt: Date;
  timeZone: string;
  amountMinor: bigint;
  payer: Recipient;
  recipient: Recipient;
  purpose: string;
  /** Only for a payment to the state. */
  budget?: { uin: string; payerStatus: string };
}

const [LEFT, RIGHT] = [20, 200];
/** The columns of the labels and of the numbers beside the parties. */
const [LABELS, NUMBERS] = [120, 135];
const CENTRED = { align: "center" } as const;
const CAPTION = { size: 7.5 } as const;

function heading({ text, line, frame }: Sheet, { number, budget }: PaymentOrder, date: string): void {
  for (const [x, caption] of [
    [LEFT, "Поступ. в банк плат."],
    [70, "Списано со сч. плат."],
  ] as const) {
    text(date, [x, 12, 35, 5], CENTRED);
    line(x, 17, x + 35, 17);
    text(caption, [x, 17, 35, 5], { ...CENTRED, ...CAPTION });
  }
  frame([183, 12, 17, 5.5]);
  text("0401060", [183, 12.3, 17, 5], CENTRED);
  text(`ПЛАТЕЖНОЕ ПОРУЧЕНИЕ № ${number}`, [LEFT, 29, 88, 7], { bold: true, size: 11.5 });
  for (const [x, value, caption] of [
    [110, date, "Дата"],
    [150, "электронно", "Вид платежа"],
  ] as const) {
    text(value, [x, 30, 35, 5], CENTRED);
    line(x, 35, x + 35, 35);
    text(caption, [x, 35, 35, 5], { ...CENTRED, ...CAPTION });
  }
  frame([192, 29, 8, 6]);
  text(budget?.payerStatus, [192, 29.5, 8, 5], CENTRED);
}

/** A label in the middle column, with its number beside it and a rule under the label. */
function labelled({ text, line }: Sheet, label: string, value: string | undefined, y: number, height: number): void {
  text(label, [LABELS, y, 15, 5]);
  text(value, [NUMBERS, y, RIGHT - NUMBERS, 5]);
  line(LABELS, y + height, NUMBERS, y + height);
}

function taxNumbers({ text, line }: Sheet, { inn = "", kpp = "" }: Recipient, y: number): void {
  text(`ИНН ${inn}`, [LEFT, y, 50, 5]);
  text(`КПП ${kpp}`, [70, y, 50, 5]);
  line(70, y, 70, y + 5);
  line(LEFT, y + 5, LABELS, y + 5);
}

function named({ text }: Sheet, name: string | undefined, caption: string, y: number, height: number): void {
  text(name, [LEFT, y, 100, height - 5]);
  text(caption, [LEFT, y + height - 5, 100, 5], CAPTION);
}

function parties(sheet: Sheet, { payer, recipient, amountMinor }: PaymentOrder): void {
  const { text, line } = sheet;
  text("Сумма прописью", [LEFT, 43, 20, 12]);
  line(40, 43, 40, 57);
  text(sumInWords(amountMinor), [41, 43, 159, 14]);
  for (const x of [LABELS, NUMBERS]) line(x, 57, x, 147);
  for (const y of [57, 147]) line(LEFT, y, RIGHT, y);
  for (const y of [87, 117]) line(LEFT, y, LABELS, y);
  line(LEFT, 102, RIGHT, 102);
  line(NUMBERS, 72, RIGHT, 72);
  line(NUMBERS, 132, RIGHT, 132);

  taxNumbers(sheet, payer, 57);
  named(sheet, payer.name, "Плательщик", 62, 25);
  labelled(sheet, "Сумма", sumInFigures(amountMinor), 57, 15);
  labelled(sheet, "Сч. №", payer.account, 72, 15);
  for (const [party, caption, y] of [
    [payer, "Банк плательщика", 87],
    [recipient, "Банк получателя", 102],
  ] as const) {
    named(sheet, party.bank, caption, y, 15);
    labelled(sheet, "БИК", party.bik, y, 5);
    labelled(sheet, "Сч. №", party.correspondentAccount, y + 5, 10);
  }
  taxNumbers(sheet, recipient, 117);
  named(sheet, recipient.name, "Получатель", 122, 25);
  labelled(sheet, "Сч. №", recipient.account, 117, 15);
}

function operation(sheet: Sheet, { budget, recipient }: PaymentOrder): void {
  const { text, line } = sheet;
  const rows = [
    ["Вид оп.", "01", "Срок плат.", ""],
    ["Наз. пл.", "", "Очер. плат.", "5"],
    ["Код", budget?.uin, "Рез. поле", ""],
  ];
  for (const [index, [label = "", value, otherLabel, other]] of rows.entries()) {
    const y = 132 + 5 * index;
    labelled(sheet, label, undefined, y, 5);
    text(value, [NUMBERS, y, 38, 4.5]);
    text(otherLabel, [173, y, 20, 5]);
    text(other, [193, y, 7, 5]);
    line(173, y + 5, 193, y + 5);
  }
  for (const x of [173, 193]) line(x, 132, x, 147);

  // The budget code, the territory, and the ground, period, number and date of a document, for which 0 means none.
  const cells = budget ? [recipient.kbk ?? "0", recipient.oktmo ?? "0", "0", "0", "0", "0"] : [];
  let x = LEFT;
  for (const [index, width] of [45, 30, 10, 25, 35, 25].entries()) {
    text(cells[index], [x, 147, width, 5], CENTRED);
    x += width;
    line(x, 147, x, 152);
  }
  line(LEFT, 152, RIGHT, 152);
}

function foot({ text, line, frame }: Sheet, { purpose, payer }: PaymentOrder, date: string): void {
  text(purpose, [LEFT, 152, 180, 25]);
  text("Назначение платежа", [LEFT, 177, 100, 5], CAPTION);
  line(LEFT, 182, RIGHT, 182);
  text("Подписи", [75, 182, 60, 5], CENTRED);
  text("Отметки банка", [140, 182, 60, 5], CENTRED);
  text("М.П.", [LEFT, 199, 50, 5], CENTRED);
  for (const y of [197, 212]) line(75, y, 135, y);
  const mark: Box = [143, 189, 57, 23];
  frame(mark);
  text(`${payer.bank ?? ""}\nБИК ${payer.bik}\nИсполнено ${date}`, [144, 191, 55, 20], { ...CENTRED, size: 8 });
}

export function drawPaymentOrder(order: PaymentOrder): Promise<Buffer> {
  const date = russianDate(order.paidAt, order.timeZone);
  return drawPdf(`Платёжное поручение № ${order.number}`, order.paidAt, (sheet) => {
    heading(sheet, order, date);
    parties(sheet, order);
    operation(sheet, order);
    foot(sheet, order, date);
  });
}
