import iconv from "iconv-lite";
import { beforeAll, expect, test } from "vitest";
import { readRateFile } from "../../../connectors/settlement/rate-files/index.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";
import { rateText, times } from "../../money/index.ts";
import { listRates, loadRates, quote } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const DAY_MS = 86_400_000;

beforeAll(async () => {
  office.goTo("2035-01-01T12:00");
  await gateway.apply({ institutions: [{ code: "cz", name: "Praha", currency: "CZK" }] });
});

async function entriesOf({ partyId }) {
  const rows = await gateway.sql`select debit, credit, amount_minor::int as amount, currency from ledger_entries
    where party_id = ${partyId} order by position`;
  return rows.map(({ debit, credit, amount, currency }) => `${debit} > ${credit} ${amount} ${currency}`);
}

const czech = (currency, currencies, tariff = { conversion: "buy-sell" }) =>
  gateway.shop({ tariff, merchant: { institution: "cz", currency }, terminal: { currencies } });

test("buying 100 USD at 29 with the central rate at 30 pays 2,900 and books a margin of 100", async () => {
  await office.rates({ currency: "USD", against: "CZK", buy: "29", sell: "31", central: "30" });
  const shop = await czech("CZK", ["USD"]);
  expect(await shop.paid({ amount: 100_00, currency: "USD" })).toMatchObject({
    conversion: { currency: "CZK", amount: 2900_00, rate: "29" },
  });
  expect(await entriesOf(shop)).toEqual([
    "outgoing-suspense/visa > fx-trade/USD 10000 USD",
    "fx-revaluation/USD > merchant-receivable 290000 CZK",
    "fx-revaluation/USD > fx-margin 10000 CZK",
  ]);
  expect((await gateway.book()).totals.USD.charged).toBe(100_00);
});

test("selling 10 USD at 33 with the central rate at 32 takes 330 and books a margin of 10", async () => {
  await office.rates({ currency: "USD", against: "CZK", buy: "31", sell: "33", central: "32" });
  const shop = await czech("USD", ["CZK"]);
  await shop.paid({ amount: 330_00, currency: "CZK" });
  expect(await entriesOf(shop)).toEqual([
    "outgoing-suspense/visa > fx-revaluation/USD 33000 CZK",
    "fx-trade/USD > merchant-receivable 1000 USD",
    "fx-revaluation/USD > fx-margin 1000 CZK",
  ]);
});

test("a cross rate goes through the local currency, and the central rate books no margin for what rounding leaves", async () => {
  await office.rates(
    { currency: "USD", against: "CZK", middle: "33", central: "33" },
    { currency: "EUR", against: "CZK", middle: "45" },
  );
  const shop = await czech("EUR", ["USD"], {});
  await shop.paid({ amount: 100_00, currency: "USD" });
  expect(await entriesOf(shop)).toEqual([
    "outgoing-suspense/visa > fx-trade/USD 10000 USD",
    "fx-trade/EUR > merchant-receivable 7333 EUR",
    "fx-revaluation/USD > fx-revaluation/EUR 329985 CZK",
  ]);
});

test("quotation units, a pair's own rate and its inverse", async () => {
  await office.rates(
    { currency: "JPY", against: "EUR", units: "100", middle: "0.77" },
    { currency: "USD", against: "EUR", middle: "0.6750" },
    { currency: "CHF", middle: "28" },
    { currency: "GBP", middle: "38.256" },
  );
  const rate = (from, to, local) => quote(gateway.deps, { from, to, local }, "middle");
  expect(times(10_000n, (await rate("JPY", "EUR", "EUR")).rate)).toBe(77_00n);
  expect(rateText(await rate("EUR", "USD", "CZK"))).toBe("1.48148148");
  const [franc, pound] = [(await rate("CHF", "RUB", "RUB")).rate, (await rate("GBP", "RUB", "RUB")).rate];
  expect([300_00n, 33n, 17_59n].map((amount) => times(amount, franc))).toEqual([8400_00n, 9_24n, 492_52n]);
  expect([33_33n, 13_07n].map((amount) => times(amount, pound))).toEqual([1275_07n, 500_01n]);
});

test("a payment keeps its rate for its fee, limits, captures and refunds, and needs a rate that is not stale", async () => {
  await office.rates({ currency: "USD", buy: "90", sell: "92", central: "91" });
  const shop = await gateway.shop({
    tariff: { percent: "2", fixed: "45.00", conversion: "buy-sell" },
    terminal: { currencies: ["USD", "CAD"], limits: { maxAmount: "9000.00", month: { amount: "20000.00" } } },
  });
  const usd = { currency: "USD", amount: 100_00 };
  expect(await shop.paid({ ...usd, amount: 100_01 })).toMatchObject({ decline: { code: "61" } });
  const [sale, hold] = [await shop.paid({ ...usd, mandate: "recurring", reference: "first" }), await shop.held(usd)];
  expect(sale.transactions).toMatchObject([{ amount: 100_00, fee: 2_50 }]);
  expect(await shop.paid({ amount: 2000_01 })).toMatchObject({ decline: { code: "61" } });

  await office.rates({ currency: "USD", buy: "95", sell: "97", central: "96" });
  await hold.do("capture", { amount: 50_00 });
  await sale.do("refunds", { amount: 10_00 });
  expect(await shop.balance()).toMatchObject({
    currency: "RUB",
    amount: 9000_00 - 225_00 + (4500_00 - 135_00) - 900_00,
  });
  expect(await office.balances("RUB", [shop.partyId])).toMatchObject({
    "fx-margin": 140_00,
    "fx-revaluation/USD": -140_00 * 91,
  });
  expect(await shop.api(`POST /mandates/${sale.mandateId}/charges`, { ...usd, amount: 1_00 })).toMatchObject({
    conversion: { amount: 95_00 },
  });
  expect(await sale.do("charges", { kind: "delayed", amount: 1_00 })).toMatchObject({ currency: "USD" });
  expect(await sale.do("charges", { kind: "delayed", amount: 1_00, currency: "RUB" })).toMatchObject({
    code: "charge_not_allowed",
  });
  const visit = await fetch((await shop.api("POST /payment-links", { ...usd, amount: 2_00 })).url, {
    method: "POST",
    redirect: "manual",
  });
  const page = openPage(new URL(visit.headers.get("location"), gateway.url).href);
  expect(await page.boot()).toMatchObject({ sources: [{ name: "card" }], view: { currency: "USD", amount: "2.00" } });
  expect(await page.enter(CARDS.visa)).toMatchObject({ name: "paid" });

  const create = (fields) => shop.api("POST /payments", { ...usd, ...fields });
  expect(await create({ currency: "GBP" })).toMatchObject({
    http: 422,
    detail: "currency must be RUB, the merchant's currency, or USD, CAD",
  });
  expect(await create({ source: "sbp" })).toMatchObject({ http: 422 });
  expect(await create({ currency: "CAD" })).toMatchObject({ http: 503, code: "no_rate" });
  const long = await create({ expiresInSeconds: 2_000_000 });
  expect(Date.parse(long.expiresAt) - Date.parse(long.createdAt)).toBe(DAY_MS);
  gateway.clock.advance(15 * DAY_MS);
  expect(await create()).toMatchObject({ code: "no_rate" });
  expect(await create({ mandate: "recurring", reference: "first" })).toMatchObject({ http: 200, id: sale.id });
});

const load = async (bytes, options) =>
  loadRates(gateway.deps, (await readRateFile(Buffer.from(bytes))).rates, { author: "anna", ...options });

test("the Bank of Russia's file loads once, with its units, and buy and sell come from the spread", async () => {
  await gateway.apply({ institutions: [{ code: "0001", name: "Head", fx: { spreadPercent: "1" } }] });
  const valute = (code, units, name, value) =>
    `<Valute ID="R1"><CharCode>${code}</CharCode><Nominal>${units}</Nominal><Name>${name}</Name><Value>${value}</Value></Valute>`;
  const file = iconv.encode(
    `<?xml version="1.0" encoding="windows-1251"?><ValCurs Date="03.02.2035" name="Foreign Currency Market">${valute("KZT", 100, "Тенге", "16,1234")}${valute("ZZZ", 1, "Новая", "1,5")}</ValCurs>`,
    "win1251",
  );
  expect([await load(file), await load(file), (await readRateFile(file)).skipped]).toEqual([
    { loaded: 1, unchanged: 0 },
    { loaded: 0, unchanged: 1 },
    ["ZZZ"],
  ]);
  expect(await listRates(gateway.deps, "KZT")).toMatchObject([
    {
      against: "RUB",
      units: 100,
      central: "16.1234",
      buy: "15.962166",
      sell: "16.284634",
      effectiveFrom: new Date("2035-02-02T21:00:00Z"),
      author: "anna",
    },
  ]);
  await expect(readRateFile(file.subarray(0, -5))).rejects.toThrow("not readable XML");
});

test("a leap is left out while the others load, a later rate waits for its time, and history is kept", async () => {
  office.goTo("2035-03-01T12:00");
  const inForce = async () => rateText(await quote(gateway.deps, { from: "CNY", to: "RUB", local: "RUB" }, "middle"));
  await load("date,currency,middle\n2035-03-01,CNY,12.00\n2035-03-02 10:00,CNY,13.20\n");
  const leap = "date;currency;units;middle\n02.03.2035;INR;100;99\n03.03.2035;CNY;10;145,21\n";
  expect(await load(leap)).toEqual({
    ...{ loaded: 1, unchanged: 0 },
    leaps: [{ path: "line 3", message: expect.stringContaining("CNY buy moves by more than 10%") }],
  });
  expect([await inForce(), await listRates(gateway.deps, "INR")]).toMatchObject(["12", [{ middle: "99" }]]);
  await load("date,currency,middle\n2035-03-01,CNY,12.10\n");
  expect(await inForce()).toBe("12.1");
  office.goTo("2035-03-02T10:00");
  expect(await inForce()).toBe("13.2");
  expect(await load(leap, { acceptLeaps: true })).toEqual({ loaded: 1, unchanged: 1 });
  expect((await listRates(gateway.deps, "CNY")).map(({ middle }) => middle)).toEqual(["145.21", "13.2", "12.1", "12"]);

  const bad =
    "date,currency,buy,sell\n2035-03-09,XYZ,1,2\n2035-03-09,RUB,1,1\n2035-03-09,AUD,3,2\n2035-03-09,AUD,0,2\n2035-03-09,AUD,1,\n";
  expect((await load(bad)).problems.map(({ path, message }) => `${path}: ${message.slice(0, 22)}`)).toEqual([
    ...['line 2: "XYZ" is not an ISO 42', "line 3: RUB cannot have a rate", "line 4: buy must not be above "],
    ...["line 5: buy must be above 0, w", "line 6: there must be a middle"],
  ]);
});

test("of a pair that is quoted both ways the newer rate counts, and units in thousands are not read as ones", async () => {
  await load("date,currency,against,middle\n2035-03-01,SEK,RUB,8\n2035-03-02,RUB,SEK,0.12\n");
  expect(rateText(await quote(gateway.deps, { from: "SEK", to: "RUB", local: "RUB" }, "middle"))).toBe("8.33333333");
  expect(await load("date,currency,against,middle\n2035-03-03,SEK,RUB,0.12\n")).toMatchObject({
    problems: [{ message: "SEK buy moves by more than 10%, from 0.1212 SEK for 1 RUB to 0.1188 RUB for 1 SEK" }],
  });
  await expect(load("date;currency;units;middle\n02.03.2035;VND;10.000;37,12\n")).rejects.toThrow(
    "line 2, units: 10.000 is ambiguous",
  );
});
