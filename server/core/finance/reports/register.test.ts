import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { backOfficeOf, rowsOf } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { contractOf } from "../../merchants/parties/index.ts";
import { statementFile } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

async function letterTo(address, count) {
  await expect.poll(() => gateway.mailbox.to(address)).toHaveLength(count);
  const [{ subject, text, attachments }] = await gateway.mailbox.to(address);
  const [{ data }] = await readWorkbook(Buffer.from(attachments[0].content, "base64"));
  return { subject, text, name: attachments[0].name, data };
}

test("the vendor's example of a register, by email, and an empty one on the next day", async () => {
  const shop = await gateway.shop({
    tariff: { percent: "3", minimum: "3.00" },
    terminal: { registerEmails: ["books@shop.example"] },
  });
  office.goTo("2035-08-09T11:47:38");
  const first = await shop.paid({ amount: 30_00, reference: "112233000101" });
  office.goTo("2035-08-09T12:06:02");
  const second = await shop.paid({ amount: 1000_00, reference: "112233000102" });
  office.goTo("2035-08-09T16:36:19");
  await first.do("refunds");
  await office.night();

  const { subject, text, name, data } = await letterTo("books@shop.example", 1);
  expect([name, subject, text.trim()]).toEqual([
    `${shop.credentials.merchant}_1001_09.08.2035.xlsx`,
    "Реестр операций за 09.08.2035 г. ООО «Пример»",
    "Реестр операций за 09.08.2035 г. ООО «Пример»\n\nКоличество записей в реестре: 3",
  ]);
  const [[sale, refund], [other]] = [(await first.get()).transactions, second.transactions];
  const about = (time) => expect.toSatisfy((date) => Math.abs(date - Date.parse(`2035-08-09T${time}Z`)) < 60_000);
  expect(data).toEqual([
    ["Реестр операций", ...Array(8).fill(null)],
    [
      "Номер заказа",
      "Номер транзакции",
      "Код авторизации",
      "Дата и время операции",
      "Номер карты",
      "Тип операции",
      "Сумма операции",
      "Сумма к перечислению",
      "Комиссия",
    ],
    ["112233000101", sale.number, sale.authCode, about("11:47:38"), "411111*****1111", "Оплата", 30, 27, 3],
    ["112233000102", other.number, other.authCode, about("12:06:02"), "411111*****1111", "Оплата", 1000, 970, 30],
    ["112233000101", refund.number, sale.authCode, about("16:36:19"), "411111*****1111", "Возврат", 30, -30, 0],
    ["Итого:", null, null, null, null, null, 1060, 967, 33],
  ]);

  await office.night();
  const empty = await letterTo("books@shop.example", 2);
  expect([empty.text.trim().at(-1), empty.data.at(-1).slice(6)]).toEqual(["0", [0, 0, 0]]);
});

test("a merchant's text stays text in the register and the statement, and a cancellation gives its fee back", async () => {
  const shop = await gateway.shop({ tariff: { percent: "1" }, terminal: { registerEmails: ["text@shop.example"] } });
  const sale = await shop.paid({ amount: 450_00, reference: "=1+1", description: '@SUM(A1),"x"\n<b>' });
  await sale.do("cancel", { amount: 100_00 });
  const day = await office.night();
  expect((await letterTo("text@shop.example", 1)).data.slice(2).map((row) => [row[0], ...row.slice(5)])).toEqual([
    ["=1+1", "Оплата", 450, 445.5, 4.5],
    ["=1+1", "Возврат", 100, -99, -1],
    ["Итого:", null, 550, 346.5, 3.5],
  ]);
  expect(
    await rowsOf(statementFile(gateway.deps, await contractOf(gateway.deps, shop.partyId), { from: day, to: day })),
  ).toMatchObject([
    { type: "opening-balance", balance: "0.00" },
    {
      type: "sale",
      reference: "'=1+1",
      description: '\'@SUM(A1),"x"\n<b>',
      amount: "450.00",
      fee: "4.50",
      net: "445.50",
      balance: "445.50",
    },
    { type: "reversal", amount: "-100.00", fee: "-1.00", net: "-99.00" },
    { type: "closing-balance", amount: "350.00", fee: "3.50", balance: "346.50" },
  ]);
});
