import { stat, truncate } from "node:fs/promises";
import { expect, test } from "vitest";
import {
  capture,
  DAY_MS,
  increment,
  MERCHANT_INITIATED,
  partialReversal,
  preauthorisation,
  refund,
  repeat,
  reversal,
  sale,
  startIssuer,
  verification,
} from "./testing.ts";

const FINAL = { finalCapture: "Y" };
const andItsReversal = (message) => [message, reversal(message)];

test.each([
  ["is charged once approved", 100, () => []],
  ["is undone by a reversal", 0, (paid) => [reversal(paid)]],
  ["is undone once by two reversals", 0, (paid) => [reversal(paid), reversal(paid)]],
  [
    "is reduced by each partial reversal",
    50,
    (paid) => [partialReversal(paid, 100, 70), partialReversal(paid, 70, 50)],
  ],
  ["loses the rest to a full reversal", 0, (paid) => [partialReversal(paid, 100, 70), reversal(paid)]],
  ["is never reversed below zero", 0, (paid) => [partialReversal(paid, 500, 10)]],
  ["is never raised by a reversal", 100, (paid) => [partialReversal(paid, 100, 150)]],
  ["is reduced by each refund", 30, (paid) => [refund(paid, 30), refund(paid, 40)]],
  ["is charged again when its refund is reversed", 100, (paid) => andItsReversal(refund(paid, 30))],
  ["shows a refund and a reversal as money returned twice", -30, (paid) => [refund(paid, 30), reversal(paid)]],
])("a sale of 100 %s", async (_, charged, later) => {
  const issuer = await startIssuer();
  const paid = sale(100);
  expect(new Set(await issuer.codes(paid, ...later(paid)))).toEqual(new Set(["00"]));
  expect(await issuer.totals()).toEqual({ held: 0, charged });
  expect((await issuer.book(paid)).transactions).toMatchObject([{ kind: "sale", charged }]);
});

test.each([
  ["is held", 100, 0, "active", () => []],
  ["grows by an increment", 150, 0, "active", (it) => [increment(it, 50)]],
  [
    "loses only a reversed increment",
    120,
    0,
    "active",
    (it) => [increment(it, 20), ...andItsReversal(increment(it, 50))],
  ],
  ["is captured in part", 60, 40, "active", (it) => [capture(it, 40)]],
  ["is freed by a final capture", 0, 70, "matched", (it) => [capture(it, 40), capture(it, 30, FINAL)]],
  ["is captured beyond what is held", 0, 115, "matched", (it) => [capture(it, 115)]],
  ["is reversed with its increments", 0, 0, "reversed", (it) => [increment(it, 50), reversal(it)]],
  ["keeps its captures when reversed", 0, 40, "reversed", (it) => [capture(it, 40), reversal(it)]],
  ["is captured by an advice that comes after its reversal", 0, 40, "matched", (it) => [reversal(it), capture(it, 40)]],
  ["is reversed in part", 70, 0, "active", (it) => [partialReversal(it, 100, 70)]],
  [
    "is reversed in part by more than it began with",
    30,
    0,
    "active",
    (it) => [increment(it, 80), partialReversal(it, 180, 30)],
  ],
  ["is refunded before its capture arrives", 0, 70, "matched", (it) => [refund(it, 30), capture(it, 100, FINAL)]],
])("a preauthorisation of 100 %s", async (_, held, charged, hold, later) => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100);
  expect(new Set(await issuer.codes(opening, ...later(opening)))).toEqual(new Set(["00"]));
  expect(await issuer.totals()).toEqual({ held, charged });
  expect((await issuer.book(opening)).transactions).toMatchObject([{ kind: "preauthorisation", held, charged, hold }]);
});

test("a hold closes after 31 days, takes no more increments, and can still be captured", async () => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100);
  await issuer.send(opening);
  issuer.advance(31 * DAY_MS - 1);
  expect(await issuer.codes(increment(opening, 10))).toEqual(["00"]);
  issuer.advance(1);
  expect((await issuer.book(opening)).transactions).toMatchObject([{ held: 0, hold: "closed" }]);
  expect(await issuer.codes(increment(opening, 10), capture(opening, 100))).toEqual(["12", "00"]);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 100 });
});

test("a verification is answered 85 and moves nothing", async () => {
  const issuer = await startIssuer();
  expect(await issuer.codes(...andItsReversal(verification()))).toEqual(["85", "00"]);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 0 });
});

test.each([
  ["sale", () => sale(10)],
  ["preauthorisation", () => preauthorisation(10)],
  ["verification", () => verification()],
  ["increment", (opening) => increment(opening, 10)],
  ["refund", (opening) => refund(opening, 10)],
])("a reversal that overtakes its %s blocks it", async (_, make) => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100);
  const overtaken = make(opening);
  expect(await issuer.codes(opening, reversal(overtaken), overtaken)).toEqual(["00", "00", "12"]);
  expect(await issuer.totals()).toEqual({ held: 100, charged: 0 });
});

test("a capture of a preauthorisation that never came is charged all the same", async () => {
  const issuer = await startIssuer();
  expect(await issuer.codes(capture(preauthorisation(100), 80))).toEqual(["00"]);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 80 });
});

test("a repeat changes nothing and gets the same answer, also after a restart", async () => {
  const issuer = await startIssuer();
  const [paid, opening] = [sale(100), preauthorisation(100)];
  const messages = [
    paid,
    opening,
    verification(),
    sale(0),
    increment(opening, 50),
    capture(opening, 20),
    partialReversal(opening, 130, 120),
    ...andItsReversal(refund(paid, 30)),
    reversal(paid),
  ];
  const answers = await Promise.all(messages.map(issuer.send));
  const book = await issuer.book();
  expect(await Promise.all(messages.map(repeat).map(issuer.send))).toEqual(answers);
  await issuer.restart();
  expect(await Promise.all(messages.map(issuer.send))).toEqual(answers);
  expect(await issuer.book()).toEqual(book);
});

test("a crash in the middle of a write keeps none of that message", async () => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100);
  const more = increment(opening, 50);
  await issuer.codes(opening, more);
  await issuer.restart(async (journal) => truncate(journal, (await stat(journal)).size - 5));
  expect(await issuer.book()).toMatchObject({ count: 1, totals: { RUB: { held: 100 } } });
  await issuer.send(more);
  expect(await issuer.totals()).toEqual({ held: 150, charged: 0 });
});

test.each([sale(100), preauthorisation(100), verification()])("an approval has a code and an id: %#", async (sent) => {
  const { authCode, transactionId } = await (await startIssuer()).send(sent);
  expect(`${authCode} ${transactionId}`).toMatch(/^[1-9]\d{5} [0-9A-Z]{15}$/);
});

test("the book shows how a payment was marked, and its advices beside it", async () => {
  const issuer = await startIssuer();
  const marks = {
    initiator: "M",
    reasonCode: "1902",
    series: "I",
    first: "Y",
    storedCard: "Y",
    firstTransactionId: "A1",
  };
  const opening = preauthorisation(100, { ...MERCHANT_INITIATED, ...marks, expectedCaptures: "2" });
  await issuer.codes(sale(1), opening, capture(opening, 40), reversal(opening));
  expect(await issuer.book(opening)).toMatchObject({
    count: 1,
    transactions: [{ ...marks, expectedCaptures: "2", card: "411111******1111", state: "reversed" }],
    advices: [{ kind: "capture", amount: 40 }, { kind: "reversal" }],
  });
});

test("neither a card number nor a CVC reaches the disk", async () => {
  const issuer = await startIssuer();
  const card = "2200700000000009";
  await issuer.codes(...andItsReversal(sale(100, { card })), sale(0, { card }), reversal(sale(1, { card })));
  expect(await issuer.journal()).not.toMatch(/2200700000000009|"739"|"cvc":/);
});
