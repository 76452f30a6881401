import { expect, test, vi } from "vitest";
import { MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway();
const newOrder = async (options) => (await gateway.shop(options)).order();

test.each([
  { card: "visa", policy: "decline", result: "paid" },
  { card: "attempted", policy: "decline", result: "paid" },
  { card: "notAuthenticated", policy: "allow", result: "authentication-failed" },
  { card: "rejected", policy: "allow", result: "authentication-rejected" },
  { card: "unavailable", policy: "decline", result: "authentication-unavailable" },
  { card: "unavailable", policy: "allow", result: "paid" },
  { card: "notEnrolled", policy: undefined, result: "authentication-unavailable" },
  { card: "notEnrolled", policy: "allow", result: "paid" },
  { card: "directoryError", policy: "decline", result: "authentication-unavailable" },
  { card: "directoryError", policy: "allow", result: "paid" },
])("card $card under policy $policy: $result", async ({ card, policy, result }) => {
  const order = await newOrder({ terminal: { unauthenticatedCards: policy } });
  const before = await gateway.charged();
  const { failure, name } = await order.enter(CARDS[card]);
  expect(failure ?? name).toBe(result);
  expect((await gateway.charged()) - before).toBe(result === "paid" ? 100_00 : 0);
});

test.each([
  { codes: ["123456"], result: "paid" },
  { codes: ["000000", "123456"], result: "paid" },
  { codes: ["000000", "111111", "222222"], result: "authentication-failed" },
])("a challenge answered with $codes: $result, whatever the policy", async ({ codes, result }) => {
  const order = await newOrder({ terminal: { unauthenticatedCards: "allow" } });
  expect(await order.reachChallenge(CARDS.mirChallenge)).toMatchObject({ name: "challenge" });
  await order.answerChallenge(...codes);
  const { failure, name } = await order.poll();
  expect(failure ?? name).toBe(result);
});

test("an ARes that cannot be read is not a card that the policy may allow", async () => {
  const order = await newOrder({ terminal: { unauthenticatedCards: "allow" } });
  vi.spyOn(gateway.deps.directoryServers[0], "authenticate").mockResolvedValueOnce("unreadable");
  expect(await order.enter(CARDS.visa)).toMatchObject({ failure: "authentication-unavailable" });
});

test("a payment without authentication says so in its ECI", async () => {
  const { receipt } = await (await newOrder({ terminal: { unauthenticatedCards: "allow" } })).enter(CARDS.notEnrolled);
  expect((await gateway.book(`?rrn=${receipt.rrn}`)).transactions).toMatchObject([{ eci: "07" }]);
});

test("a payer who leaves the challenge for another card leaves the order unpaid, not in progress", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  await order.reachChallenge();
  await order.poll({ abandon: true });
  expect(await shop.stateOf(order)).toBe("0");
});

test("a 3DS Method that never returns is given ten seconds", async () => {
  const order = await newOrder();
  expect(await order.enter(CARDS.silentMethod)).toMatchObject({ name: "method" });
  expect(await order.poll()).toMatchObject({ name: "method" });
  gateway.clock.advance(10 * SECOND_MS);
  // The sandbox accepts this card only with threeDSCompInd N.
  expect(await order.poll()).toMatchObject({ name: "paid" });
});

test("the CRes decides nothing: the payment waits for the RReq that comes after it", async () => {
  const order = await newOrder();
  await order.reachChallenge(CARDS.lateResult);
  await order.answerChallenge("123456");
  expect(await order.poll()).toMatchObject({ name: "challenge" });
  await expect.poll(() => order.poll()).toMatchObject({ name: "paid" });
});

test("a challenge that nobody answers times out, and a result after that is ignored", async () => {
  const order = await newOrder({ terminal: { orderLifetimeSeconds: 3600 } });
  await order.reachChallenge();
  gateway.clock.advance(12 * MINUTE_MS);
  await order.answerChallenge("123456");
  expect(await order.poll()).toMatchObject({ name: "card", failure: "authentication-timed-out" });
});

test("a repeated call with the same key finds its attempt and starts no other", async () => {
  const order = await newOrder();
  const challenge = await order.enter(CARDS.lateResult, { attemptKey: "same-key" });
  expect((await order.enter(CARDS.lateResult, { attemptKey: "same-key" })).post).toEqual(challenge.post);
});

test("a result for an earlier attempt is ignored", async () => {
  const first = await newOrder();
  const second = first.newTab();
  await first.reachChallenge();
  await second.reachChallenge();
  await first.answerChallenge("123456");
  expect(await first.poll()).toMatchObject({ name: "card", failure: "abandoned" });
  expect(await second.poll()).toMatchObject({ name: "challenge" });
});

test("an order that expires during the challenge is not charged", async () => {
  const order = await newOrder({ terminal: { orderLifetimeSeconds: 60 } });
  await order.reachChallenge();
  const before = await gateway.charged();
  gateway.clock.advance(MINUTE_MS);
  await order.answerChallenge("123456");
  expect(await order.poll()).toMatchObject({ name: "expired" });
  expect(await gateway.charged()).toBe(before);
});

test("finishing calls that arrive together, on another node, make one charge", async () => {
  const order = await newOrder();
  await order.reachChallenge();
  await order.answerChallenge("123456");
  const before = await gateway.charged();
  const other = await gateway.startNode();
  await Promise.all(Array.from({ length: 10 }, () => order.newTab(other.url).poll(order.held))).finally(other.close);
  expect(await order.poll()).toMatchObject({ name: "paid" });
  expect((await gateway.charged()) - before).toBe(100_00);
});

test("without its own sealed CVC, the page is asked for the CVC again", async () => {
  const [order, stranger] = [await newOrder(), await newOrder()];
  await stranger.reachChallenge();
  await order.reachChallenge();
  await order.answerChallenge("123456");
  for (const sealedCvc of [undefined, "not.a.jwe", stranger.held.sealedCvc]) {
    expect(await order.poll({ sealedCvc })).toMatchObject({ name: "cvc", cardMask: "400000******0101" });
  }
  expect(await order.poll({ cvc: "12" })).toMatchObject({ status: 422, invalid: ["cvc"] });
  expect(await order.poll({ sealedCvc: undefined, cvc: "123" })).toMatchObject({ name: "paid" });
});

test("an authenticated attempt cannot pay another order", async () => {
  const shop = await gateway.shop();
  const [cheap, dear] = [await shop.order({ amount: "1.00" }), await shop.order({ amount: "9000.00" })];
  await cheap.reachChallenge();
  await cheap.answerChallenge("123456");
  expect(await dear.poll(cheap.held)).toMatchObject({ name: "card" });
  expect(await shop.documents(dear)).toEqual([]);
});

test.each([
  { given: { number: "4111111111111112" }, invalid: ["number"] },
  { given: { number: "555555555555444" }, invalid: ["number"] },
  { given: { expiryYear: 2020 }, invalid: ["expiry"] },
  { given: { expiryYear: -1e10 }, invalid: ["expiry"] },
  { given: { expiryMonth: 13, cvc: "12a" }, invalid: ["expiry", "cvc"] },
  { given: { holder: "4111 1111 1111 1111" }, invalid: ["holder"] },
])("a card with $given is refused by field", async ({ given, invalid }) => {
  expect(await (await newOrder()).enter(CARDS.visa, given)).toMatchObject({ status: 422, invalid });
});

test.each([
  { holder: "Sinéad O’Connor" },
  { holder: "Пётр Щербаков-Южин" },
  { holder: "李" },
  { browser: { colorDepth: 30, language: "zh-Hant-TW", screenWidth: 411.43 } },
  { browser: { colorDepth: null, language: "" } },
])("%o passes the directory server's format checks", async (given) => {
  expect(await (await newOrder()).enter(CARDS.visa, given)).toMatchObject({ name: "paid" });
});
