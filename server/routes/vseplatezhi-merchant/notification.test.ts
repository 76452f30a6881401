import { expect, test } from "vitest";
import { isGenuine } from "../../../sandbox/demo/shop/gateway-client.ts";
import { MINUTE_MS } from "../../platform/clock.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";

const gateway = useGateway();

async function outboxRow(shop) {
  const [row] =
    await gateway.sql`select * from notifications where party_id = ${shop.partyId} and channel = 'vseplatezhi'`;
  return { ...row, waitSeconds: row.due_at && Math.floor((row.due_at - row.last_tried_at) / 1000) };
}

test("a paid order is notified once, with a signature that the shop verifies", async () => {
  const shop = await gateway.shop();
  const order = await shop.order({ amount: "19.99", email: "a+b@example.com", phone: "9130000003" });
  await order.enter(CARDS.noFunds);
  await order.enter(CARDS.longMir);
  await expect.poll(() => outboxRow(shop)).toMatchObject({ state: "delivered", tries: 1 });
  const [{ transactionId, dateTime }] = (await shop.status(order, "/api/order/status-ext")).transactions;
  expect(shop.notifications()).toEqual([
    {
      ...{ orderId: "1", amount: "19.99", terminal: "1001", merchant: shop.credentials.merchant },
      ...{ transactionId, transactionDateTime: dateTime, cardNumber: "220400*****0006" },
      ...{ email: "a+b@example.com", phone: "9130000003", sign: expect.any(String) },
    },
  ]);
  expect(isGenuine(shop.credentials, shop.notifications()[0])).toBe(true);
  expect(shop.receiver.requests[0].headers["content-type"]).toBe("application/x-www-form-urlencoded");
});

test.each([
  { vseplatezhi: {}, retries: 3, seconds: 120, status: 500 },
  { vseplatezhi: { notifyRetries: 1, notifyRetrySeconds: 600 }, retries: 1, seconds: 600, status: 302 },
])(
  "answered $status, it is repeated $retries times, $seconds s apart",
  async ({ vseplatezhi, retries, seconds, status }) => {
    const shop = await gateway.shop({ vseplatezhi });
    shop.receiver.respond = () => status;
    await (await shop.order()).enter(CARDS.visa);
    for (let tries = 1; tries <= retries; tries++) {
      await expect
        .poll(() => outboxRow(shop))
        .toMatchObject({ tries, waitSeconds: seconds, last_result: `HTTP ${status}` });
      gateway.clock.advance(seconds * 1000);
    }
    await expect.poll(() => outboxRow(shop)).toMatchObject({ state: "failed", tries: retries + 1 });
    expect(shop.receiver.requests.map(({ path }) => path)).toEqual(Array(retries + 1).fill("/vp"));
  },
);

test("it outlives a restart, and is signed with the key that the terminal has by then", async () => {
  const shop = await gateway.shop();
  shop.receiver.respond = () => 503;
  await (await shop.order()).enter(CARDS.visa);
  await expect.poll(() => outboxRow(shop)).toMatchObject({ last_result: "HTTP 503" });
  const key = "ab".repeat(20);
  await shop.configure({ vseplatezhi: { key } });
  shop.receiver.respond = () => 200;
  await gateway.restart(() => gateway.clock.advance(2 * MINUTE_MS));
  await expect.poll(() => outboxRow(shop)).toMatchObject({ state: "delivered", tries: 2 });
  expect(isGenuine({ key }, shop.notifications()[1])).toBe(true);
});

test("a receiver that hangs delays no other shop's notification", async () => {
  const [slow, quick] = [await gateway.shop(), await gateway.shop()];
  slow.receiver.respond = () => new Promise(() => {});
  for (let count = 0; count < 20; count++) await (await slow.order()).enter(CARDS.visa);
  await (await quick.order()).enter(CARDS.visa);
  await expect.poll(() => outboxRow(quick)).toMatchObject({ state: "delivered" });
  expect(
    await gateway.sql`select from notifications where party_id = ${slow.partyId} and last_result is not null`,
  ).toHaveLength(0);
});

test("two nodes send each notification once", async () => {
  const shop = await gateway.shop();
  const other = await gateway.startNode();
  const orders = await Promise.all(Array.from({ length: 30 }, () => shop.order()));
  await Promise.all(orders.map((order, index) => order.newTab(index % 2 ? other.url : undefined).enter(CARDS.visa)));
  await expect.poll(() => shop.notifications().length).toBeGreaterThanOrEqual(30);
  await other.close();
  expect(
    shop
      .notifications()
      .map(({ orderId }) => orderId)
      .sort(),
  ).toEqual(orders.map(({ orderId }) => orderId).sort());
});
