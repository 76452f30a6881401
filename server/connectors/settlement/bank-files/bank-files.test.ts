import { expect, test } from "vitest";
import { childrenOf, parseXml } from "../../../../agent-protocol/xml/index.ts";
import { BANK_ACCOUNT, bytesOf } from "../../../testing/back-office.ts";
import { payoutFiles } from "./index.ts";

const payer = { ...BANK_ACCOUNT, name: "НКО «Расчёты»", account: "30232810000000000001" };
const payout = (number, amountMinor, fields) => ({
  number,
  amountMinor,
  currency: "RUB",
  day: "2035-01-01",
  payOn: "2035-01-02",
  reference: null,

  createdAt: new Date("2035-01-01T21:00:01Z"),
  ...{ payer, payee: { ...BANK_ACCOUNT, name: "ООО «Пример»" }, purpose: "Расчёты", ...fields },
});
const HOSTILE = "Рога & <копыта>\r\nПолучательСчет=1";
const files = payoutFiles([
  payout(7n, 967_00n),
  payout(1_000_000n, 5n, { payee: { ...BANK_ACCOUNT, name: HOSTILE }, purpose: "я".repeat(300) }),
  payout(1_000_001n, 500n, { currency: "JPY", payee: { name: "K.K.", iban: "DE89370400440532013000" } }),
]);

const textsAt = (element, path) =>
  path
    .split("/")
    .reduce((found, name) => found.flatMap((each) => childrenOf(each, name)), [element])
    .map(({ text }) => text);

test("each currency is a batch, and only roubles between Russian accounts have a client-bank file", () => {
  expect(files.map(({ name }) => name)).toEqual([
    "payouts-2035-01-01-RUB-7.pain.001.xml",
    "payouts-2035-01-01-RUB-7.1c.txt",
    "payouts-2035-01-01-JPY-1000001.pain.001.xml",
  ]);
});

test("payouts for different days are different batches", () => {
  expect(payoutFiles([payout(1n, 1n), payout(2n, 1n, { payOn: "2035-01-03" })])).toHaveLength(4);
});

test("pain.001 carries the totals, the banks and the names as text", async () => {
  const [[roubles], [yen]] = await Promise.all(
    [files[0], files[2]].map(async (file) => parseXml(await bytesOf(file)).root.children),
  );
  expect(
    ["GrpHdr/NbOfTxs", "GrpHdr/CtrlSum", "PmtInf/ReqdExctnDt", "PmtInf/DbtrAcct/Id/Othr/Id"].flatMap((path) =>
      textsAt(roubles, path),
    ),
  ).toEqual([...["2", "967.05", "2035-01-02", payer.account]]);
  const ofTransfers = (root, path) => textsAt(root, `PmtInf/CdtTrfTxInf/${path}`);
  expect(
    ["PmtId/EndToEndId", "Amt/InstdAmt", "Cdtr/Nm", "CdtrAgt/FinInstnId/ClrSysMmbId/MmbId", "RmtInf/Ustrd"].map(
      (path) => ofTransfers(roubles, path),
    ),
  ).toEqual([
    ["7", "1000000"],
    ["967.00", "0.05"],
    ["ООО «Пример»", "Рога & <копыта> ПолучательСчет=1"],
    ["044525225", "044525225"],
    ["Расчёты", "я".repeat(140)],
  ]);
  expect([ofTransfers(yen, "Amt/InstdAmt"), ofTransfers(yen, "CdtrAcct/Id/IBAN")]).toEqual([
    ["500"],
    ["DE89370400440532013000"],
  ]);
});

test("the client-bank file is windows-1251, and a name cannot add a line to it", async () => {
  const lines = new TextDecoder("windows-1251").decode(await bytesOf(files[1])).split("\r\n");
  const values = (key) => lines.filter((line) => line.startsWith(`${key}=`)).map((line) => line.slice(key.length + 1));
  expect([lines[0], lines.at(-2)]).toEqual(["1CClientBankExchange", "КонецФайла"]);
  expect(["Номер", "Дата", "Сумма", "ПолучательСчет", "Плательщик1"].map(values)).toEqual([
    ["7", "1"],
    ["02.01.2035", "02.01.2035"],
    ["967.00", "0.05"],
    [BANK_ACCOUNT.account, BANK_ACCOUNT.account],
    ["НКО «Расчёты»", "НКО «Расчёты»"],
  ]);
  expect(values("НазначениеПлатежа").map(({ length }) => length)).toEqual(["Выплата 7. Расчёты".length, 210]);
});

test("the client-bank file spells every letter, and leaves out what it does not know of a bank", async () => {
  const { bank, correspondentAccount, ...bare } = BANK_ACCOUNT;
  const [, file] = payoutFiles([
    payout(1n, 1n, { payee: { ...bare, name: "ООО «Чайная ёлка»".normalize("NFD") } }),
    payout(2n, 1n, { payee: { ...BANK_ACCOUNT, name: "Café Größer 🎄", bank: "АО «Банк», г. Нижний Новгород" } }),
  ]);
  const text = new TextDecoder("windows-1251").decode(await bytesOf(file));
  expect(text.match(/^Получатель(1|Банк\d|Корсчет)=.*/gm)).toEqual([
    ...["Получатель1=ООО «Чайная ёлка»", "Получатель1=Cafe Groesser"],
    ...["ПолучательБанк1=АО «Банк»", "ПолучательБанк2=г. Нижний Новгород", `ПолучательКорсчет=${correspondentAccount}`],
  ]);
  expect(text).not.toContain("?");
});

test("euros within SEPA are a batch of their own, in SEPA's lengths and letters", async () => {
  const euros = (number, payee) =>
    payout(number, 10_00n, {
      currency: "EUR",
      payer: { name: "НКО «Расчёты»", iban: "FR1420041010050500013M02606" },
      payee,
      purpose: "Расчёты № 7",
    });
  const name = `Müller & Söhne – ${"Großhandel ".repeat(7)}`;
  const [sepa, other] = await Promise.all(
    payoutFiles([
      euros(1n, { name, bank: "Bank", iban: "DE89370400440532013000" }),
      euros(2n, { name: "A", iban: "TR330006100519786457841326" }),
    ]).map(async (file) => parseXml(await bytesOf(file)).root.children[0]),
  );
  const paths = [
    "PmtTpInf/SvcLvl/Cd",
    "ChrgBr",
    "Dbtr/Nm",
    "DbtrAgt/FinInstnId/Othr/Id",
    "CdtTrfTxInf/CdtrAgt",
    "CdtTrfTxInf/Cdtr/Nm",
    "CdtTrfTxInf/RmtInf/Ustrd",
  ];
  expect(paths.flatMap((path) => textsAt(sepa, `PmtInf/${path}`))).toEqual([
    ...["SEPA", "SLEV", "NKO Raschyoty", "NOTPROVIDED"],
    ...[`Mueller + Soehne - ${"Grosshandel ".repeat(7)}`.slice(0, 70), "Raschyoty No 7"],
  ]);
  expect(textsAt(other, "PmtInf/PmtTpInf")).toEqual([]);
});
