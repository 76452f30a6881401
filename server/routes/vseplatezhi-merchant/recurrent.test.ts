import { expect, test } from "vitest";
import { isGenuine, signed } from "../../../sandbox/demo/shop/gateway-client.ts";
import { MINUTE_MS } from "../../platform/clock.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1000" });

async function subscribed(card = CARDS.visa) {
  const shop = await gateway.shop();
  const first = await shop.order({ recurrent: "true" });
  await first.enter(card);
  const recurrentTemplateId = (await shop.status(first)).createdRecurrentTemplateId;
  async function charge(fields) {
    const response = await shop.post("/recurrent", { orderId: "900", amount: "19.99", recurrentTemplateId, ...fields });
    return `${response.status} ${await response.text()}`.trim();
  }
  return { shop, first, recurrentTemplateId, charge };
}

const APPROVED = '200 {"data":{"orderId":"900","amount":"19.99"}}';

test("the template comes in the status and the notification, and a charge on it is paid and notified", async () => {
  const { shop, first, recurrentTemplateId, charge } = await subscribed();
  expect(await shop.status(first)).toMatchObject({
    recurrent: "true",
    createRecurrentTemplateId: expect.stringMatching(/^mnd_\w{32}$/),
  });
  await expect.poll(shop.notifications).toMatchObject([{ createdRecurrentTemplateId: recurrentTemplateId }]);
  expect(await charge({ userid: "", phone: "9130000003" })).toBe(APPROVED);
  expect(await shop.status({ orderId: "900" }, "/api/order/status-ext")).toMatchObject({
    orderStatusCode: "2",
    recurrentTemplateId,
    transactions: [{ amount: "19.99" }],
  });
  await expect.poll(() => shop.notifications()[1]).toMatchObject({ orderId: "900", phone: "9130000003" });
  expect(shop.notifications().map((fields) => isGenuine(shop.credentials, fields))).toEqual([true, true]);
  expect(await shop.api(`GET /mandates/${recurrentTemplateId}`)).toMatchObject({ status: "active" });
});

test("twenty copies at once charge once, and twenty different orders all charge", async () => {
  const { charge } = await subscribed();
  const before = await gateway.charged();
  expect(await Promise.all(Array.from({ length: 20 }, () => charge()))).toEqual(Array(20).fill(APPROVED));
  expect((await gateway.charged()) - before).toBe(19_99);
  await Promise.all(Array.from({ length: 20 }, (_, index) => charge({ orderId: String(100 + index) })));
  expect((await gateway.charged()) - before).toBe(21 * 19_99);
});

test("a decline is 402 with no body, leaves state 4, and is not tried again under that orderId", async () => {
  const { shop, charge } = await subscribed(CARDS.noFundsLater);
  expect([await charge(), await charge(), await shop.stateOf({ orderId: "900" })]).toEqual(["402", "402", "4"]);
  expect(await shop.documents({ orderId: "900" })).toHaveLength(1);
});

test("an unknown result is 503 until it has been reversed, and then 402", async () => {
  const { shop, charge } = await subscribed(CARDS.silentLater);
  const before = await gateway.charged();
  await gateway.issuerFaults({ lose: ["042"] });
  expect([await charge(), await charge(), await shop.stateOf({ orderId: "900" })]).toEqual(["503", "503", "1"]);
  await gateway.issuerFaults({});
  gateway.clock.advance(MINUTE_MS);
  await expect.poll(charge).toBe("402");
  expect(await gateway.charged()).toBe(before);
});

test("an orderId that means something else is refused, in both directions", async () => {
  const { shop, first, charge } = await subscribed();
  await charge();
  expect([await charge({ amount: "20.00" }), await charge({ orderId: first.orderId, amount: "100.00" })]).toEqual([
    "400",
    "400",
  ]);
  expect((await shop.post("/main", shop.form({ orderId: "900", amount: "19.99" }))).status).toBe(400);
});

test("a template works only on its own terminal, and a payment form cannot be passed off as a charge", async () => {
  const [{ shop, recurrentTemplateId, charge }, other] = [await subscribed(), await subscribed()];
  expect([await other.charge({ recurrentTemplateId }), await charge({ recurrentTemplateId: "9130000003" })]).toEqual([
    "404",
    "404",
  ]);
  await shop.configure({ otherTerminals: [{ number: "1002", vseplatezhi: { key: shop.credentials.key } }] });
  const form = signed({ ...shop.credentials, terminal: "1002" }, { orderId: "1", amount: "1.00", recurrentTemplateId });
  expect((await shop.postRaw("/recurrent", new URLSearchParams(form))).status).toBe(404);
  expect(await charge({ clientBackUrl: "https://shop.example" })).toBe("400");
});

test("a payment is refunded through the native API, and its status then lists what went back", async () => {
  const shop = await gateway.shop();
  const order = await shop.order();
  const { receipt } = await order.enter(CARDS.visa);
  const [payment] = (await shop.api(`GET /payments?reference=${order.orderId}`)).data;
  expect(payment).toMatchObject({ protocol: "vseplatezhi", status: "succeeded" });
  for (const [action, amount] of [
    ["cancel", 10_00],
    ["refunds", 30_00],
    ["refunds", 99_00],
  ])
    await shop.api(`POST /payments/${payment.id}/${action}`, { amount });
  const returned = (amount) => ({
    originalTransactionId: receipt.transaction,
    dateTime: expect.stringMatching(/^\d{4}-\d\d-\d\d /),
    amount,
  });
  for (const path of ["/api/order/status", "/api/order/status-ext"]) {
    expect(await shop.status(order, path)).toMatchObject({
      orderStatusCode: "2",
      refunds: [returned("10.00"), returned("30.00")],
    });
  }
});

test("the userid of a charge is ignored, so a repeat need not have it", async () => {
  const { shop, charge } = await subscribed();
  expect([await charge({ userid: "7" }), await charge(), await charge({ userid: "8" })]).toEqual(
    Array(3).fill(APPROVED),
  );
  expect((await shop.api("GET /payments?reference=900")).data).toMatchObject([{ userId: null }]);
});
