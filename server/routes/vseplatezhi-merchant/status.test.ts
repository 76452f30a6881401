import { expect, test } from "vitest";
import { signed } from "../../../sandbox/demo/shop/gateway-client.ts";
import { MINUTE_MS } from "../../platform/clock.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { sign } from "./signature.ts";

const gateway = useGateway();

test("an order goes from 0 through 1 to 2, and the answer has each field under both its names", async () => {
  const shop = await gateway.shop();
  const order = await shop.order({ userid: "101", email: "a@example.com", phone: "9130000003" });
  expect(await shop.status(order)).toMatchObject({ orderStatusCode: "0", orderStatusText: "Создан" });
  await order.reachChallenge();
  expect(await shop.status(order)).toMatchObject({ orderStatusCode: "1", orderStatusText: "В обработке" });
  await order.answerChallenge("123456");
  const { receipt } = await order.poll();
  const { merchant } = shop.credentials;
  const data = {
    ...{ orderId: "1", orderNumber: "1", merchant, merchantNumber: merchant, terminal: "1001", terminalNumber: "1001" },
    ...{ userId: "101", userIdNumber: "101", amount: "100.00", email: "a@example.com", phone: "9130000003" },
    ...{ orderStatusCode: "2", orderStatusText: "Оплачен", refunds: [] },
  };
  expect(await shop.status(order)).toEqual(data);
  const moscowTime = new Date(Date.parse(receipt.paidAt) + 180 * MINUTE_MS)
    .toISOString()
    .slice(0, 19)
    .replace("T", " ");
  expect(await shop.status(order, "/api/order/status-ext")).toEqual({
    ...data,
    transactions: [
      { transactionId: receipt.transaction, dateTime: moscowTime, cardNumber: "400000*****0101", amount: "100.00" },
    ],
  });
});

test("a declined order is 0 again and lists no transaction", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  await order.enter(CARDS.noFunds);
  expect(await shop.status(order, "/api/order/status-ext")).toMatchObject({ orderStatusCode: "0", transactions: [] });
});

test.each([
  { how: "expires", end: () => gateway.clock.advance(15 * MINUTE_MS) },
  { how: "is cancelled", end: (order) => order.cancel() },
])("an order that $how is 4 for good", async ({ end }) => {
  const shop = await gateway.shop();
  const order = await shop.order();
  await end(order);
  expect(await shop.status(order)).toMatchObject({ orderStatusCode: "4", orderStatusText: "Просрочен" });
  await (await shop.order({ orderId: order.orderId })).enter(CARDS.visa);
  expect(await shop.stateOf(order)).toBe("4");
  expect(await shop.documents(order)).toEqual([]);
});

test.each(["/api/order/status", "/api/order/status-ext"])("%s refuses with a code and an empty body", async (path) => {
  const [shop, other] = [await gateway.shop(), await gateway.shop()];
  await other.order({ orderId: "5" });
  const responses = [
    await shop.post(path, { orderId: "x" }),
    await shop.post(path, { orderId: "5", amount: "1.00" }),
    await shop.postRaw(
      path,
      new URLSearchParams(signed({ ...other.credentials, key: shop.credentials.key }, { orderId: "5" })),
    ),
    await shop.post(path, { orderId: "5" }),
  ];
  expect(responses.map(({ status }) => status)).toEqual([400, 400, 401, 404]);
  expect(await Promise.all(responses.map((response) => response.text()))).toEqual(["", "", "", ""]);
});

test("capitalised names are taken, signed in either order", async () => {
  const shop = await gateway.shop();
  const { orderId } = await shop.order();
  const { merchant, terminal, key } = shop.credentials;
  const form = { orderId, Merchant: merchant, Terminal: terminal };
  for (const Sign of [sign(form, key), sign({ orderId, merchant, terminal }, key)]) {
    expect((await shop.postRaw("/api/order/status-ext", new URLSearchParams({ ...form, Sign }))).status).toBe(200);
  }
});
