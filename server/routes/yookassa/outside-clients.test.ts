// Clients that other people wrote for YooKassa, as npm has them. Each is told only the gateway's address.
import { YooCheckout } from "@a2seven/yoo-checkout";
import { YooKassaSdk } from "@webzaytsev/yookassa-ts-sdk";
import { expect, test } from "vitest";
import YooKassa from "yookassa";
import { FISCAL } from "../../testing/api.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { REDIRECT, rub, yookassaShops } from "./testing.ts";

const gateway = useGateway();
const shops = yookassaShops(gateway);

const HOLD = { amount: rub("100.00"), payment_method_data: { type: "bank_card" }, confirmation: REDIRECT };
const customer = { email: "anna@example.com" };
const tea = (price, more) => ({ description: "Чай", quantity: "1.00", amount: rub(price), vat_code: 1, ...more });

async function pay(created) {
  const { id, confirmation } = await created;
  await openPage(confirmation.confirmation_url).enter(CARDS.visa);
  return id;
}

test("@a2seven/yoo-checkout", async () => {
  const { shopId, secretKey, receiver } = await shops.open({ terminal: FISCAL });
  const client = new YooCheckout({ shopId, secretKey, token: `${shopId}:${secretKey}` });
  client.root = `${gateway.url}/v3`;

  const receipt = { customer, items: [tea("100.00", { payment_mode: "full_prepayment" })] };
  const id = await pay(client.createPayment({ ...HOLD, receipt }));
  expect((await client.getPayment(id)).status).toBe("waiting_for_capture");
  expect((await client.capturePayment(id, { amount: rub("100.00") })).status).toBe("succeeded");
  const refund = await client.createRefund({ payment_id: id, amount: rub("40.00") });
  expect(await client.getRefund(refund.id)).toMatchObject({ status: "succeeded", amount: rub("40.00") });
  expect((await client.getRefundList({ payment_id: id })).items).toMatchObject([{ id: refund.id }]);
  const closing = await client.createReceipt({
    ...{ type: "payment", payment_id: id, send: true, customer, items: [tea("60.00")] },
    settlements: [{ type: "prepayment", amount: rub("60.00") }],
  });
  expect(await client.getReceipt(closing.id)).toMatchObject({ payment_id: id, items: [{ amount: rub("60.00") }] });
  expect((await client.getReceiptList({ payment_id: id })).items).toHaveLength(3);

  expect((await client.cancelPayment(await pay(client.createPayment(HOLD)))).status).toBe("canceled");
  const since = { value: "2021-01-27T13:58:02.977Z", mode: "gte" };
  expect((await client.getPaymentList({ created_at: since, status: "succeeded" })).items).toMatchObject([{ id }]);
  await expect(client.cancelPayment(id)).rejects.toMatchObject({ response: { data: { code: "invalid_request" } } });

  const webhook = await client.createWebHook({ event: "payment.canceled", url: receiver.url });
  expect((await client.getWebHookList()).items).toEqual([webhook]);
  await client.deleteWebHook(webhook.id);
  expect((await client.getWebHookList()).items).toEqual([]);
  expect(await client.getShop()).toMatchObject({ account_id: shopId, fiscalization_enabled: true });
});

test("yookassa", async () => {
  const { shopId, secretKey } = await shops.open();
  const client = new YooKassa({ shopId, secretKey, apiUrl: `${gateway.url}/v3/` });

  const payment = await client.getPayment(await pay(client.createPayment(HOLD)));
  await payment.capture();
  expect(payment.isSucceeded).toBe(true);
  const refund = await payment.refund();
  expect(await client.getRefund(refund.id)).toMatchObject({ status: "succeeded", amount: rub("100.00") });
  await expect(payment.refund()).rejects.toMatchObject({
    name: "PaymentError",
    code: "invalid_request",
    parameter: "amount",
  });
  expect((await client.cancelPayment(await pay(client.createPayment(HOLD)))).isCanceled).toBe(true);
});

test("@webzaytsev/yookassa-ts-sdk", async () => {
  const { shopId, secretKey } = await shops.open();
  const { payments, refunds } = new YooKassaSdk({
    ...{ endpoint: `${gateway.url}/v3`, shop_id: shopId, secret_key: secretKey, retries: 0, maxRPS: 1000 },
  });

  const id = await pay(payments.create({ ...HOLD, save_payment_method: true }));
  const { payment_method: saved, amount } = await payments.capture(id, { amount: rub("60.00") });
  expect([saved.saved, amount]).toEqual([true, rub("60.00")]);
  const charge = (value) => payments.create({ amount: rub(value), capture: true, payment_method_id: saved.id }, "k");
  const charged = await charge("25.00");
  expect([charged.status, await charge("25.00")]).toEqual(["succeeded", charged]);
  await expect(charge("26.00")).rejects.toMatchObject({ name: "invalid_request" });
  const refund = await refunds.create({ payment_id: id, amount: rub("10.50") });
  expect([await refunds.load(refund.id), await refunds.list({ payment_id: id })]).toEqual([refund, [refund]]);
  // It follows the cursors by itself.
  expect(await payments.list({ limit: 1 })).toMatchObject([{ id: charged.id }, { id }]);
});
