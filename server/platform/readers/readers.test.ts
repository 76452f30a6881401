import { expect, test } from "vitest";
import * as readers from "./index.ts";

const { readDateTime, readDay, readInstant, readMinorAmount, readNumber } = readers;
const said = (reading) => reading.fault ?? reading.value.decimal ?? reading.value;

test.each([
  ...[
    "1.234,5",
    "1'234.5",
    "+1234,5",
    "1 234.5",
    "1\u202f234,5 ₽",
    "1,234.5",
    "RUR 1234,5",
    "1234,5 руб.",
    "１２３４.５",
  ].map((text) => [text, "1234.5"]),
  ["-₽7", "-7"],
  ["14,90-", "-14.90"],
  ["0,125", "0.125"],
  ["1 250,000", "1250.000"],
  ["15.000", "15.000 is ambiguous: the point could mark thousands or decimals; write 15000 or 15.00"],
  ["1,234", "1,234 is ambiguous: the comma could mark thousands or decimals; write 1234 or 1.2340"],
  ["10 €", "10 € is in EUR, but must be in RUB"],
  ["15 тыс", '"15 тыс" is not a number such as 1234.56'],
  ["10р50", '"10р50" is not a number such as 1234.56'],
  ["1 2", '"1 2" is not a number such as 1234.56'],
])("%j as a sum in roubles: %s", (text, read) => {
  expect(said(readNumber(text, { decimals: 2, unit: "RUB" }))).toBe(read);
});

test.each([
  ["19.99", "RUB", 2, 1999n],
  ["1 250,5", "RUB", 2, 125050n],
  ["1,250.00", "RUB", 2, 125000n],
  ["500", "JPY", 0, 500n],
  ["1.234", "KWD", 3, 1234n],
  ["1,234", "KWD", 3, expect.stringContaining("ambiguous")],
  ["1,250", "RUB", 2, expect.stringContaining("ambiguous")],
  ["1.5", "JPY", 0, "1.5 has more than the 0 decimals of JPY"],
  ["0", "RUB", 2, "0 is not above zero"],
  ["-0,50", "RUB", 2, "-0,50 is not above zero"],
  ["1e3", "RUB", 2, expect.stringContaining("not a number")],
  ["", "RUB", 2, expect.stringContaining("not a number")],
])("%j in %s as minor units", (text, currency, decimals, read) => {
  expect(said(readMinorAmount(text, currency, decimals))).toEqual(read);
});

test.each([
  ...["2027/1/31", "31/01/2027", "1/31/2027", "20270131", "31-Jan-27", "January 31st, 2027", "2027-01-31T00:00:00"],
  ...[
    "31 янв 2027",
    "31 янв. 2027 г.",
    "«31» января 2027 года",
    "31.01.2027 г.",
    "31.01.2027г",
    "2027-01-31T00:00:00.000Z",
  ],
])("%s is the last day of January", (text) => {
  expect(readDay(text)).toEqual({ value: "2027-01-31" });
});

test.each([
  ["01/02/2027", "could have the day or the month first"],
  ["2027-01-31T21:00:00Z", "whose day depends on the time zone"],
  ["31 junk 2027", "is not a date"],
  ["31 янв фев", "is not a date"],
  ["30.02.2027", "is not a date"],
  ["31.01.2027 25:00", "is not a date"],
])("%s is no day: %s", (text, cause) => {
  expect(readDay(text).fault).toContain(cause);
});

test("a time is in its own zone if it names one, and otherwise in ours", () => {
  expect(readDateTime("31.01.2027 9:05").value).toEqual({ date: "2027-01-31", time: "09:05:00" });
  const instants = ["01.02.2027", "31.01.2027 г. 21:00 UTC", "2027-02-01T02:00+0500", "Feb 1, 2027 12:00 AM"];
  for (const text of instants)
    expect(readInstant(text, "Europe/Moscow").value, text).toEqual(new Date("2027-01-31T21:00:00Z"));
  expect(["9:00", "9.30", "09:00:00", "9:00 PM", "24:00", "9"].map(readers.readTimeOfDay)).toEqual([
    "09:00",
    "09:30",
    "09:00",
    "21:00",
    "00:00",
    undefined,
  ]);
});

test("currencies, origins, addresses and accounts each have one spelling", () => {
  expect(["rub", "RUR", "₽", "643", "810", " eur "].map(readers.readCurrency)).toEqual([
    ...Array(5).fill("RUB"),
    "EUR",
  ]);
  expect(
    ["HTTPS://Shop.Example:443/", "https://пример.рф", "https://shop.example/cart", "https://a@b.example"].map(
      readers.readOrigin,
    ),
  ).toEqual(["https://shop.example", "https://xn--e1afmkfd.xn--p1ai", undefined, undefined]);
  const addresses = [
    "buh@пример.рф",
    "buh@xn--e1afmkfd.xn--p1ai",
    "a@b.example",
    "a@пример",
    "a@b.example,c@d.example",
  ];
  expect(addresses.map((text) => readers.emailAddress.safeParse(text).success)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  const phones = ["+7 913 555-00-11", "8 (913) 555‑00‑11", "79135550011", "\u202a913 555 00 11\u202c"];
  expect(phones.map(readers.accountKeyOf)).toEqual(phones.map(() => "9135550011"));
  expect(["ЛС 12-34", "0012"].map(readers.accountKeyOf)).toEqual(["лс1234", "0012"]);
});

test("any one wrong digit of an INN or an account is noticed", () => {
  const mistyped = (number) =>
    [...number].map((digit, at) => number.slice(0, at) + ((Number(digit) + 1) % 10) + number.slice(at + 1));
  const checks = [
    ["7707083893", readers.innFault],
    ["500100732259", readers.innFault],
    ["40702810938000000001", (account) => readers.accountFault(account, "044525225", "RUB")],
  ];
  for (const [number, faultIn] of checks) {
    expect(faultIn(number)).toBeUndefined();
    expect(mistyped(number).filter((each) => !faultIn(each))).toEqual([]);
  }
  expect(["044525225", "044525974"].map((bik) => readers.correspondentFault("30101810400000000225", bik))).toEqual([
    undefined,
    expect.stringContaining("not at the bank"),
  ]);
  expect(readers.accountFault("03100643000000017300", "004525988", "RUB")).toBeUndefined();
  expect(readers.accountFault("40702810938000000001", "044525225", "USD")).toBe(
    "is an account in RUB, and the money is in USD",
  );
});

test("a name is spelled in the letters that a bank reads", () => {
  expect(readers.inWindows1251("«Чайная ёлка» № 1 — Café Қазақ 5 ₽ 🎄".normalize("NFD"))).toBe(
    "«Чайная ёлка» № 1 — Cafe Казак 5 руб.",
  );
  expect(readers.inSepaLetters("Bäckerei & Café Größer – «Ёлка»")).toBe("Baeckerei + Cafe Groesser - Yolka");
  expect(
    ["茶馆", "🎄", "Tea 茶", "Чай 🎄", "Объём"].map((name) => readers.losesLetters(name, readers.inLatin)),
  ).toEqual([true, true, true, false, false]);
});
