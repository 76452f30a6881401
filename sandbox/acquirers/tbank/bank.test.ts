import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
// Its optional HTTP adapters want `got` and the retired `request`. It is given `fetch` here, so package.json keeps those out.
import * as sdk from "@jfkz/tinkoff-payment-sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openHttpWire } from "../../../chaos/wires/http-wire.ts";
import { runSandbox } from "../../../server/cli/sandbox.ts";
import { readSettings } from "../../../server/platform/config/settings.ts";
import { plantSandboxKeys } from "../../../server/testing/sandbox-keys.ts";
import { OPENAPI_FILE, schemaFaultsOf } from "./testing/openapi.ts";
import { tbankLinkIn, tbankOf } from "./testing.ts";

const rig = {};
const notifications = [];
let lastOrderId = 0;

const httpClient = {
  async sendRequest({ url, method, payload }) {
    const headers = { "content-type": "application/json" };
    const answer = await fetch(url, { method, headers, body: JSON.stringify(payload) });
    return { status: answer.status, payload: await answer.json() };
  },
};

async function start() {
  rig.sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: rig.folder }), 0);
  rig.twin = tbankOf(rig.sandbox.url);
  rig.link = await tbankLinkIn(join(rig.folder, "sandbox"), rig.sandbox.url);
  rig.client = new sdk.ApiManager({ ...rig.link, baseUrl: `${rig.link.url}/`, httpClient });
}

beforeAll(async () => {
  rig.folder = await mkdtemp(join(tmpdir(), "sluice-test-"));
  await plantSandboxKeys(rig.folder);
  await start();
  rig.shop = await openHttpWire(async ({ body }) => {
    notifications.push(JSON.parse(body));
    return { status: 200, body: rig.reply?.(notifications.at(-1)) ?? "OK" };
  });
});

afterAll(async () => {
  await Promise.all([rig.sandbox.close(), rig.shop.close()]);
  await rm(rig.folder, { recursive: true });
  const calls = notifications.map((request) => ({ path: "/v2/Notification", method: "Notification", request }));
  expect(schemaFaultsOf(calls)).toEqual([]);
});

// The client counts in roubles, except in Confirm.
const init = (fields) =>
  rig.client.initPayment({ OrderId: `${++lastOrderId}`, Amount: 100, NotificationURL: rig.shop.url, ...fields });
const heardOf = ({ PaymentId }) => notifications.filter((each) => `${each.PaymentId}` === PaymentId);
const codeOf = (call) => call.then(({ ErrorCode }) => ErrorCode).catch(({ payload }) => payload.ErrorCode);

test("an outside client holds, captures and refunds, and believes each notification", async () => {
  const payment = await init({ PayType: "T" });
  const { PaymentId } = payment;
  await rig.twin.payByCard(payment.PaymentURL, "2201382000000047", { codes: ["1qwezxc"], expiry: "12/25" });
  expect(await rig.client.confirmPayment({ PaymentId, Amount: 60_00 })).toMatchObject({ Status: "CONFIRMED" });
  expect(await rig.client.cancelPayment({ PaymentId, Amount: 20 })).toMatchObject({ Status: "PARTIAL_REFUNDED" });
  expect((await rig.twin.book({ paymentId: PaymentId })).totals.RUB).toMatchObject({ held: 0, charged: 40_00 });
  await expect.poll(() => heardOf(payment).length).toBe(3);
  const handler = new sdk.WebhookHandler(rig.link);
  const believed = heardOf(payment).map((payload) => handler.handleWebhookRequest({ payload }).payload.Status);
  expect(believed.sort()).toEqual(["AUTHORIZED", "CONFIRMED", "PARTIAL_REFUNDED"]);
});

test("an outside client stores a card and charges it, and gets an SBP link", async () => {
  const first = await init({ Recurrent: "Y", CustomerKey: "anna" });
  await rig.twin.payByCard(first.PaymentURL);
  const [{ RebillId }] = heardOf(first);
  const { PaymentId } = await init({ DATA: { OperationInitiatorType: "R" } });
  expect(await rig.client.chargePayment({ PaymentId, RebillId })).toMatchObject({ Status: "CONFIRMED" });
  expect(await codeOf(rig.client.chargePayment({ PaymentId, RebillId }))).toBe("8");
  const bySbp = await init();
  await rig.twin.pay((await rig.client.getQr({ PaymentId: bySbp.PaymentId })).Data);
  expect((await rig.client.checkOrder({ OrderId: bySbp.OrderId })).Payments).toMatchObject([{ Status: "CONFIRMED" }]);
});

test("it refuses what the manual says that the bank refuses", async () => {
  const [paid, unpaid] = [await init(), await init()];
  await rig.twin.payByCard(paid.PaymentURL);
  const stranger = new sdk.ApiManager({ ...rig.link, baseUrl: `${rig.link.url}/`, password: "guess", httpClient });
  const calls = [
    stranger.getState({ PaymentId: paid.PaymentId }),
    rig.client.getState({ PaymentId: "1" }),
    rig.client.checkOrder({ OrderId: "none" }),
    rig.client.confirmPayment({ PaymentId: paid.PaymentId }),
    rig.client.cancelPayment({ PaymentId: paid.PaymentId, Amount: 101 }),
    rig.client.cancelPayment({ PaymentId: unpaid.PaymentId, Amount: 101 }),
    init({ DATA: { OperationInitiatorType: "I" } }),
    init({ DATA: { OperationInitiatorType: "1" } }),
  ];
  expect(await Promise.all(calls.map(codeOf))).toEqual(["204", "255", "335", "8", "330", "0", "1126", "1126"]);
});

test("a notification is repeated until the answer is exactly OK", async () => {
  const replies = ["ok"];
  const payment = await init({ PayType: "T" });
  rig.reply = ({ OrderId }) => (OrderId === payment.OrderId ? replies.shift() : "OK");
  await rig.twin.payByCard(payment.PaymentURL);
  await expect.poll(() => heardOf(payment).length).toBe(2);
});

test("its page shows a description as text, and asks again for a mistyped card", async () => {
  const { PaymentURL } = await init({ Description: "<script>x</script>" });
  const answer = await rig.twin.payByCard(PaymentURL, "4111111111111112");
  expect([answer.status, await answer.text()]).toEqual([422, expect.stringContaining("&lt;script&gt;x")]);
});

test("its book, with what was done in the cabinet, outlasts a restart", async () => {
  const { PaymentId, PaymentURL } = await init();
  await rig.twin.payByCard(PaymentURL);
  await rig.twin.inCabinet(PaymentId, "refund", 10_00);
  await rig.twin.inCabinet(PaymentId, "chargeback");
  const before = await rig.twin.book();
  await rig.sandbox.close();
  await start();
  expect(await rig.twin.book()).toEqual(before);
  expect(before.payments.at(-1)).toMatchObject({ charged: 90_00, chargedBack: 90_00 });
});

test.runIf(OPENAPI_FILE)("the check against the bank's OpenAPI file can fail", () => {
  const request = { TerminalKey: "t", PaymentId: 1, Token: "t" };
  expect(schemaFaultsOf([{ path: "/v2/GetState", request, answer: { Success: true } }])).toEqual(
    expect.arrayContaining([expect.stringContaining("PaymentId must be string"), expect.stringContaining("'Status'")]),
  );
});
