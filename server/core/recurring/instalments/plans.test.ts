import { expect, test, vi } from "vitest";
import { toAReq } from "../../../connectors/three-ds/areq.ts";
import { DAY_MS } from "../../../platform/clock.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";
import {
  advanceTo,
  buyByInstalments,
  chargedFor,
  IN_THIRDS,
  runScheduler,
  setOnUsBalance,
  takeFirstOffer,
  waitsOn,
} from "../../../testing/schedules.ts";
import { UPDATED, updaterOf } from "../../../testing/updater.ts";

const gateway = useGateway();
const { reaches, nextTry } = waitsOn(gateway);
const shopWith = (scheme = {}, options = {}) =>
  gateway.shop({ ...options, terminal: { instalments: [{ ...IN_THIRDS.instalments[0], ...scheme }] } });
const amounts = ({ portions }) => portions.map(({ amount }) => amount);
const atIssuer = async (shop, id) =>
  (await gateway.book(`?rrn=${(await shop.api(`GET /payments/${id}`)).transactions.at(-1).rrn}`)).transactions[0];

async function pageOf(shop, fields) {
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 300_00, instalments: "optional", ...fields });
  const page = openPage(checkoutUrl);
  return { page, offers: (await page.boot()).view.instalments.offers, get: () => shop.api(`GET /payments/${id}`) };
}

test("each portion is charged on its date as an instalment, and the merchant is paid as they come", async () => {
  const shop = await shopWith(
    { percent: "12", merchantFee: { percent: "5" } },
    { tariff: { percent: "2", paidBy: "payer" } },
  );
  const [offer] = (await shop.api("GET /instalment-offers?amount=100000")).data;
  const plan = await buyByInstalments(shop, { amount: 1000_00, reference: "sofa", metadata: { cart: "7" } });
  expect([offer, plan]).toMatchObject([
    { total: 1009_96, merchantFee: 50_00 },
    { status: "active", portions: offer.portions, amountPaid: 336_66, amountOutstanding: 673_30 },
  ]);
  const repeat = await shop.api("POST /payments", { amount: 1000_00, reference: "sofa", instalments: "optional" });
  expect(repeat).toMatchObject({
    http: 200,
    status: "succeeded",
    amount: 1000_00,
    amountCaptured: 336_66,
    payerFee: 0,
  });
  expect((await shop.balance()).amount).toBe(336_66 - 6_73 - 16_83);

  advanceTo(gateway, new Date(Date.parse(plan.nextChargeAt) - 60_000));
  await runScheduler(gateway);
  expect(await plan.get()).toMatchObject({
    amountPaid: 336_66,
    portions: [{}, { status: "due" }, { status: "waiting" }],
  });
  await nextTry(plan, { amountPaid: 673_32 });
  await nextTry(plan, { status: "completed", amountPaid: 1009_96, nextChargeAt: null });
  const payments = await plan.payments();
  expect(payments).toMatchObject([
    {},
    { chargeKind: "instalment", metadata: { cart: "7" } },
    { instalmentPlanId: plan.id },
  ]);
  const [first, second] = [await atIssuer(shop, payments[0].id), await atIssuer(shop, payments[1].id)];
  expect([first, second]).toMatchObject([{ series: "FI" }, { series: "I", firstTransactionId: first.transactionId }]);
  expect((await shop.balance()).amount).toBe(1009_96 - 3 * 6_73 - 50_00);
  expect(await plan.events()).toEqual(["created", "paid", "paid", "completed"]);
  await expect.poll(() => shop.api(`GET /mandates/${plan.mandateId}`)).toMatchObject({ status: "cancelled" });
});

test("a deferred plan only checks the card, through a challenge", async () => {
  const shop = await shopWith({ deferredMonths: 2 });
  const { page, offers, get } = await pageOf(shop, { instalments: "required" });
  const authenticate = vi.spyOn(gateway.deps.directoryServers[0], "authenticate");
  await page.enter(CARDS.challenge, { offer: offers[0].seal });
  expect((await page.runMethod()).view.instalments.taken).toEqual(offers[0]);
  expect(toAReq(authenticate.mock.calls[0][0], { requestorId: "id", requestorName: "name" })).toMatchObject({
    threeDSRequestorAuthenticationInd: "03",
    purchaseInstalData: "3",
    recurringExpiry: offers[0].portions[2].date.replaceAll("-", ""),
  });
  await page.answerChallenge("123456");
  expect(await page.poll()).toMatchObject({
    name: "paid",
    view: { amount: "300.00", instalments: { taken: { dueNow: null } } },
  });
  const payment = await get();
  expect(payment).toMatchObject({ status: "succeeded", amount: 300_00, amountCaptured: 0 });
  const path = `/instalment-plans/${payment.instalmentPlanId}`;
  await nextTry({ get: () => shop.api(`GET ${path}`) }, { amountPaid: 100_00 });
  expect(await shop.api(`POST ${path}/cancel`)).toMatchObject({
    status: "closed",
    total: 100_00,
    amountWaived: 200_00,
  });
});

test.each([CARDS.noFunds, "9999999999999995"])(
  "after a first portion on %s is declined, the order can be paid in full",
  async (card) => {
    const shop = await shopWith();
    const { page, offers, get } = await pageOf(shop);
    expect(await page.enter(card, { offer: offers[0].seal })).toMatchObject({
      name: "card",
      failure: expect.any(String),
    });
    await page.enter(CARDS.visa);
    expect(await get()).toMatchObject({ amountCaptured: 300_00, instalmentPlanId: null, mandateId: null });
    expect((await shop.api("GET /instalment-plans")).data).toEqual([]);
  },
);

test("a first portion that was declined cannot be resubmitted as the price", async () => {
  const shop = await gateway.shop({ terminal: { ...IN_THIRDS, resubmissionDays: 14 } });
  await setOnUsBalance(gateway, 0);
  const { id } = await (await takeFirstOffer(shop, {}, CARDS.onUs)).get();
  await shop.api(`POST /payments/${id}/cancel`);
  await setOnUsBalance(gateway, 300_00);
  expect(await shop.api(`POST /payments/${id}/charges`, { kind: "resubmission", amount: 300_00 })).toMatchObject({
    code: "charge_not_allowed",
    detail: expect.stringContaining("instalment plan"),
  });
});

test("a payer is never given another schedule than they saw, nor let off a required one", async () => {
  const shop = await shopWith();
  const { page, offers, get } = await pageOf(shop, { instalments: "required" });
  await shop.configure({ terminal: { instalments: [{ code: "thirds", tenors: [3], percent: "30" }] } });
  for (const offer of [offers[0].seal, undefined])
    expect(await page.enter(CARDS.visa, { offer })).toMatchObject({ status: 422, offerChanged: true });
  expect((await page.choose("sbp")).invoice).toEqual({ failure: "merchant-unavailable" });
  expect(await get()).toMatchObject({ status: "pending", transactions: [] });
});

test("no offer has a portion that the terminal would decline", async () => {
  const terminal = { instalments: [{ code: "a", tenors: [2, 3, 4] }], limits: { minAmount: "100", maxAmount: "149" } };
  const shop = await gateway.shop({ terminal });
  expect((await shop.api("GET /instalment-offers?amount=30000")).data).toMatchObject([{ tenor: 3 }]);
});

test("a portion that a refund has made smaller than the terminal's least amount is still collected", async () => {
  const plan = await buyByInstalments(await gateway.shop({ terminal: { ...IN_THIRDS, limits: { minAmount: "100" } } }));
  expect(amounts(await plan.do("refunds", { amount: 180_00 }))).toEqual([100_00, 10_00, 10_00]);
  await nextTry(plan, { status: "active", amountPaid: 110_00 });
  expect(await plan.do("repayments", {})).toMatchObject({ status: "completed" });
});

test("a payment that cannot have instalments says why", async () => {
  const [shop, plain] = [await shopWith({ minAmount: "100" }), await gateway.shop()];
  for (const [asked, fields, code, detail = /^/] of [
    [plain, {}, "not_enabled", /no instalment schemes/],
    [shop, { amount: 99_99, instalments: "required" }, "no_instalment_offer"],
    [shop, { capture: "manual" }, "invalid_request", /cannot go with a hold/],
    [shop, { instalmentSchemes: ["other"] }, "invalid_request", /names other/],
  ]) {
    const answer = await asked.api("POST /payments", { amount: 300_00, instalments: "optional", ...fields });
    expect([answer.code, answer.detail ?? ""]).toEqual([code, expect.stringMatching(detail)]);
  }
});

test("a declined portion is retried, then asked for on later dates, and a default ends with a repayment", async () => {
  const shop = await shopWith({ retryDays: [2] });
  await setOnUsBalance(gateway, 100_00);
  const plan = await buyByInstalments(shop, {}, CARDS.onUs);
  const dateOfTry = async () => (await plan.get()).nextChargeAt.slice(0, 10);
  await nextTry(plan, { status: "overdue", declineCode: "51", amountOverdue: 100_00 });
  expect(Date.parse(await dateOfTry()) - Date.parse(plan.portions[1].date)).toBe(2 * DAY_MS);
  await nextTry(plan, { nextChargeAt: expect.stringContaining(plan.portions[2].date) });
  await nextTry(plan, { status: "defaulted", amountOverdue: 200_00, nextChargeAt: null });
  const failed = (await plan.payments()).at(-1);
  expect(await shop.api(`POST /payments/${failed.id}/charges`, { kind: "resubmission", amount: 1 })).toMatchObject({
    detail: expect.stringContaining("only its instalment plan"),
  });
  expect(await plan.do("repayments")).toMatchObject({ http: 402, decline: { code: "51" } });
  await setOnUsBalance(gateway, 200_00);
  expect(await plan.do("repayments", { amount: 100_00 })).toMatchObject({
    status: "active",
    amountOutstanding: 100_00,
  });
  await reaches(plan, { status: "completed", amountPaid: 300_00 });
  expect(await plan.events()).toEqual(["created", "overdue", "overdue", "defaulted", "paid", "paid", "completed"]);
});

test("an early repayment shrinks the plan once for each key, and a full one ends it", async () => {
  const shop = await shopWith({ tenors: [6], merchantFee: { fixed: "10" } });
  const plan = await buyByInstalments(shop, { amount: 600_00 });
  expect((await plan.do("repayments", { amount: 99_99 })).detail).toBe(
    "amount must be 50000, which ends the plan, or from 10000 to 49999",
  );
  const repay = () => plan.do("repayments", { amount: 200_00, keep: "portion" }, { "idempotency-key": "once" });
  await repay();
  // As if the node had died before it stored its answer.
  await gateway.sql`update idempotency_keys set sealed_answer = null, running_until = 'epoch' where party_id = ${shop.partyId}`;
  expect(amounts(await repay())).toEqual([100_00, 200_00, 100_00, 100_00, 100_00]);
  expect(await plan.do("repayments")).toMatchObject({ http: 201, status: "completed", amountPaid: 600_00 });
  expect(await plan.do("repayments")).toMatchObject({ code: "plan_ended" });
  expect([await chargedFor(gateway, shop, await plan.payments()), (await shop.balance()).amount]).toEqual([
    600_00, 578_00,
  ]);
});

test("a refund comes off what is owed first, and only the rest goes back to the card", async () => {
  const shop = await shopWith();
  const plan = await buyByInstalments(shop);
  expect(amounts(await plan.do("refunds", { amount: 50_00 }))).toEqual([100_00, 75_00, 75_00]);
  await nextTry(plan, { amountPaid: 175_00 });
  expect(await plan.do("refunds", { amount: 250_01 })).toMatchObject({
    code: "exceeds_remaining",
    detail: "25000 (250.00 RUB) is left to refund",
  });
  expect(await plan.do("refunds", { amount: 160_00 })).toMatchObject({
    ...{ http: 201, status: "closed", amountWaived: 125_00, amountReturned: 85_00, nextChargeAt: null },
    refunds: [{}, { status: "succeeded", amountWaived: 75_00, amountReturned: 85_00 }],
  });
  expect(await plan.payments()).toMatchObject([{ amountRefunded: 10_00 }, { amountRefunded: 75_00 }]);
  expect(await plan.do("refunds")).toMatchObject({ amountReturned: 175_00 });
});

test("a refund that the issuer declines still closes the plan, and says what is left to ask for", async () => {
  const plan = await buyByInstalments(await shopWith(), {}, CARDS.noRefunds);
  expect(await plan.do("refunds")).toMatchObject({
    code: "declined",
    detail:
      "20000 (200.00 RUB) was taken off the plan and 0 (0.00 RUB) went back to the card. " +
      "Ask for a new refund of the other 10000 (100.00 RUB)",
  });
  expect(await plan.get()).toMatchObject({ status: "closed", amountReturned: 0, refunds: [{ status: "failed" }] });
});

test.each(["refunds", "cancel"])("all of the first payment, given back by %s, closes the plan", async (action) => {
  const shop = await shopWith();
  const plan = await buyByInstalments(shop);
  await shop.api(`POST /payments/${plan.paymentId}/${action}`, { amount: 40_00 });
  await reaches(plan, { status: "active", amountReturned: 40_00, amountOutstanding: 200_00 });
  await shop.api(`POST /payments/${plan.paymentId}/${action}`);
  await reaches(plan, { status: "closed", amountReturned: 100_00, amountOutstanding: 0 });
});

test("a chargeback leaves the plan, and a refund of the rest of that first payment closes it", async () => {
  const shop = await shopWith();
  const plan = await buyByInstalments(shop);
  await backOfficeOf(gateway).dispute(shop, await shop.api(`GET /payments/${plan.paymentId}`), { amount: 40_00 });
  await nextTry(plan, { status: "active", amountPaid: 200_00 });
  expect(await shop.api(`POST /payments/${plan.paymentId}/refunds`)).toMatchObject({ amount: 60_00 });
  await reaches(plan, { status: "closed", amountReturned: 60_00, amountOutstanding: 0 });
});

test("a plan goes on with a reissued card, and stops with a closed one", async () => {
  const shop = await updaterOf(gateway).shop({ terminal: IN_THIRDS });
  const [reissued, closed] = [await buyByInstalments(shop, {}, UPDATED.A), await buyByInstalments(shop, {}, UPDATED.C)];
  await shop.ask([reissued, closed].map(({ mandateId }) => ({ token: mandateId })));
  await nextTry(reissued, { status: "active", amountPaid: 200_00 });
  await reaches(closed, { status: "stopped" });
  expect(await closed.payments()).toHaveLength(1);
  expect(await reissued.do("refunds")).toMatchObject({ status: "closed", amountReturned: 200_00 });
});

test.each(["issuer", "merchant"])("a mandate that the %s ends stops the plan, until it has another", async (who) => {
  const shop = await shopWith();
  const plan = await buyByInstalments(shop, {}, CARDS.stolenLater);
  expect(await shop.api(`POST /mandates/${plan.mandateId}/charges`, { amount: 1 })).toMatchObject({
    code: "charge_not_allowed",
  });
  if (who === "merchant") await shop.api(`POST /mandates/${plan.mandateId}/cancel`);
  else advanceTo(gateway, plan.nextChargeAt);
  await reaches(plan, { status: "stopped", amountOutstanding: 200_00, nextChargeAt: null });
  expect(await plan.do("repayments")).toMatchObject({ code: "mandate_ended" });
  advanceTo(gateway, plan.nextChargeAt);
  const mandateOf = async (mandate) => ({ mandateId: (await shop.paid({ amount: 0, mandate })).mandateId });
  expect((await plan.do("mandate", await mandateOf("recurring"))).detail).toBe(
    "mandateId must be an instalment mandate",
  );
  await plan.do("mandate", await mandateOf("instalment"));
  await nextTry(plan, { status: "active", amountPaid: 200_00 });
  expect(await plan.events()).toEqual(["created", "stopped", "changed", "paid"]);
  await plan.do("cancel");
});
