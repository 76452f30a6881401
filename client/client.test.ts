import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { FISCAL, RECEIPT } from "../server/testing/api.ts";
import { backOfficeOf, PAID_DAILY, PDF } from "../server/testing/back-office.ts";
import { useGateway } from "../server/testing/gateway.ts";
import { CARDS, openPage } from "../server/testing/payer.ts";
import { buyByInstalments, IN_THIRDS } from "../server/testing/schedules.ts";
import { createClient, SluiceError, verifyWebhook } from "./index.ts";

const gateway = useGateway();

test("the client has a working method for every operation of the API", async () => {
  const shop = await gateway.shop({
    merchant: { ...PAID_DAILY, platform: true },
    terminal: { ...FISCAL, ...IN_THIRDS },
  });
  const { disputes, bankPayouts, payments, paymentLinks, cashLinks, payouts, mandates, savedCards, events, ...sluice } =
    createClient({
      url: gateway.url,
      secretKey: shop.secretKey,
    });
  gateway.logLines.length = 0;
  const { id, checkoutUrl } = await payments.create({
    amount: 100_00,
    capture: "manual",
    mandate: "recurring",
    userId: "a&b",
  });
  await openPage(checkoutUrl).enter(CARDS.visa, { remember: true });
  await payments.increment(id, { amount: 10_00 });
  await payments.cancel(id, { amount: 4_00 });
  const { transactions } = await payments.capture(id);
  await payments.cancelCapture({ paymentId: id, number: transactions.at(-1).number }, { amount: 1_00 });
  await payments.cancelRefund(await payments.refund(id));
  await payments.chargeAgain(id, { kind: "delayed", amount: 1_00 });
  const { mandateId, amountCaptured } = await payments.get(id);
  await mandates.charge(mandateId, { amount: 2_00 });
  await mandates.cancel(mandateId);
  await paymentLinks.deactivate((await paymentLinks.get((await paymentLinks.create({ amount: 1 })).id)).id);
  await savedCards.delete((await savedCards.list({ userId: "a&b" })).data[0].id);
  await events.resend((await events.get((await events.list({ limit: 1 })).data[0].id)).id);
  expect([
    amountCaptured,
    await mandates.get(mandateId),
    await sluice.balance(),
    await sluice.previewFee({ amount: 100 }),
  ]).toMatchObject([105_00, { status: "cancelled" }, { balances: [{ amount: 105_84 }] }, { fee: 2 }]);
  expect(
    (await Promise.all([payments.list(), mandates.list(), paymentLinks.list()])).map(({ data }) => data.length),
  ).toEqual([3, 1, 1]);

  const payout = await payouts.create({ amount: 5_00 });
  await payouts.cancel(payout.id);
  expect([await payouts.get(payout.id), ...(await payouts.list()).data]).toMatchObject([
    { status: "cancelled" },
    { id: payout.id },
  ]);
  expect((await payments.sbpCode((await payments.create({ amount: 7_00 })).id)).payload).toContain("&sum=700&");
  const link = await cashLinks.create();
  const sale = await cashLinks.activate(link.id, { amount: 3_00 });
  expect([await cashLinks.get(link.id), await cashLinks.deactivate(link.id)]).toMatchObject([
    { status: "waiting", paymentId: sale.id },
    { status: "inactive", paymentId: null },
  ]);

  const fiscal = await shop.paid({ receipt: RECEIPT });
  const [receipt] = (await sluice.fiscalReceipts.list({ paymentId: fiscal.id })).data;
  await sluice.fiscalReceipts.resubmit(receipt.id);
  expect(await sluice.fiscalReceipts.get(receipt.id)).toMatchObject({ kind: "sale", amount: 100_00 });
  const tea = { name: "Tea", price: 100_00, vat: "22" };
  const prepaid = await shop.paid({
    receipt: { ...RECEIPT, lines: [{ ...tea, vat: "22/122", method: "full-prepayment" }] },
  });
  const { fiscalReceipts } = sluice;
  await expect.poll(() => fiscalReceipts.get(receipt.id)).toMatchObject({ status: "registered" });
  expect([
    (await fiscalReceipts.listPrepayments()).data,
    await fiscalReceipts.linesOf(prepaid.id),
    await fiscalReceipts.closePrepayment(prepaid.id),
    await fiscalReceipts.correct(receipt.id, { lines: [tea] }),
    await fiscalReceipts.makeMissing((await shop.paid()).id, { contact: RECEIPT.contact, lines: [tea] }),
  ]).toMatchObject([
    [{ paymentId: prepaid.id }],
    { prepaid: [{ name: "Tea" }] },
    { purpose: "closing" },
    { kind: "sale" },
    { amount: 100_00 },
  ]);
  const { updaterRegistrations, accountUpdates } = sluice;
  const registration = await updaterRegistrations.create({ scheme: "visa" });
  const update = await accountUpdates.create({ cards: [{ pan: CARDS.visa, expiry: "12/40", regNumber: "r1" }] });
  await expect.poll(() => accountUpdates.get(update.id)).toMatchObject({ status: "completed" });
  await updaterRegistrations.cancel(registration.id);
  expect([
    ...(await updaterRegistrations.list()).data,
    ...(await accountUpdates.list()).data,
    ...(await accountUpdates.records(update.id, { result: "V" })).data,
    atob((await accountUpdates.file(update.id)).content),
  ]).toMatchObject([{ id: registration.id }, { id: update.id }, { regNumber: "r1" }, expect.stringContaining("1,r1,")]);

  expect(await sluice.refunds.get((await sluice.refunds.list()).data[0].id)).toMatchObject({ reference: null });

  const office = backOfficeOf(gateway);
  await office.closeUntilPaid(shop);
  expect(await bankPayouts.get((await bankPayouts.list()).data[0].id)).toMatchObject({ status: "sent" });
  expect((await sluice.balanceTransactions.list({ limit: 1 })).data).toMatchObject([{ type: "bank_payout" }]);
  await office.dispute(shop, { id }, { stage: "retrieval" });
  expect((await payments.list({ disputed: true, lastFour: "1111", minAmount: 1 })).data).toMatchObject([{ id }]);
  const { sellers, transfers } = sluice;
  const seller = await sellers.update((await sellers.create({ name: "Anna" })).id, {
    bankAccount: PAID_DAILY.bankAccount,
  });
  const split = await shop.paid({ splits: [{ sellerId: seller.id, amount: 50_00, hold: true }] });
  expect(await payments.release(split.id)).toEqual(await payments.shares(split.id));
  const bonus = await transfers.create({ sellerId: seller.id, amount: 2_00 });
  await transfers.reverse((await transfers.get(bonus.id)).id, { amount: 1_00 });
  expect((await transfers.list({ sellerId: (await sellers.list()).data[0].id })).data).toHaveLength(4);
  await bankPayouts.create({ sellerId: (await sellers.get(seller.id)).id, amount: 1_00 });
  expect((await sellers.balance(seller.id)).balances[0].total).toBe(50_00);
  expect((await sellers.balanceTransactions(seller.id, { limit: 1 })).data[0].type).toBe("bank_payout");
  expect((await sellers.statement(seller.id, { from: "2020-01-01", to: "2020-01-02" })).csv).toContain(
    "opening-balance",
  );
  await sellers.createCardLink(seller.id);
  const dispute = await disputes.get((await disputes.list({ paymentId: id })).data[0].id);
  await disputes.sendMessage(dispute.id, { text: "The receipt follows" });
  await disputes.addEvidence(dispute.id, { name: "receipt.pdf", content: PDF });
  expect(await disputes.answer(dispute.id, { action: "contest" })).toMatchObject({ status: "closed" });

  const { instalmentPlans, subscriptions } = sluice;
  const plan = await buyByInstalments(shop);
  await instalmentPlans.changeMandate(plan.id, { mandateId: plan.mandateId });
  await instalmentPlans.repay(plan.id, { amount: 100_00 });
  await instalmentPlans.refund(plan.id, { amount: 10_00 });
  await instalmentPlans.cancel(plan.id);
  const calendar = { amount: 1_00, interval: "month", startDate: "2999-01-01" };
  const subscription = await subscriptions.create((await shop.paid({ mandate: "recurring" })).mandateId, calendar);
  const { id: planId } = await sluice.plans.create({ name: "Basic", amount: 3_00, interval: "week" });
  await sluice.plans.update((await sluice.plans.list()).data[0].id, { name: "Weekly" });
  await subscriptions.resume((await subscriptions.pause(subscription.id)).id);
  expect([
    await sluice.plans.get(planId),
    await subscriptions.preview(subscription.id, { planId }),
    await subscriptions.cancelAtPeriodEnd(subscription.id),
    (await subscriptions.history(subscription.id, { limit: 2 })).data,
  ]).toMatchObject([{ name: "Weekly" }, { amount: 3_00 }, { cancelAtPeriodEnd: true }, [{}, { type: "resumed" }]]);
  await subscriptions.cancel((await subscriptions.change(subscription.id, { amount: 2_00 })).id);
  expect([
    ...(await instalmentPlans.offers({ amount: 300 })).data,
    await instalmentPlans.get((await instalmentPlans.list()).data[0].id),
    await subscriptions.get((await subscriptions.list()).data[0].id),
  ]).toMatchObject([{ tenor: 3 }, { status: "closed", amountPaid: 200_00 }, { status: "cancelled", amount: 2_00 }]);

  const { customers } = sluice;
  const customer = await customers.create({ email: "anna@example.com" });
  await customers.update((await customers.list()).data[0].id, { name: "Anna" });
  expect(await customers.get(customer.id)).toMatchObject({ name: "Anna" });
  for (const { url } of [
    await customers.createPortalLink(customer.id),
    await subscriptions.createPortalLink(subscription.id),
  ])
    expect((await fetch(url)).status).toBe(200);
  await customers.delete(customer.id);
  expect(await sluice.erasures.create({ customerId: customer.id })).toMatchObject({ customers: 0, dryRun: false });

  const { webhookEndpoints } = sluice;
  const endpoint = await webhookEndpoints.create({ url: shop.receiver.url, events: ["payment.declined"] });
  const { secret } = await webhookEndpoints.rotateSecret(endpoint.id);
  await webhookEndpoints.update(endpoint.id, { url: `${shop.receiver.url}/endpoint` });
  await webhookEndpoints.enable((await webhookEndpoints.disable(endpoint.id)).id);
  const { id: eventId } = await webhookEndpoints.sendTest((await webhookEndpoints.get(endpoint.id)).id);
  await expect
    .poll(() => webhookEndpoints.tries(endpoint.id, { eventId }))
    .toMatchObject({ data: [{ httpStatus: 200 }] });
  const { headers, body } = shop.receiver.requests.find(({ path }) => path === "/endpoint");
  expect(verifyWebhook(secret, headers, body)).toMatchObject({ id: eventId, type: "webhook.test" });
  await webhookEndpoints.delete((await webhookEndpoints.list()).data[0].id);

  const unpaid = await payments.create({ amount: 1_00, mandate: "recurring" });
  const agreed = await sluice.test.pay(unpaid.id, { card: CARDS.visa });
  const onTrial = await subscriptions.create(agreed.mandateId, { amount: 1_00, interval: "month", trialDays: 7 });
  expect(await sluice.test.advance(onTrial.id)).toMatchObject({ paidCharges: 1 });

  await shop.configure({ merchant: { riskRules: [{ name: "Every payment", action: "review" }] } });
  await Promise.all([shop.paid(), shop.paid()]);
  const [good, bad] = (await sluice.reviews.list()).data;
  expect([await sluice.reviews.approve(good.id), await sluice.reviews.reject(bad.id)]).toMatchObject([
    { status: "succeeded" },
    { status: "failed" },
  ]);

  const key = await sluice.apiKeys.create({ name: "Reports", scopes: ["payments:read"] });
  await expect(createClient({ url: gateway.url, secretKey: key.secret }).balance()).rejects.toMatchObject({
    code: "missing_scope",
  });
  await sluice.apiKeys.revoke((await sluice.apiKeys.list()).data[0].id);
  expect(await sluice.apiKeys.get(key.id)).toMatchObject({ status: "revoked" });

  const { paths } = await (await fetch(`${gateway.url}/v1/openapi.json`)).json();
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map(
      (method) => `"method":"${method.toUpperCase()}","route":"${path.replace(/\{(\w+)\}/g, ":$1")}","status":20`,
    ),
  );
  expect(operations.filter((operation) => !gateway.logLines.some((line) => line.includes(operation)))).toEqual([]);
  await expect(payments.capture(id)).rejects.toSatisfy(
    (error) => error instanceof SluiceError && error.code === "hold_closed",
  );
});

test("when an answer is lost, the client's retry does not refund twice", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  let calls = 0;
  const lossy = createServer(async (request, response) => {
    const { authorization, "idempotency-key": key } = request.headers;
    const answer = await shop.postRaw(request.url, await buffer(request), { authorization, "idempotency-key": key });
    if (++calls === 1) response.destroy();
    else response.writeHead(answer.status).end(await answer.text());
  });
  await once(lossy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => lossy.close());
  const client = createClient({ url: `http://127.0.0.1:${lossy.address().port}`, secretKey: shop.secretKey });
  expect(await client.payments.refund(payment.id, { amount: 10_00 })).toMatchObject({ status: "succeeded" });
  expect([calls, (await payment.get()).amountRefunded]).toEqual([2, 10_00]);
});

test("verifyWebhook takes what standardwebhooks signs, and nothing altered or stale", () => {
  const secret = `whsec_${Buffer.alloc(24, 7).toString("base64")}`;
  const body = '{"type":"payment.succeeded","data":{"description":"Кофе"}}';
  const signedAt = (date) => ({
    "webhook-id": "evt_1",
    "webhook-timestamp": String(Math.floor(date / 1000)),
    "webhook-signature": `v1,other ${new Webhook(secret).sign("evt_1", date, body)}`,
  });
  expect(verifyWebhook(secret, new Headers(signedAt(new Date())), Buffer.from(body))).toEqual({
    id: "evt_1",
    ...JSON.parse(body),
  });
  expect(() => verifyWebhook(secret, signedAt(new Date()), `${body} `)).toThrow("signature");
  expect(() => verifyWebhook(secret, signedAt(new Date(Date.now() - 600_000)), body)).toThrow("timestamp");
  expect(() => verifyWebhook(secret, {}, body)).toThrow("timestamp");
});
