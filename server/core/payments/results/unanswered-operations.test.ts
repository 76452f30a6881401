import { afterEach, expect, test } from "vitest";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { FISCAL, RECEIPT } from "../../../testing/api.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "700" });
const atIssuer = async ({ transactions }) => (await gateway.book(`?rrn=${transactions[0].rrn}`)).transactions[0];
const states = async (payment) => (await payment.get()).transactions.map(({ kind, state }) => `${kind} ${state}`);

async function mendTheLink() {
  await gateway.issuerFaults({});
  await expect.poll(() => gateway.deps.acquirers[0].isUp()).toBe(true);
  gateway.clock.advance(MINUTE_MS);
}
afterEach(mendTheLink);

test.each([{ mute: ["022"] }, { lose: ["022"] }, { offline: true }])(
  "a capture under %o is processing, and counts once, when the issuer confirms it",
  async (faults) => {
    const shop = await gateway.shop({ terminal: FISCAL });
    const payment = await shop.held({ receipt: RECEIPT });
    const receipts = async () => (await shop.api(`GET /fiscal-receipts?paymentId=${payment.id}`)).data;
    await gateway.issuerFaults(faults);
    const receipt = { lines: [{ ...RECEIPT.lines[0], price: 60_00 }] };
    expect(await payment.do("capture", { amount: 60_00, receipt })).toMatchObject({
      http: 202,
      status: "processing",
      amountCaptured: 0,
      amountRefundable: 0,
    });
    expect([
      await states(payment),
      (await shop.balance()).amount,
      await receipts(),
      await gateway.brokenRules(),
    ]).toEqual([["preauthorisation approved", "capture pending"], 0, [], []]);
    for (const action of ["capture", "cancel", "increment"])
      expect(await payment.do(action, { amount: 1_00 })).toMatchObject({ code: "payment_busy" });
    expect(await payment.do("refunds", { amount: 1_00 })).toMatchObject({ code: "not_captured" });
    expect(await shop.api("POST /payouts", { amount: 1_00 })).toMatchObject({ code: "insufficient_funds" });
    expect(await openPage(payment.checkoutUrl).poll()).toMatchObject({ name: "paid" });
    expect(await shop.eventTypes(payment.id)).toEqual(["payment.authorised"]);

    await gateway.restart(() => gateway.issuerFaults({}));
    await expect.poll(payment.get).toMatchObject({ status: "succeeded", amountCaptured: 60_00, amountCapturable: 0 });
    expect([await atIssuer(payment), await shop.balance(), await receipts()]).toMatchObject([
      { held: 0, charged: 60_00 },
      { amount: 58_80 },
      [{ amount: 60_00 }],
    ]);
    expect((await shop.eventTypes(payment.id)).slice(0, 2)).toEqual(["payment.authorised", "payment.succeeded"]);
  },
);

test("the cancellation of a refund gives the merchant nothing until the issuer confirms it", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  const refund = await payment.do("refunds", { amount: 70_00 });
  await gateway.issuerFaults({ lose: ["042"] });
  expect(await payment.do(`refunds/${refund.id}/cancel`)).toMatchObject({ http: 202, status: "succeeded" });
  expect(await payment.do(`refunds/${refund.id}/cancel`)).toMatchObject({ code: "refund_not_cancellable" });
  expect(await shop.balance()).toMatchObject({ amount: 28_00 });
  await mendTheLink();
  await expect.poll(payment.get).toMatchObject({ amountRefunded: 0, refunds: [{ status: "cancelled" }] });
  expect([await atIssuer(payment), await shop.balance()]).toMatchObject([{ charged: 100_00 }, { amount: 98_00 }]);
});

test("advices on one hold reach the issuer in the order they were made", async () => {
  const payment = await (await gateway.shop()).held();
  await gateway.issuerFaults({ lose: ["042"] });
  await payment.do("cancel", { amount: 30_00 });
  await payment.do("capture", { amount: 50_00 });
  expect(await atIssuer(payment)).toMatchObject({ held: 100_00, charged: 0 });
  await mendTheLink();
  await expect
    .poll(() => states(payment))
    .toEqual(["preauthorisation approved", "reversal approved", "capture approved"]);
  expect(await atIssuer(payment)).toMatchObject({ held: 0, charged: 50_00 });
});

test("an unanswered refund keeps its reserve until its reversal is acknowledged", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  await gateway.issuerFaults({ mute: ["020"], lose: ["042"] });
  expect(await payment.do("refunds", { amount: 70_00 })).toMatchObject({ http: 201, status: "pending" });
  expect(await payment.do("refunds", { amount: 70_00 })).toMatchObject({ code: "exceeds_remaining" });
  expect(await shop.balance()).toMatchObject({ amount: 28_00, refundsInFlight: 70_00 });
  expect([await atIssuer(payment), await gateway.brokenRules()]).toMatchObject([{ charged: 30_00 }, []]);
  await mendTheLink();
  await expect.poll(payment.get).toMatchObject({ amountRefundable: 100_00, refunds: [{ status: "failed" }] });
  expect([await atIssuer(payment), await shop.balance()]).toMatchObject([
    { charged: 100_00 },
    { amount: 98_00, refundsInFlight: 0 },
  ]);
  expect(await shop.eventTypes(payment.id)).toEqual(["payment.succeeded", "refund.failed"]);
});

test("a refund that is declined, or that cannot be sent, ends at once and reserves nothing", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid({}, CARDS.noRefunds);
  expect(await payment.do("refunds")).toMatchObject({ http: 402, decline: { code: "57" } });
  await gateway.issuerFaults({ offline: true });
  await expect.poll(() => gateway.deps.acquirers[0].isUp()).toBe(false);
  expect(await payment.do("refunds")).toMatchObject({ http: 402, decline: { code: "91" } });
  expect(await shop.balance()).toMatchObject({ amount: 98_00, refundsInFlight: 0 });
});

test("while an increment is unknown the hold is busy, and its reversal leaves the first hold standing", async () => {
  const payment = await (await gateway.shop()).held({}, CARDS.silentLater);
  await gateway.issuerFaults({ lose: ["042"] });
  expect(await payment.do("increment", { amount: 50_00 })).toMatchObject({ http: 202, amountCapturable: 100_00 });
  expect(await payment.do("capture", {}, { "idempotency-key": "k" })).toMatchObject({ code: "payment_busy" });
  await mendTheLink();
  await expect.poll(() => states(payment)).toContain("increment reversed");
  expect(await atIssuer(payment)).toMatchObject({ held: 100_00 });
  expect(await payment.do("capture", {}, { "idempotency-key": "k" })).toMatchObject({ amountCaptured: 100_00 });
});

test("an unanswered hold is reversed", async () => {
  const payment = await (await gateway.shop()).held({}, CARDS.silentIssuer);
  await expect.poll(payment.get).toMatchObject({ status: "pending", decline: { reason: "no-answer" } });
  expect(await atIssuer(payment)).toMatchObject({ held: 0 });
});
