import { expect, test } from "vitest";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { balancesOf } from "../ledger/index.ts";

const gateway = useGateway();

async function balances(shop) {
  const rows = await balancesOf(gateway.deps.db, shop.partyId);
  return Object.fromEntries(rows.map(({ account, balanceMinor }) => [account, balanceMinor]));
}

test("a sale of 1,000 at 2% leaves the merchant 980, fee income 20, and the scheme owing 1,000", async () => {
  const shop = await gateway.shop();
  const before = await gateway.charged();
  expect(await (await shop.order({ amount: "1000.00" })).enter(CARDS.visa)).toMatchObject({ name: "paid" });
  expect(await balances(shop)).toEqual({
    "merchant-receivable": 980_00n,
    "fee-income": 20_00n,
    "outgoing-suspense/visa": -1000_00n,
  });
  expect((await gateway.charged()) - before).toBe(1000_00);
});

test.each([
  { card: CARDS.visa, scheme: "visa", eci: "05", mask: "411111******1111" },
  { card: CARDS.mastercard, scheme: "mastercard", eci: "02", mask: "555555******4444" },
  { card: CARDS.mir, scheme: "mir", eci: "02", mask: "220000******0004" },
  { card: CARDS.longMir, scheme: "mir", eci: "02", mask: "220400*********0006" },
  { card: CARDS.attempted, scheme: "visa", eci: "06", mask: "400000******0309" },
])("the document and the issuer's book agree on a $scheme sale with ECI $eci", async ({ card, scheme, eci, mask }) => {
  const shop = await gateway.shop();
  const order = await shop.order();
  await order.enter(card);
  const [document] = await shop.documents(order);
  expect(document).toMatchObject({
    kind: "sale",
    state: "approved",
    response_code: "00",
    scheme,
    eci,
    card_mask: mask,
  });
  expect(`${document.rrn} ${document.stan}`).toMatch(/^\d{12} \d{6}$/);
  const { transactions } = await gateway.book(`?rrn=${document.rrn}`);
  expect(transactions).toMatchObject([{ charged: 100_00, authCode: document.auth_code, eci, card: mask }]);
});

test("a decline is recorded with its code, posts nothing, and leaves the order open to another card", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  expect(await order.enter(CARDS.noFunds)).toMatchObject({ name: "card", failure: "insufficient-funds" });
  expect(await balances(shop)).toEqual({});
  expect(await order.enter(CARDS.mir)).toMatchObject({ name: "paid" });
  const [first, second] = await shop.documents(order);
  expect([first, second]).toMatchObject([{ state: "declined", response_code: "51" }, { state: "approved" }]);
  expect(first.rrn).not.toBe(second.rrn);
});

test.each([
  { why: "a suspended merchant", options: { merchant: { state: "suspended" } }, card: CARDS.challenge, code: "03" },
  { why: "a suspended terminal", options: { terminal: { state: "suspended" } }, card: CARDS.challenge, code: "58" },
  { why: "a card with no route", options: {}, card: "6200000000000005", code: "15" },
])("$why is declined with $code before any bank is asked", async ({ options, card, code }) => {
  const shop = await gateway.shop(options);
  const order = await shop.order();
  const { count } = await gateway.book();
  expect(await order.enter(card)).toMatchObject({ name: "card", failure: expect.any(String) });
  expect(await shop.documents(order)).toMatchObject([{ state: "declined", response_code: code, link: null }]);
  expect((await gateway.book()).count).toBe(count);
});

test("a terminal suspended during the challenge takes no money", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  await order.reachChallenge();
  await shop.configure({ terminal: { state: "suspended" } });
  await order.answerChallenge("123456");
  expect(await order.poll()).toMatchObject({ name: "card", failure: "merchant-unavailable" });
});

test("the narrowest BIN range routes the card", async () => {
  const shop = await gateway.shop();
  await gateway.apply({
    binGroups: [{ code: "partner", scheme: "visa", ranges: ["424242-424243"], links: ["absent"] }],
  });
  expect(await (await shop.order()).enter("4242424242424242")).toMatchObject({ failure: "issuer-unavailable" });
  expect(await (await shop.order()).enter(CARDS.visa)).toMatchObject({ name: "paid" });
});

test("twenty submissions of one order, on two nodes, make one charge", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  const other = await gateway.startNode();
  const before = await gateway.charged();
  const tabs = Array.from({ length: 20 }, (_, index) => order.newTab(index % 2 ? other.url : undefined));
  await Promise.all(tabs.map((tab) => tab.enter(CARDS.visa))).finally(other.close);
  expect(await shop.stateOf(order)).toBe("2");
  expect(await shop.documents(order)).toHaveLength(1);
  expect((await gateway.charged()) - before).toBe(100_00);
});

test("a document keeps the tariff version that priced it", async () => {
  const shop = await gateway.shop({ tariff: { percent: "2.00" } });
  const [first, second] = [await shop.order(), await shop.order()];
  await first.enter(CARDS.visa);
  await shop.configure({ tariff: { percent: "1.00", fixed: "3.00" } });
  await second.enter(CARDS.visa);
  expect(await shop.documents(first)).toMatchObject([{ tariff_version: 1, fee_minor: "200" }]);
  expect(await shop.documents(second)).toMatchObject([{ tariff_version: 2, fee_minor: "400" }]);
});

test("a currency with no minor unit is charged in whole units", async () => {
  const shop = await gateway.shop({ merchant: { currency: "JPY" } });
  const order = await shop.order({ amount: "500.00" });
  expect((await order.enter(CARDS.visa)).view).toMatchObject({ amount: "500", currency: "JPY" });
  expect((await gateway.book()).totals.JPY.charged).toBe(500);
  expect((await shop.status(order)).amount).toBe("500.00");
});
