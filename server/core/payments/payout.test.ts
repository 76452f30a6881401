import { afterEach, expect, onTestFinished, test } from "vitest";
import { sluice } from "../../../e2e/support/sluice-process.ts";
import { apiOf } from "../../testing/api.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1500" });
afterEach(() => gateway.issuerFaults({}));

const credited = async () => (await gateway.book()).totals.RUB.credited ?? 0;

/** A merchant with 98.00 available. */
async function funded(options) {
  const shop = await gateway.shop(options);
  await shop.paid();
  async function payout(fields) {
    const created = await shop.api("POST /payouts", { amount: 30_00, ...fields });
    const status = async () => (await shop.api(`GET /payouts/${created.id}`)).status;
    return { ...created, page: openPage(created.url), statusNow: status };
  }
  async function funds() {
    const { amount, payoutsInFlight } = await shop.balance();
    return [amount, payoutsInFlight];
  }
  return { ...shop, payout, funds };
}

test("concurrent payouts on two nodes never overdraw", async () => {
  const shop = await funded();
  const node = await gateway.startNode();
  onTestFinished(node.close);
  const apis = [shop.api, apiOf(node, shop.secretKey).api];
  const answers = await Promise.all(
    Array.from({ length: 30 }, (_, index) => apis[index % 2]("POST /payouts", { amount: 10_00 })),
  );
  expect(answers.map(({ code }) => code ?? "created").sort()).toEqual([
    ...Array(9).fill("created"),
    ...Array(21).fill("insufficient_funds"),
  ]);
  expect([await shop.funds(), (await shop.api("GET /payouts")).data.length]).toEqual([[8_00, 90_00], 9]);
});

test("a reference reserves once, and is still answered when nothing is left", async () => {
  const shop = await funded();
  const answers = await Promise.all([1, 2, 3, 4].map(() => shop.payout({ amount: 98_00, reference: "all" })));
  expect(answers.map(({ http }) => http).sort()).toEqual([200, 200, 200, 201]);
  expect(await shop.funds()).toEqual([0, 98_00]);
  expect(await shop.payout({ amount: 1, reference: "all" })).toMatchObject({ code: "reference_in_use" });
});

test("a double submit credits one card once", async () => {
  const shop = await funded();
  const before = await credited();
  const { page, statusNow } = await shop.payout();
  await Promise.all([CARDS.visa, CARDS.visa, CARDS.mir, CARDS.mastercard].map((card) => page.newTab().receive(card)));
  expect(await page.receive(CARDS.visa)).toMatchObject({ name: "paid" });
  expect([await statusNow(), (await credited()) - before, await shop.funds()]).toEqual([
    "succeeded",
    30_00,
    [68_00, 0],
  ]);
  expect((await shop.api("GET /events?type=payout.succeeded")).data).toHaveLength(1);
});

test("a tariff rule for payouts is reserved with the amount, and earned only on success", async () => {
  const shop = await funded({ tariff: { percent: "2.00", rules: [{ source: "payout", fixed: "5.00" }] } });
  expect(await shop.payout({ amount: 93_01 })).toMatchObject({ code: "insufficient_funds" });
  const [good, bad] = [await shop.payout(), await shop.payout()];
  expect([good.fee, await shop.funds()]).toEqual([5_00, [28_00, 70_00]]);
  await good.page.receive(CARDS.visa);
  await bad.page.receive(CARDS.noFunds);
  expect(await shop.funds()).toEqual([63_00, 0]);
});

test.each([
  { status: "failed", end: ({ page }) => page.receive(CARDS.noFunds) },
  { status: "cancelled", end: ({ page }) => page.cancel() },
  { status: "cancelled", end: ({ id }, shop) => shop.api(`POST /payouts/${id}/cancel`) },
  { status: "expired", end: () => gateway.clock.advance(901_000) },
])("a payout that is $status gives its reserve back, and takes no card afterwards", async ({ status, end }) => {
  const shop = await funded();
  const before = await credited();
  const payout = await shop.payout();
  await end(payout, shop);
  expect(await payout.page.receive(CARDS.visa)).toMatchObject({ name: status });
  expect([await payout.statusNow(), await shop.funds(), await credited()]).toEqual([status, [98_00, 0], before]);
});

test("a mistyped number or a decline of our own leaves it open for another card", async () => {
  const shop = await funded();
  const { page, statusNow } = await shop.payout();
  expect(await page.receive("4111111111111112")).toMatchObject({ status: 422, invalid: ["number"] });
  await shop.configure({ terminal: { state: "suspended" } });
  expect(await page.receive(CARDS.visa)).toMatchObject({ name: "card", failure: "merchant-unavailable" });
  expect(await shop.payout()).toMatchObject({ code: "not_enabled" });
  expect([await statusNow(), await shop.funds()]).toEqual(["pending", [68_00, 30_00]]);
  await shop.configure();
  expect(await page.receive(CARDS.mir)).toMatchObject({ name: "paid" });
});

test("while the issuer is silent the reserve is kept, until the reversal is acknowledged", async () => {
  const shop = await funded();
  const before = await credited();
  const { id, page, statusNow } = await shop.payout();
  await gateway.issuerFaults({ lose: ["042"] });
  expect(await page.receive(CARDS.silentIssuer)).toMatchObject({ name: "processing", reversing: true });
  gateway.clock.advance(901_000);
  expect(await shop.api(`POST /payouts/${id}/cancel`)).toMatchObject({ code: "not_pending" });
  expect(await page.receive(CARDS.visa)).toMatchObject({ name: "processing" });
  expect([await statusNow(), await shop.funds(), (await credited()) - before]).toEqual([
    "processing",
    [68_00, 30_00],
    30_00,
  ]);
  await gateway.issuerFaults({});
  gateway.clock.advance(120_000);
  await expect.poll(statusNow).toBe("failed");
  expect([await shop.funds(), await credited()]).toEqual([[98_00, 0], before]);
});

test("a payout cannot be paid, nor a payment paid out", async () => {
  const shop = await funded();
  const payout = await shop.payout();
  await payout.page.enter(CARDS.visa);
  await payout.page.choose("sbp");
  const payment = await shop.api("POST /payments", { amount: 1_00 });
  await openPage(payment.checkoutUrl).receive(CARDS.visa);
  expect([await payout.statusNow(), await shop.api(`GET /payments/${payment.id}`)]).toMatchObject([
    "pending",
    { status: "pending", transactions: [] },
  ]);
  expect(await shop.api(`POST /payments/${payout.id.replace("po_", "pay_")}/refunds`)).toMatchObject({ http: 404 });
});

test("a terminal that takes no cards still pays out to one", async () => {
  const shop = await funded();
  await shop.configure({ terminal: { sources: ["sbp"] } });
  const { page } = await shop.payout();
  expect((await page.boot()).sources).toMatchObject([{ name: "card" }]);
  expect(await page.receive(CARDS.visa)).toMatchObject({ name: "paid" });
});

test("sluice audit finds nothing wrong after all that", async () => {
  expect(await sluice(["audit"], { env: gateway.environment })).toMatchObject({ code: 0 });
});
