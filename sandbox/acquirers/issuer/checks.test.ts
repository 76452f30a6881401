import { expect, test } from "vitest";
import { authenticationValue } from "../../secrets.ts";
import {
  capture,
  increment,
  MERCHANT_INITIATED,
  preauthorisation,
  refund,
  reversal,
  SEED,
  sale,
  startIssuer,
  verification,
} from "./testing.ts";

const OTHER_CARD = { card: "5555555555554444" };
const authenticated = (card) => ({
  eci: "05",
  dsTransactionId: "ds",
  authenticationValue: authenticationValue(SEED, card, "ds"),
});

test.each([
  ["an unknown message type", "57", { ...sale(1), mti: "0300" }],
  ["an 0100 of no known kind", "57", preauthorisation(1, { preauthorisation: undefined })],
  ["no currency", "30", sale(1, { fields: { 49: undefined } })],
  ["an unknown currency", "30", sale(1, { fields: { 49: "001" } })],
  ["a reversal that names nothing", "30", reversal(sale(1), { fields: { 90: undefined } })],
  ["an unreadable replacement amount", "30", reversal(sale(1), { fields: { 95: "X".repeat(42) } })],
  ["a wrong check digit, before all else", "14", sale(0, { card: "4111111111111112", fields: { 3: "010000" } })],
  ["a cash withdrawal, before the amount", "12", sale(0, { fields: { 3: "010000" } })],
  ["a sale of nothing, before the expiry", "13", sale(0, { fields: { 14: "2912" } })],
  ["a verification with an amount", "13", verification({ fields: { 4: "000000000001" } })],
  ["an on-us number with no contract", "14", sale(1, { card: "2200700000000041" })],
  ["an on-us card in another currency", "57", sale(1, { card: "2200700000000009", fields: { 49: "840" } })],
  ["an expired card, before the CVC", "54", sale(1, { cvc: undefined, fields: { 14: "2912" } })],
  ["a card in its last month", "00", sale(1, { fields: { 14: "3001" } })],
  ["the card's own authentication value", "00", sale(1, authenticated("4111111111111111"))],
  ["another card's authentication value", "05", sale(1, authenticated(OTHER_CARD.card))],
  ["an authenticated ECI with no value", "05", sale(1, { eci: "05" })],
  ["no CVC from the cardholder", "N7", verification({ cvc: undefined })],
  ["no CVC, before the contract's status", "N7", sale(1, { card: "2200700000000025", cvc: undefined })],
  ["no first transaction from the merchant", "57", sale(1, { ...MERCHANT_INITIATED, firstTransactionId: undefined })],
  ["a first transaction from elsewhere", "00", sale(1, MERCHANT_INITIATED)],
  ["a refund of something unknown", "25", refund(sale(1), 1)],
  ["an increment of something unknown", "25", increment(preauthorisation(1), 1)],
])("%s is answered %s", async (_, code, sent) => {
  expect(await (await startIssuer()).codes(sent)).toEqual([code]);
});

test("a merchant may quote an id or an RRN of the same card only, also after a restart", async () => {
  const issuer = await startIssuer();
  const { transactionId } = await issuer.send(verification());
  const declined = sale(1, { cvc: undefined });
  await issuer.send(declined);
  await issuer.restart();
  const quoting = [transactionId, declined.fields[37]].flatMap((firstTransactionId) => {
    const marks = { ...MERCHANT_INITIATED, reasonCode: "1901", firstTransactionId };
    return [sale(1, marks), sale(1, { ...marks, ...OTHER_CARD })];
  });
  expect(await issuer.codes(...quoting)).toEqual(["00", "57", "00", "57"]);
});

test.each([
  ["an increment of a reversed hold", "12", preauthorisation(9), (it) => [reversal(it), increment(it, 1)]],
  ["an increment of a matched hold", "12", preauthorisation(9), (it) => [capture(it, 9), increment(it, 1)]],
  ["an increment of a sale", "12", sale(9), (it) => [increment(it, 1)]],
  ["a refund of a reversed sale", "12", sale(9), (it) => [reversal(it), refund(it, 1)]],
  ["a refund of a declined preauthorisation", "12", preauthorisation(0), (it) => [refund(it, 1)]],
  ["a refund to another card", "25", sale(9), (it) => [refund(it, 1, OTHER_CARD)]],
  ["a refund in another currency", "25", sale(9), (it) => [refund(it, 1, { fields: { 49: "840" } })]],
  ["a refund to a card that has since expired", "00", sale(9), (it) => [refund(it, 1, { fields: { 14: "2912" } })]],
  [
    "a refund of a captured hold whose rest was reversed",
    "00",
    preauthorisation(9),
    (it) => [capture(it, 5), reversal(it), refund(it, 5)],
  ],
])("%s is answered %s", async (_, code, opening, later) => {
  expect((await (await startIssuer()).codes(opening, ...later(opening))).at(-1)).toBe(code);
});

test("a decline is recorded with the check that failed", async () => {
  const issuer = await startIssuer();
  expect(await issuer.send(sale(100, { cvc: undefined }))).toEqual({ code: "N7" });
  expect((await issuer.book()).transactions).toMatchObject([{ state: "declined", failedCheck: "cvc", charged: 0 }]);
});

test.each([
  ["4000000000005118", ["00", "51", "51", "00"]],
  ["4000000000005126", ["00", "43", "43", "00"]],
  ["4000000000005134", ["00", "00", "00", "57"]],
  ["4000000000005100", ["51", "51", "12", "12"]],
  ["2200700000000009", ["00", "00", "00", "00"]],
  ["2200700000000017", ["00", "00", "00", "00"]],
  ["2200700000000025", ["62", "62", "12", "12"]],
  ["2200700000000033", ["41", "41", "12", "12"]],
])("%s answers a hold, a merchant's sale, an increment and a refund with %j", async (card, codes) => {
  const opening = preauthorisation(100, { card });
  const later = [sale(1, { card, ...MERCHANT_INITIATED }), increment(opening, 1), refund(opening, 1)];
  expect(await (await startIssuer()).codes(opening, ...later)).toEqual(codes);
});
