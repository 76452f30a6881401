// We wrote both this bank and its connector, so the bank is also held to a client that somebody else wrote.
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import Acquiring from "sberbank-acquiring";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openRbs, rbsLink, rbsRoutes } from "./routes.ts";

const SEED = "a seed";
let folder;
let server;
let rbs;
let routes;
let webUrl;
let aheadMs = 0;

async function start() {
  rbs = await openRbs({ folder, seed: SEED, webUrl, now: () => Date.now() + aheadMs });
  routes = rbsRoutes(rbs);
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "sluice-rbs-"));
  server = serve({
    fetch: (...request) => routes.fetch(...request),
    hostname: "127.0.0.1",
    port: 0,
    overrideGlobalObjects: false,
  });
  await once(server, "listening");
  webUrl = `http://127.0.0.1:${server.address().port}`;
  await start();
});
afterAll(async () => {
  server.close();
  server.closeAllConnections();
  await rbs.close();
  await rm(folder, { recursive: true });
});

function clientOf(name, changes) {
  const { url, userName, password } = { ...rbsLink(SEED, webUrl, "rbs", name), ...changes };
  return Object.assign(new Acquiring({ userName, password }, "https://shop.example/back/{order}"), {
    entry: `${url}/`,
  });
}

const pay = ({ formUrl }, number = "4111 1111 1111 1111") =>
  fetch(formUrl, {
    method: "POST",
    body: new URLSearchParams({ number, expiry: "12/40", cvc: "123" }),
    redirect: "manual",
  });

test("an order is registered, paid, and refunded in part and then, by an amount of zero, in full", async () => {
  const client = clientOf("sale");
  const order = await client.register("1", 100, "Кофе");
  expect(await client.status(order.orderId)).toBe(0);
  expect((await pay(order)).headers.get("location")).toBe(
    `https://shop.example/back/1?orderId=${order.orderId}&lang=ru`,
  );
  expect(await client.status(null, "1")).toBe(2);
  await client.refund(order.orderId, 30);
  expect(await client.get(order.orderId)).toMatchObject({
    ...{ orderStatus: 4, orderDescription: "Кофе" },
    paymentAmountInfo: { depositedAmount: 70_00, refundedAmount: 30_00 },
  });
  await expect(client.refund(order.orderId, 71)).rejects.toMatchObject({ sberErrorCode: "7" });
  await client.refund(order.orderId, 0);
  expect((await client.get(order.orderId)).paymentAmountInfo.refundedAmount).toBe(100_00);
});

test("a repeated number, another merchant's order and a wrong password are each refused", async () => {
  const { orderId } = await clientOf("first").register("1", 1);
  await expect(clientOf("first").register("1", 1)).rejects.toMatchObject({ sberErrorCode: "1" });
  expect(await clientOf("second").status(orderId)).toBeNull();
  await expect(clientOf("first", { password: "guess" }).get(orderId)).rejects.toMatchObject({ sberErrorCode: "5" });
});

test("an unknown feature and a description that is too long are each refused", async () => {
  const client = clientOf("fields");
  await expect(client.register("1", 1, "", { features: "VERIFY,FORCE_TDS" })).rejects.toMatchObject({
    sberErrorCode: "14",
  });
  await expect(client.register("1", 1, "a".repeat(599))).rejects.toMatchObject({ sberErrorCode: "5" });
});

test("a card is bound, charged again and unbound, and the bank remembers that across a restart", async () => {
  const client = clientOf("bindings");
  await pay(await client.register("1", 10, "", { clientId: "anna" }));
  await rbs.close();
  await start();
  const [{ bindingId, maskedPan }] = (await client.getBindings("anna")).bindings;
  expect(maskedPan).toBe("411111**1111");
  const { orderId } = await client.register("2", 20, "", { clientId: "anna", features: "AUTO_PAYMENT" });
  await client.paymentOrderBinding(orderId, bindingId, "192.0.2.1");
  const { totals } = await (await fetch(`${webUrl}/rbs/book?userName=rbs.bindings`)).json();
  expect(totals).toEqual({ RUB: { held: 0, charged: 30_00 } });
  await client.unBindCard(bindingId);
  await expect(client.getBindings("anna")).rejects.toMatchObject({ sberErrorCode: "2" });
});

test("time ends an unpaid order, a late approval and a request that the issuer never answers", async () => {
  const client = clientOf("time");
  const orders = [await client.register("1", 1), await client.register("2", 1), await client.register("3", 1)];
  await pay(orders[1], "4000000000009110");
  await pay(orders[2], "4000000000009102");
  aheadMs += 1201_000;
  expect(await Promise.all(orders.map(({ orderId }) => client.get(orderId)))).toMatchObject([
    { orderStatus: 6, actionCode: -2007 },
    { orderStatus: 2, actionCode: 0 },
    { orderStatus: 6, actionCode: 151019 },
  ]);
});

test("an order's description stays text on the payment page", async () => {
  const { formUrl } = await clientOf("page").register("1", 1, "<script>alert(1)</script>");
  expect(await (await fetch(formUrl)).text()).toContain("&lt;script&gt;alert(1)");
});
