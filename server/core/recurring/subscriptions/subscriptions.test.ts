import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { advanceTo, chargedFor, runScheduler, setOnUsBalance, subscribe, waitsOn } from "../../../testing/schedules.ts";
import { dateAfter } from "./index.ts";

const gateway = useGateway();
const { reaches, nextTry, inDays } = waitsOn(gateway);

test.each([
  { interval: "month", startDate: "2027-01-31", dates: ["2027-01-31", "2027-02-28", "2027-03-31"] },
  { interval: "year", intervalCount: 2, startDate: "2028-02-29", dates: ["2028-02-29", "2030-02-28", "2032-02-29"] },
  { interval: "week", startDate: "2027-12-27", endDate: "2028-01-03", dates: ["2027-12-27", "2028-01-03", undefined] },
  {
    interval: "day",
    intervalCount: 10,
    startDate: "2027-01-01",
    maxCharges: 2,
    dates: ["2027-01-01", "2027-01-11", undefined],
  },
])("a calendar by the $interval from $startDate", ({ dates, ...calendar }) => {
  expect([0, 1, 2].map((paid) => dateAfter({ intervalCount: 1, ...calendar }, paid))).toEqual(dates);
});

test("each date is charged once, at the amount of the time, and dates that were missed are caught up", async () => {
  const shop = await gateway.shop();
  const subscription = await subscribe(shop, { startDate: inDays(0), interval: "week", maxCharges: 4 });
  await reaches(subscription, { paidCharges: 1, nextDate: inDays(7), nextChargeAt: `${inDays(7)}T07:00:00.000Z` });
  await subscription.do("", { amount: 60_00 });
  gateway.clock.advance(60 * DAY_MS);
  await reaches(subscription, { status: "completed", paidCharges: 4, amountPaid: 230_00, nextDate: null });
  const payments = await subscription.payments();
  expect(payments[3]).toMatchObject({
    chargeKind: "recurring",
    subscriptionId: subscription.id,
    instalmentPlanId: null,
  });
  expect(await chargedFor(gateway, shop, payments)).toBe(230_00);
  expect(await subscription.events()).toEqual(["created", "paid", "changed", "paid", "paid", "paid", "completed"]);
  expect(await subscription.do("", { amount: 1 })).toMatchObject({ code: "subscription_ended" });
});

test("a soft decline is retried without moving the calendar, and the last one stops the subscription", async () => {
  const shop = await gateway.shop({ terminal: { resubmissionDays: 14 } });
  await setOnUsBalance(gateway, 0);
  const subscription = await subscribe(shop, { startDate: inDays(1), interval: "week", retryDays: [3] }, CARDS.onUs);
  const [retry, next] = [inDays(4), inDays(8)];
  await nextTry(subscription, { status: "overdue", declineCode: "51", nextChargeAt: expect.stringContaining(retry) });
  await setOnUsBalance(gateway, 50_00);
  const [failed] = await subscription.payments();
  expect(await shop.api(`POST /payments/${failed.id}/charges`, { kind: "resubmission", amount: 50_00 })).toMatchObject({
    code: "charge_not_allowed",
  });
  await nextTry(subscription, { status: "active", paidCharges: 1, declineCode: null, nextDate: next });
  await nextTry(subscription, { status: "overdue" });
  await nextTry(subscription, { status: "stopped", endReason: "declined", amountPaid: 50_00 });
  expect(await subscription.events()).toEqual(["created", "overdue", "paid", "overdue", "stopped"]);
});

test.each(["issuer", "merchant"])(
  "a mandate that the %s ends stops its subscription, and the merchant is told",
  async (who) => {
    const shop = await gateway.shop();
    const subscription = await subscribe(shop, { startDate: inDays(9) }, CARDS.stolenLater);
    const path = `/mandates/${subscription.mandateId}`;
    await shop.api(
      `POST ${path}/${who === "merchant" ? "cancel" : "charges"}`,
      who === "merchant" ? {} : { amount: 1 },
    );
    await reaches(subscription, { status: "stopped", endReason: "mandate-ended", nextChargeAt: null });
    expect(await subscription.events()).toEqual(["created", "stopped"]);
    const another = { amount: 1, interval: "day", startDate: inDays(1) };
    expect(await shop.api(`POST ${path}/subscriptions`, another)).toMatchObject({ code: "mandate_ended" });
  },
);

test("a reference subscribes once, and a bad calendar is refused by name", async () => {
  const shop = await gateway.shop();
  const { mandateId } = await shop.paid({ mandate: "recurring" });
  const sound = { amount: 1, interval: "year", startDate: "2999-01-01" };
  const create = (fields) => shop.api(`POST /mandates/${mandateId}/subscriptions`, { ...sound, ...fields });
  const copies = await Promise.all([1, 2, 3].map(() => create({ reference: "gym" })));
  expect([copies.map(({ http }) => http).sort(), new Set(copies.map(({ id }) => id)).size]).toEqual([
    [200, 200, 201],
    1,
  ]);
  for (const [fields, detail] of [
    [{ reference: "gym", interval: "day" }, "The earlier subscription has another interval"],
    [{ startDate: inDays(-1) }, `startDate must be ${inDays(0)} or later`],
    [{ startDate: "2999-02-30" }, "startDate must be a date such as 2027-01-31"],
    [{ endDate: "2998-01-01" }, "endDate must not be before startDate"],
    [{ currency: "USD" }, "currency must be RUB, the merchant's currency"],
  ])
    expect((await create(fields)).detail).toBe(detail);
});

test("the payer's link comes with their receipt, and cancels only on a POST", async () => {
  const shop = await gateway.shop({ terminal: { emailReceipts: true } });
  const fields = { startDate: inDays(0), intervalCount: 3, description: "<b>Gym</b>" };
  const subscription = await subscribe(shop, fields, CARDS.visa, { email: "anna@example.com" });
  await reaches(subscription, { paidCharges: 1 });
  const { payerUrl } = subscription;
  expect((await shop.api("GET /events?type=receipt")).data[0].data.text).toContain(payerUrl);
  const page = await (await fetch(`${payerUrl}?lang=ru`)).text();
  expect(page).toMatch(/&lt;b&gt;Gym.*50,00\s₽ раз в 3 месяца.*1111/s);
  await fetch(payerUrl, { method: "HEAD" });
  expect((await fetch(`${payerUrl.slice(0, -4)}AAAA`, { method: "POST" })).status).toBe(404);
  expect(await subscription.get()).toMatchObject({ status: "active" });
  expect(await (await fetch(`${payerUrl}?lang=en`, { method: "POST" })).text()).toContain("is cancelled");
  expect(await subscription.do("cancel")).toMatchObject({ status: "cancelled", endReason: "payer" });
  gateway.clock.advance(100 * DAY_MS);
  await runScheduler(gateway);
  expect([await subscription.events(), (await subscription.payments()).length]).toEqual([
    ["created", "paid", "cancelled"],
    1,
  ]);
});

test("a charge that falls outside the terminal's hours waits for them, and is not declined", async () => {
  const shop = await gateway.shop();
  const { mandateId } = await shop.paid({ amount: 0, mandate: "recurring" });
  await shop.configure({ terminal: { workingHours: { from: "09:00", to: "18:00" } } });
  const [today, tomorrow] = [inDays(1), inDays(2)];
  advanceTo(gateway, `${today}T20:00+03:00`);
  const fields = { amount: 50_00, interval: "year", startDate: today, retryDays: [] };
  const { id } = await shop.api(`POST /mandates/${mandateId}/subscriptions`, fields);
  await runScheduler(gateway);
  advanceTo(gateway, `${tomorrow}T09:00+03:00`);
  await reaches({ get: () => shop.api(`GET /subscriptions/${id}`) }, { status: "active", paidCharges: 1 });
  expect((await shop.api(`GET /payments?subscriptionId=${id}`)).data).toMatchObject([{ status: "succeeded" }]);
});
