import { expect, test } from "vitest";
import { declineReason, isHardDecline } from "../../../core/payments/acquirers/response-codes.ts";
import { paymentAnswer, registerAnswer, statusAnswer } from "./answers.ts";
import { proofOf } from "./card-form.ts";
import { payWithCard } from "./card-steps.ts";
import { standingIn, statusOfOperation } from "./operations.ts";
import { resultOf } from "./payment-result.ts";
import { declineOf, refusalOf } from "./statuses.ts";

const order = (fields) => ({ ...statusAnswer.parse({ amount: 100, ...fields }), outcome: "found", id: "1" });

test.each([
  ["116", "insufficient-funds", false],
  ["101", "expired-card", true],
  ["823", "declined", true],
  ["240", "declined", true],
  ["119", "declined", false],
  ["2002", "merchant-unavailable", false],
  ["212", "merchant-unavailable", false],
  ["151018", "issuer-unavailable", false],
  ["12", "declined", false],
  ["777777", "declined", false],
])("action code %s is %s; it ends a mandate: %s", (bankCode, reason, isHard) => {
  const { responseCode, ...rest } = declineOf(bankCode);
  expect([declineReason(responseCode), isHardDecline(responseCode), rest.bankCode]).toEqual([reason, isHard, bankCode]);
});

test("no error of the gateway's own ends a mandate", () => {
  expect([1, 2, 3, 4, 5, 6, 7, 8, 99].filter((code) => isHardDecline(refusalOf(code).responseCode))).toEqual([]);
});

test.each([
  [
    { errorCode: "0", orderStatus: "2", actionCode: "000" },
    { outcome: "approved", amountMinor: 100n },
  ],
  [
    { errorCode: 2, orderStatus: 6, actionCode: 116, cardAuthInfo: null },
    { outcome: "declined", responseCode: "51" },
  ],
  [
    { orderStatus: 6, actionCode: -2007 },
    { outcome: "declined", hasExpired: true },
  ],
  [
    { orderStatus: 6, actionCode: -2006 },
    { outcome: "declined", failedAuthentication: true },
  ],
  [{ orderStatus: 3, actionCode: 0 }, { outcome: "declined" }],
  [
    { orderStatus: 0, actionCode: 116 },
    { outcome: "pending", awaitsPayer: true },
  ],
  [{ orderStatus: 11 }, { outcome: "pending" }],
])("the status %o means %o", (answer, result) => {
  expect(resultOf(order(answer), { intent: "sale" })).toMatchObject(result);
});

test("a payment that was sent and not answered waits for the bank, and not for the payer", () => {
  expect(resultOf(order({ orderStatus: 0, actionCode: 151019 }), { intent: "sale" })).toEqual({ outcome: "pending" });
});

test.each([60, 100])(
  "a payment of 100 with 40 refunded stands at 60, with a depositedAmount of %i",
  (depositedAmount) => {
    const refunded = order({ orderStatus: 4, paymentAmountInfo: { depositedAmount, refundedAmount: 40 } });
    expect(standingIn(refunded)).toEqual({ heldMinor: 0n, chargedMinor: 60n });
  },
);

test("a name is read in either case, and an address that is not https is dropped", () => {
  const url = "https://acs.example/method";
  expect(paymentAnswer.parse({ threeDSMethodUrl: url })).toEqual(paymentAnswer.parse({ threeDSMethodURL: url }));
  for (const formUrl of ["javascript:alert(1)", "http://bank.example/pay"])
    expect(registerAnswer.parse({ orderId: "1", formUrl }).formurl).toBeUndefined();
});

test.each([{}, { errorCode: 0 }, { orderStatus: 2 }, { orderStatus: 2, amount: "1.5" }])(
  "%o is no status",
  (answer) => {
    expect(statusAnswer.safeParse(answer).success).toBe(false);
  },
);

test.each([
  [{ outcome: "unknown" }, "unknown"],
  [{ outcome: "found", orderstatus: 0, actioncode: "151019" }, "pending"],
  [{ outcome: "found", orderstatus: 0, actioncode: "-100" }, "declined"],
])("after a system error on a card, an order that is then %j is %s", async (closed, outcome) => {
  const client = {
    call: async () => ({ body: { errorcode: 7 } }),
    find: async () => ({ outcome: "found", orderstatus: 0, actioncode: "-100" }),
    close: async () => closed,
  };
  const card = { reveal: () => ({ number: "4111111111111111", expiryMonth: 12, expiryYear: 2040 }) };
  const invoice = { partyId: 1, id: crypto.randomUUID(), reference: "an order", intent: "sale" };
  expect(
    (await payWithCard(client, { stage: "begin", invoice, card, cvc: "739", browser: { language: "en" } })).outcome,
  ).toBe(outcome);
});

test.each([
  [{ eci: "05", value: "proof", wasChallenged: true }, "05", "3"],
  [{ eci: "02", value: "proof" }, "02", "4"],
  [{ eci: "06", value: "proof" }, "06", "5"],
  [{ eci: "09", value: "proof" }, "09", "5"],
  [{ eci: "00" }, "07", "0"],
  [{ eci: "10" }, "10", "0"],
])("our 3-D Secure result %o goes with the ECI %s and the type %s", (authentication, eci, threeDsType) => {
  expect(JSON.parse(proofOf(authentication))).toMatchObject({ eci, threeDsType });
});

test("a sale that the bank has turned into a hold is reversed", async () => {
  const client = { find: async () => order({ orderStatus: 1, paymentAmountInfo: { approvedAmount: 100 } }) };
  const request = {
    document: { kind: "reversal", source: "card", amountMinor: 100n },
    original: { kind: "sale", amountMinor: 100n },
    standing: { before: { heldMinor: 0n, chargedMinor: 100n }, after: { heldMinor: 0n, chargedMinor: 0n } },
  };
  expect(await statusOfOperation(client, request, new Date())).toMatchObject({ outcome: "approved" });
});
