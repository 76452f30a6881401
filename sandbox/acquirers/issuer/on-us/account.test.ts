import { expect, test } from "vitest";
import {
  capture,
  DAY_MS,
  increment,
  ON_US,
  partialReversal,
  preauthorisation,
  refund,
  reversal,
  sale,
  startIssuer,
  verification,
} from "../testing.ts";

const FAILURES = [
  ["contract-blocked", "62", { status: "blocked" }],
  ["merchant-stop-list", "57", { stopLists: { merchants: ["MERCHANT0000001"] } }],
  ["card-stop-list", "41", { stopLists: { card: true } }],
  ["client-stop-list", "05", { stopLists: { client: true } }],
  ["single-amount", "61", { limits: { singleAmount: 99 } }],
  ["daily-amount", "61", { limits: { dailyAmount: 99 } }],
  ["daily-count", "65", { limits: { dailyCount: 0 } }],
  ["funds", "51", { balance: 99 }],
];

test.each(FAILURES)("%s declines with %s, ahead of every later check", async (failedCheck, code) => {
  const issuer = await startIssuer();
  for (const [, , settings] of FAILURES.slice(FAILURES.findIndex(([name]) => name === failedCheck)))
    await issuer.setAccount(settings);
  expect(await issuer.codes(sale(100, ON_US))).toEqual([code]);
  expect((await issuer.book()).transactions).toMatchObject([{ state: "declined", failedCheck }]);
  expect((await issuer.account()).usage).toMatchObject({ dailyAmount: 0, dailyCount: 0 });
});

test("a payment may reach every limit exactly, and a verification needs none of them", async () => {
  const issuer = await startIssuer();
  const limits = { singleAmount: 100, dailyAmount: 100, dailyCount: 1 };
  await issuer.setAccount({ balance: 100, limits, stopLists: { merchants: ["ANOTHER"] } });
  expect(await issuer.codes(sale(100, ON_US), verification(ON_US))).toEqual(["00", "85"]);
});

test.each([
  ["blocked", ["62", "00", "00"]],
  ["closed", ["46", "46", "00"]],
])("a %s contract answers an increment, a refund and a capture with %j", async (status, codes) => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100, ON_US);
  await issuer.send(opening);
  await issuer.setAccount({ status });
  expect(await issuer.codes(increment(opening, 1), refund(opening, 1), capture(opening, 100))).toEqual(codes);
});

const andItsReversal = (message) => [message, reversal(message)];

test.each([
  ["a sale", sale, () => [], 900, 900, 100, 1],
  ["a refunded sale", sale, (it) => [refund(it, 30)], 930, 930, 100, 1],
  ["a reversed refund", sale, (it) => andItsReversal(refund(it, 30)), 900, 900, 100, 1],
  ["a sale reversed in part", sale, (it) => [partialReversal(it, 100, 70)], 930, 930, 70, 1],
  ["a sale reversed twice", sale, (it) => [reversal(it), reversal(it)], 1000, 1000, 0, 0],
  ["a raised hold", preauthorisation, (it) => [increment(it, 50)], 1000, 850, 150, 2],
  ["a reversed increment", preauthorisation, (it) => andItsReversal(increment(it, 50)), 1000, 900, 100, 1],
  ["a hold captured in part", preauthorisation, (it) => [capture(it, 40)], 960, 900, 100, 1],
  ["a final capture", preauthorisation, (it) => [capture(it, 40, { finalCapture: "Y" })], 960, 960, 100, 1],
  ["a capture beyond the balance", preauthorisation, (it) => [capture(it, 1200)], -200, -200, 100, 1],
  ["a hold captured, then reversed", preauthorisation, (it) => [capture(it, 40), reversal(it)], 960, 960, 40, 0],
  [
    "a hold lowered twice",
    preauthorisation,
    (it) => [increment(it, 80), partialReversal(it, 180, 60), partialReversal(it, 60, 20)],
    1000,
    980,
    20,
    2,
  ],
])("the balance and the day's usage after %s", async (_, open, later, balance, available, dailyAmount, dailyCount) => {
  const issuer = await startIssuer();
  await issuer.setAccount({ balance: 1000 });
  const opening = open(100, ON_US);
  await issuer.codes(opening, ...later(opening));
  await issuer.restart();
  expect(await issuer.account()).toMatchObject({ balance, available, usage: { dailyAmount, dailyCount } });
});

test("held money cannot be spent until the hold closes", async () => {
  const issuer = await startIssuer();
  await issuer.setAccount({ balance: 100 });
  expect(await issuer.codes(preauthorisation(60, ON_US), sale(41, ON_US))).toEqual(["00", "51"]);
  issuer.advance(31 * DAY_MS);
  expect(await issuer.codes(sale(100, ON_US))).toEqual(["00"]);
});

test("payments that arrive together cannot overdraw", async () => {
  const issuer = await startIssuer();
  await issuer.setAccount({ balance: 350 });
  const answers = await Promise.all(Array.from({ length: 10 }, () => issuer.send(sale(100, ON_US))));
  expect(answers.filter(({ code }) => code === "00")).toHaveLength(3);
});

test("the day starts at midnight in Moscow, and yesterday's reversal does not add to it", async () => {
  const issuer = await startIssuer();
  await issuer.setAccount({ limits: { dailyAmount: 100 } });
  const yesterday = sale(100, ON_US);
  await issuer.send(yesterday);
  issuer.advance(DAY_MS / 2 - 1);
  expect(await issuer.codes(sale(1, ON_US))).toEqual(["61"]);
  issuer.advance(1);
  expect(await issuer.codes(sale(100, ON_US), reversal(yesterday), sale(1, ON_US))).toEqual(["00", "00", "61"]);
});

test.each([
  [{ balance: -1 }, "balance"],
  [{ balance: 10.5 }, "whole number of minor units"],
  [{ balance: 1, status: "frozen" }, "status"],
  [{ limits: { weekly: 1 } }, "weekly"],
  [{ standIn: { barredCode: "00" } }, "a code that declines"],
  [{ stopLists: { merchants: [" "] } }, "stopLists.merchants"],
  [undefined, "expected object"],
])("the settings %j are refused whole", async (settings, error) => {
  const issuer = await startIssuer();
  const before = await issuer.account();
  expect(await issuer.setAccount(settings)).toEqual({ status: 400, body: { error: expect.stringContaining(error) } });
  expect(await issuer.account()).toEqual(before);
});

test("accounts are listed, and an unknown one is answered with those that exist", async () => {
  const issuer = await startIssuer();
  const { accounts } = (await issuer.http("GET", "/accounts")).body;
  expect(accounts[0]).toMatchObject({ id: "0009", card: "220070******0009", available: 100_000_00, queue: [] });
  expect(await issuer.http("PATCH", "/accounts/1234", {})).toEqual({
    status: 404,
    body: { error: expect.stringContaining("0009, 0017, 0025, 0033") },
  });
});
