import { beforeEach, expect, onTestFinished, test } from "vitest";
import { createAgent } from "../../../testing/agent.ts";
import { BANK_ACCOUNT, backOfficeOf, rowsOf, settlementText } from "../../../testing/back-office.ts";
import { startGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";
import { payoutsOfDay } from "../settlement/index.ts";
import {
  counterpartyInput,
  exchangeFiles,
  loadSettlementFile,
  presentmentFile,
  settlementCurrencyOf,
  writeOff,
} from "./index.ts";

// These tests look at the house's whole books, so each has a gateway of its own.
let gateway;
let office;
beforeEach(async () => {
  gateway = await startGateway();
  office = backOfficeOf(gateway);
  office.goTo("2035-01-01T12:00");
  onTestFinished(async () => expect(await gateway.brokenRules().finally(gateway.close)).toEqual([]));
});

const VISA = { counterparty: "visa", file: "vss-1" };
const total = (type, amount) => ({ record: "total", type, amount });
const saleOf = async (payment, more) => {
  const { reference, amount } = await office.referenceOf(payment);
  return { type: "sale", reference, amount: (amount / 100).toFixed(2), ...more };
};

test("an acquirer's books after the sales, the details and the totals", async () => {
  await office.house("faults", { offline: true });
  const shop = await gateway.shop({ merchant: { currency: "USD" } });
  const sale = await shop.paid({ amount: 1000_00 });
  const earned = { "merchant-receivable": 980_00, "fee-income": 20_00 };
  expect(await office.balances("USD")).toEqual({ ...earned, "outgoing-suspense/visa": -1000_00 });
  await office.night();
  await office.load(VISA, [await saleOf(sale, { fee: "-10.00" })], "USD");
  expect(await office.balances("USD")).toEqual({
    ...earned,
    "nostro-suspense/visa": -990_00,
    "interchange-expense": -10_00,
  });
  expect(await office.mismatches()).toMatchObject([
    { kind: "totals-differ", type: "fees", ours: "-1000", theirs: "0" },
    { kind: "totals-differ", type: "value", ours: "100000", theirs: "0" },
  ]);
  await office.load({ ...VISA, file: "vss-2" }, [total("value", "1000.00"), total("fees", "-10.00")], "USD");
  expect(await office.balances("USD")).toEqual({ ...earned, "nostro/visa": -990_00, "interchange-expense": -10_00 });
  expect(await office.mismatches()).toEqual([]);

  // Three sales at 2% that cost 1%, and two withdrawals with no fee that earn 3 each.
  const other = await gateway.shop({
    merchant: { currency: "EUR" },
    tariff: { percent: "2", rules: [{ upTo: "250" }] },
  });
  const paid = [];
  for (const amount of [2000_00, 500_00, 300_00, 150_00, 250_00]) paid.push(await other.paid({ amount }));
  await office.night();
  const details = await Promise.all(paid.map((each, i) => saleOf(each, { fee: ["-20", "-5", "-3", "3", "3"][i] })));
  const header = (file) => ({ ...VISA, file, date: "03.01.2035" });
  expect(await office.balances("EUR")).toEqual({
    "merchant-receivable": 3144_00,
    "fee-income": 56_00,
    "outgoing-suspense/visa": -3200_00,
  });
  await office.load(header("retail"), details.slice(0, 3), "EUR");
  expect(await office.balances("EUR")).toMatchObject({
    "outgoing-suspense/visa": -400_00,
    "nostro-suspense/visa": -2772_00,
  });
  await office.load(header("cash"), details.slice(3), "EUR");
  expect(await office.balances("EUR")).toMatchObject({ "nostro-suspense/visa": -3178_00 });
  await office.load(header("totals"), [total("value", "3200"), total("fees", "-22")], "EUR");
  expect(await office.balances("EUR")).toEqual({
    ...{ "merchant-receivable": 3144_00, "fee-income": 56_00, "nostro/visa": -3178_00 },
    ...{ "interchange-expense": -28_00, "interchange-income": 6_00 },
  });

  // The total of charges is the sum of the single ones.
  const charges = ["-1.10", "-2.20", "0.30"].map((amount, i) => ({ record: "charge", type: `c${i + 1}`, amount }));
  await office.load(header("charges"), [...charges, total("charges", "-3.00")], "EUR");
  expect(await office.balances("EUR")).toMatchObject({ "nostro/visa": -3175_00, "scheme-charges": -3_00 });
  expect(await office.mismatches()).toEqual([]);
});

test("what is settled in another currency books its difference from the central rate", async () => {
  const visa = counterpartyInput.parse({
    code: "visa",
    settlementCurrencies: ["USD", "EUR", "DKK"],
    defaultCurrency: "EUR",
  });
  expect(["DKK", "GBP", "RUB"].map((currency) => settlementCurrencyOf(visa, currency, "RUB"))).toEqual([
    "DKK",
    "EUR",
    "RUB",
  ]);

  await office.house("faults", { offline: true });
  await gateway.apply({
    institutions: [{ code: "0001", name: "Head", currency: "USD" }],
    counterparties: [{ code: "visa", settlementCurrencies: [] }],
  });
  const shop = await gateway.shop({ merchant: { currency: "EUR" } });
  const [first, second] = [await shop.paid({ amount: 65_00 }), await shop.paid({ amount: 80_00 })];
  const day = await office.night();
  expect((await rowsOf(presentmentFile(gateway.deps, { counterparty: "visa", day })))[1]).toMatchObject({
    currency: "EUR",
    settlement_currency: "USD",
  });
  const settle = async (file, sale, amount) =>
    office.load(
      { ...VISA, file },
      [
        await saleOf(sale, { settlement_currency: "USD", settlement_amount: amount }),
        { ...total("value", amount), currency: "USD" },
      ],
      "EUR",
    );
  await settle("a", first, "78.00");
  expect(await office.mismatches()).toMatchObject([{ kind: "no-rate" }]);
  await office.rates({ currency: "USD", against: "EUR", central: "0.85" });
  await settle("a", first, "78.00");
  expect(await office.balances("USD")).toMatchObject({ "settlement-differences": 1_53, "fx-revaluation/EUR": 76_47 });
  await settle("b", second, "92.00");
  expect(await office.balances("USD")).toEqual({
    "nostro/visa": -170_00,
    "settlement-differences": 1_53 - 2_12,
    "fx-revaluation/EUR": 76_47 + 94_12,
  });
  expect(await office.balances("EUR")).not.toHaveProperty("outgoing-suspense/visa");
});

test("a file posts once or not at all, and each mismatch is named until it is matched or written off", async () => {
  await office.house("faults", { offline: true });
  const shop = await gateway.shop();
  const [good, misstated, missing] = await Promise.all(
    [1, 2, 3].map(async (n) => saleOf(await shop.paid({ amount: n * 100_00 }))),
  );
  await office.night();
  const early = await saleOf(await shop.paid({ amount: 400_00 }));
  const stranger = { type: "sale", reference: "nobody", amount: "5.00" };
  const records = [good, good, { ...misstated, amount: "199.00" }, early, stranger, total("value", "804.00")];
  const text = settlementText(VISA, records);
  const load = (given) => loadSettlementFile(gateway.deps, [Buffer.from(given)]);
  const before = await office.balances();

  const cuts = [...text.matchAll(/\n/g)]
    .flatMap(({ index }) => [index - 1, index + 1])
    .filter((end) => end < text.length);
  for (const end of cuts) await expect(load(text.slice(0, end)), `cut at ${end}`).rejects.toThrow(/^line \d+[:,] /);
  await expect(load(text.replace("199.00", "199.0001"))).rejects.toThrow(
    "line 5: amount 199.0001 is too large, or has more than the 2 decimals of RUB",
  );
  await expect(load(text.replace(/detail.*nobody.*\n/, ""))).rejects.toThrow(
    "line 8: the trailer counts 6 records, and the file has 5",
  );
  await expect(load(text.replaceAll(",", ";").replace("199.00", "199,000"))).rejects.toThrow(
    "line 5, amount: 199,000 is ambiguous",
  );
  const link = { name: "other", serves: (code) => code === "sbp", present: async () => undefined };
  await exchangeFiles(gateway.deps, {
    ...link,
    settlements: async () => ["1"],
    read: () => [Buffer.from(text)],
    acknowledge: async () => {},
  });
  expect([await office.balances(), await gateway.sql`select from settlement_lines`]).toEqual([before, []]);
  expect(await office.mismatches()).toMatchObject([
    { kind: "refused-settlement-file", place: "its sender does not speak for visa" },
  ]);
  expect(await writeOff(gateway.deps, "other", "1", "not theirs to send")).toBe(1);

  const outcomes = await Promise.all([office.load(VISA, records), office.load(VISA, records)]);
  expect(outcomes.map(({ outcome }) => outcome).sort()).toEqual(["posted", "repeated"]);
  expect(await load(`Saved by hand\n${text.replaceAll(",", ";").replace("804.00", "804,0")}\n\n`)).toMatchObject({
    outcome: "repeated",
  });
  expect(await load(text.replace("visa", "VISA"))).toMatchObject({ outcome: "repeated" });
  await expect(load(text.replace("5.00", "6.00"))).rejects.toThrow("has been loaded with other records");
  expect(await office.balances()).toMatchObject({
    "nostro/visa": -804_00,
    "unmatched-suspense/visa": 704_00,
    "outgoing-suspense/visa": -900_00,
  });
  const named = async () =>
    (await office.mismatches()).map(({ kind, reference, ours, theirs }) => [
      kind,
      reference,
      ours ?? null,
      theirs ?? null,
    ]);
  const standing = [
    ["settled-twice", good.reference, null, "10000"],
    ["amount-differs", misstated.reference, "20000", "19900"],
    ["unknown", "nobody", null, "500"],
  ];
  expect(await named()).toEqual(standing.toSpliced(2, 0, ["unknown", early.reference, null, "40000"]));
  expect((await office.mismatches())[0].place).toBe("vss-1 line 4");

  for (const _ of [1, 2]) await office.night();
  expect(await named()).toEqual(standing);
  await office.night();
  expect(await named()).toEqual([...standing, ["not-settled", missing.reference, "30000", null]]);

  const closed = [];
  for (const { reference } of [good, misstated, stranger, missing, missing])
    closed.push(await writeOff(gateway.deps, "visa", reference, "agreed"));
  expect([closed, await named()]).toEqual([[1, 2, 1, 1, 0], []]);
  expect(await office.balances()).toEqual({
    ...{ "merchant-receivable": 980_00, "fee-income": 20_00 },
    ...{ "nostro/visa": -804_00, "settlement-differences": 100_00 - 1_00 + 5_00 - 300_00 },
  });
});

test("the sandbox settles cards, SBP and bills from its own books, and providers and rewards are paid", async () => {
  await gateway.apply({
    counterparties: [
      {
        code: "provider.demo",
        bankAccount: { ...BANK_ACCOUNT, name: "АО «Связь»" },
        standingOrders: [{ code: "daily" }],
      },
    ],
  });
  const shop = await gateway.shop();
  await (await shop.paid({ amount: 1000_00 })).do("refunds", { amount: 100_00 });
  await (await shop.paid({ amount: 500_00 })).do("cancel", { amount: 200_00 });
  await (await shop.held({ amount: 900_00 }, CARDS.mir)).do("capture", { amount: 700_00 });
  await openPage((await shop.api("POST /payouts", { amount: 50_00 })).url).receive(CARDS.mastercard);
  const bySbp = await shop.api("POST /payments", { amount: 2000_00 });
  await gateway.bank.pay((await shop.api(`POST /payments/${bySbp.id}/sbp`)).payload);
  await shop.api(`POST /payments/${bySbp.id}/refunds`, { amount: 300_00 });
  const agent = await createAgent(gateway, {
    ...{ reward: { percent: "1" }, bankAccount: BANK_ACCOUNT },
    standingOrders: [{ code: "rewards", source: "rewards" }],
  });
  await agent.paid({ sum: 600_00 });

  await office.house("faults", { truncate: true });
  const day = await office.night();
  expect(
    (await rowsOf(presentmentFile(gateway.deps, { counterparty: "visa", day }))).map(
      ({ record, type, amount, card, count }) => [record, type, amount, card, count].join(),
    ),
  ).toEqual([
    "header,,,,",
    ...["sale,1000.00", "refund,-100.00", "sale,500.00", "reversal,-200.00"].map(
      (item) => `item,${item},411111******1111,`,
    ),
    "trailer,,,,4",
  ]);
  await expect.poll(office.round).toMatchObject({ unsent: 0, settlements: { length: 5 } });
  expect(await gateway.sql`select from settlement_files where posted_at is not null`).toEqual([]);
  await office.house("faults", { truncate: false });
  await office.exchange();
  expect(await office.mismatches()).toEqual([]);
  expect(await office.balances()).toEqual({
    ...{ "nostro/visa": -(1200_00 - 12_00 - 40), "nostro/mir": -(700_00 - 7_00 - 10), "nostro/mastercard": 50_00 + 10 },
    "nostro/sbp": -(1700_00 - 8_00),
    "interchange-expense": -30_00,
    "interchange-income": 3_00,
    "scheme-charges": -60,
    ...{ "merchant-receivable": 3550_00 - 80_00, "fee-income": 80_00, "payout-bank": 606_00 },
    ...{ "deposit-bank": -1000_00, "agent-deposit": 400_00, "agent-rewards": -6_00 },
  });
  expect(await payoutsOfDay(gateway.deps, day)).toMatchObject([
    { partyId: agent.partyId, amountMinor: 6_00n },
    { payee: { name: "АО «Связь»" }, amountMinor: 600_00n },
  ]);

  // A provider that claims another amount is still paid what our own books say.
  await agent.paid({ sum: 100_00 });
  await office.house("faults", { misstate: true });
  const next = await office.night();
  await office.exchange();
  expect(await office.mismatches()).toMatchObject([
    { kind: "amount-differs", counterparty: "provider.demo", ours: "-10000", theirs: "-9999" },
  ]);
  expect((await payoutsOfDay(gateway.deps, next)).map(({ amountMinor }) => amountMinor)).toEqual([1_00n, 100_00n]);
  expect(await payoutsOfDay(gateway.deps, await office.night())).toEqual([]);

  // Nor is it paid the fees and charges that its file claims.
  const claims = [
    { type: "bill", reference: "nobody", amount: "-1.00", fee: "-70.00" },
    { record: "charge", type: "service", amount: "-5000.00" },
  ];
  await office.load({ counterparty: "provider.demo", file: "claims" }, claims);
  expect(await payoutsOfDay(gateway.deps, await office.night())).toEqual([]);
});
