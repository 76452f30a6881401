import { expect, test } from "vitest";
import { readRateFile } from "../../../connectors/settlement/rate-files/index.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { listRates, loadRates } from "./index.ts";

const gateway = useGateway();

const load = async (text) => loadRates(gateway.deps, (await readRateFile(Buffer.from(text))).rates, { author: "anna" });
const ofBank = (date, ...rates) =>
  `<ValCurs Date="${date}">${rates.map(([code, units, value]) => `<Valute><CharCode>${code}</CharCode><Nominal>${units}</Nominal><Value>${value}</Value></Valute>`).join("")}</ValCurs>`;
async function newest(currency) {
  const [{ units, buy, sell, middle, central }] = await listRates(gateway.deps, currency);
  return [units, buy, sell, middle, central].join(" ");
}

test.each([
  { currency: "EUR", time: "", bankFirst: false },
  { currency: "GBP", time: "", bankFirst: true },
  { currency: "CHF", time: " 09:00", bankFirst: false },
  { currency: "CAD", time: " 09:00", bankFirst: true },
])("the bank's rate and the day's own prices keep each other: %o", async ({ currency, time, bankFirst }) => {
  const files = [
    `date,currency,buy,sell\n2035-01-05${time},${currency},92.00,98.00\n`,
    ofBank("05.01.2035", [currency, 1, "95,1000"]),
  ];
  for (const file of bankFirst ? files.toReversed() : files)
    expect(await load(file)).toEqual({ loaded: 1, unchanged: 0 });
  expect(await newest(currency)).toBe("1 92 98 95 95.1");
  for (const file of files) expect(await load(file)).toEqual({ loaded: 0, unchanged: 1 });
  await load(ofBank("06.01.2035", [currency, 1, "96"]));
  expect(await newest(currency)).toBe("1 96 96 96 96");
});

test("own prices are kept across other units, and in a row that does not say which were stated", async () => {
  await load("date,currency,buy,sell\n2035-01-05,JPY,0.50,0.54\n");
  await load(ofBank("05.01.2035", ["JPY", 100, "52,5"]));
  expect(await newest("JPY")).toBe("100 50 54 52 52.5");
  await gateway.sql`insert into fx_rates (currency, against, effective_from, sequence, units, buy, sell, middle, central, author, loaded_at)
    values ('SEK', 'RUB', '2035-01-05T00:00+03', 1, 1, '9.2', '9.8', '9.5', '9.5', 'anna', now()),
      ('NOK', 'RUB', '2035-01-05T00:00+03', 1, 1, '9.5', '9.5', '9.5', '9.5', 'anna', now())`;
  await load(ofBank("05.01.2035", ["SEK", 1, "9,6"], ["NOK", 1, "9,6"]));
  expect([await newest("SEK"), await newest("NOK")]).toEqual(["1 9.2 9.8 9.5 9.6", "1 9.6 9.6 9.6 9.6"]);
});

test("one currency's leap is named, and the bank's other rates load", async () => {
  await load(ofBank("04.01.2035", ["IRR", 1000000, "1900"]));
  expect(await load(ofBank("05.01.2035", ["AUD", 1, "55,5"], ["IRR", 1000000, "52"]))).toEqual({
    ...{ loaded: 1, unchanged: 0 },
    leaps: [{ path: "Valute 2", message: expect.stringMatching(/^IRR .* from 1900 .* to 52 /) }],
  });
  expect([await newest("AUD"), await newest("IRR")]).toEqual(["1 55.5 55.5 55.5 55.5", "1000000 1900 1900 1900 1900"]);
});

test("a file in Russian is read, with its signs and dates", async () => {
  await load(
    "Дата;Валюта;К валюте;Номинал;Курс ЦБ;Примечание\n26 дек 2035;usd;RUR;1;80,12 ₽;вечерний\n2035-12-27T00:00:00Z;USD;;1;80,5 руб.;\n",
  );
  expect(
    (await listRates(gateway.deps, "USD")).map(({ effectiveFrom, against, central }) => [
      effectiveFrom.toISOString(),
      against,
      central,
    ]),
  ).toEqual([
    ["2035-12-27T00:00:00.000Z", "RUB", "80.5"],
    ["2035-12-25T21:00:00.000Z", "RUB", "80.12"],
  ]);
});

test.each([
  ["note", "line 2, central: 80,9876 could be one number"],
  ["units", "line 2, central: 80,9876 could be one number"],
  ["sell", "HKD sell is 9876, more than twice its"],
])("a price's decimals are not swallowed by the column %s", async (column, cause) => {
  const refusal = await load(`date,currency,central,${column}\n2035-01-05,HKD,80,9876\n`).then(
    ({ problems }) => problems[0],
    (error) => error,
  );
  expect(refusal.message).toContain(cause);
});
