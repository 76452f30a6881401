import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import {
  advanceTo,
  buyByInstalments,
  chargedFor,
  IN_THIRDS,
  runScheduler,
  subscribe,
  takeFirstOffer,
  waitsOn,
} from "../../../testing/schedules.ts";
import { terminalOf } from "../../merchants/parties/index.ts";
import { PLANS, refundPlan } from "../instalments/index.ts";
import { SUBSCRIPTIONS } from "../subscriptions/index.ts";
import { chargeSchedule, withSchedule } from "./index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "2000" });
const { reaches, inDays } = waitsOn(gateway);
const shopOf = () => gateway.shop({ terminal: IN_THIRDS });
const kindOf = ({ id }) => (id.startsWith("ipl") ? PLANS : SUBSCRIPTIONS);
const keyOf = ({ partyId }, { id }) => ({ partyId, id: readPublicId(id.slice(0, 3), id) });

/** A scheduler that has decided on the next charge and stalls. The function that it gives goes on to make it. */
async function stalledCharge(shop, series) {
  const kind = kindOf(series);
  const standing = await withSchedule(gateway.deps, kind, keyOf(shop, series), async (read) => read);
  return () => chargeSchedule(gateway.deps, kind.table, standing, kind.due(standing.row));
}

test.each([
  ["a refund of the plan", (_, plan) => plan.do("refunds", { amount: 1_00 })],
  ["a refund of its payment", (shop, plan) => shop.api(`POST /payments/${plan.paymentId}/refunds`)],
  ["a repayment", (_, plan) => plan.do("repayments")],
  ["a cancellation", (_, plan) => plan.do("cancel")],
  ["the end of the mandate", (shop, plan) => shop.api(`POST /mandates/${plan.mandateId}/cancel`)],
  ["another node's charge", async (shop, plan) => (await stalledCharge(shop, plan))()],
])("a charge that was decided before %s is not made", async (_, overtake) => {
  const shop = await shopOf();
  const plan = await buyByInstalments(shop);
  const goOn = await stalledCharge(shop, plan);
  await overtake(shop, plan);
  const before = (await plan.payments()).length;
  expect([await goOn(), (await plan.payments()).length]).toEqual([undefined, before]);
  await plan.do("cancel");
});

test("on two nodes, whatever races the due charges, each card pays exactly what its series says", async () => {
  const other = await gateway.startNode();
  onTestFinished(other.close);
  const shop = await shopOf();
  const untilTaken = async (act) => {
    while ((await act()).code === "payment_busy") await sleep(10);
  };
  const actions = ["refunds", "repayments", "cancel", undefined].flatMap((action) =>
    [0, 25].map((ms) => ({ action, ms })),
  );
  const plans = await Promise.all(actions.map(() => buyByInstalments(shop)));
  const subscriptions = await Promise.all(
    [0, 1, 2].map(() => subscribe(shop, { startDate: inDays(2), maxCharges: 1 })),
  );
  gateway.clock.advance(33 * DAY_MS);
  await Promise.all([
    ...[gateway, other, gateway, other].map(runScheduler),
    ...actions.map(
      ({ action, ms }, place) => action && sleep(ms).then(() => untilTaken(() => plans[place].do(action))),
    ),
    ...subscriptions.map((each, place) => sleep(20 * place).then(() => each.do("cancel"))),
  ]);
  const expected = {
    refunds: { status: "closed", refunds: [{ status: "succeeded" }] },
    repayments: { status: "completed", amountPaid: 300_00 },
    cancel: { status: "closed" },
  };
  for (const [place, plan] of plans.entries()) {
    const { action } = actions[place];
    await reaches(plan, expected[action] ?? { status: "active", amountPaid: 200_00 });
    const { amountPaid, amountReturned } = await plan.do("cancel");
    expect(await chargedFor(gateway, shop, await plan.payments())).toBe(amountPaid - amountReturned);
    expect(amountReturned).toBe(action === "refunds" ? amountPaid : 0);
  }
  for (const subscription of subscriptions) {
    const payments = await subscription.payments();
    expect(payments.length).toBeLessThanOrEqual(1);
    await reaches(subscription, { nextChargeAt: null, amountPaid: 50_00 * payments.length });
  }
});

test("an unanswered charge holds everything up until it is reversed, and is then made again with no decline", async () => {
  const shop = await shopOf();
  const plan = await buyByInstalments(shop);
  const subscription = await subscribe(shop, { startDate: plan.portions[1].date });
  await gateway.issuerFaults({ mute: ["020"], lose: ["042"] });
  onTestFinished(() => gateway.issuerFaults({}));
  advanceTo(gateway, plan.nextChargeAt);
  const round = Promise.all([runScheduler(gateway), takeFirstOffer(shop)]);
  for (const series of [plan, subscription])
    await expect.poll(async () => (await series.payments()).at(-1)?.status).toBe("processing");
  for (const action of ["repayments", "refunds", "cancel"])
    expect(await plan.do(action)).toMatchObject({ code: "payment_busy" });
  expect(await subscription.do("cancel")).toMatchObject({ status: "cancelled" });
  const [, purchase] = await round;
  await gateway.issuerFaults({});
  gateway.clock.advance(MINUTE_MS);
  await reaches(plan, { status: "active", declineCode: "68", amountPaid: 100_00 });
  gateway.clock.advance(5 * MINUTE_MS);
  await reaches(plan, { status: "active", declineCode: null, amountPaid: 200_00 });
  expect([await chargedFor(gateway, shop, await plan.payments()), await plan.events()]).toEqual([
    200_00,
    ["created", "paid"],
  ]);
  await expect.poll(subscription.payments).toMatchObject([{ status: "failed" }]);
  // An unanswered first portion leaves its order as the merchant made it.
  await expect.poll(purchase.get).toMatchObject({ status: "pending", instalmentPlanId: null });
  await purchase.page.enter(CARDS.visa);
  expect(await purchase.get()).toMatchObject({ amountCaptured: 300_00, mandateId: null });
  expect(await chargedFor(gateway, shop, await subscription.payments())).toBe(0);
  await plan.do("cancel");
});

test("a charge that was approved as its node died is entered by the next, even after a cancellation", async () => {
  const shop = await shopOf();
  const [plan, subscription] = [await buyByInstalments(shop), await subscribe(shop, { startDate: inDays(5) })];
  for (const series of [plan, subscription])
    expect(await (await stalledCharge(shop, series))()).toMatchObject({ state: "approved" });
  expect(await subscription.do("cancel")).toMatchObject({ status: "cancelled", amountPaid: 50_00 });
  await reaches(plan, { amountPaid: 200_00 });
  expect(await chargedFor(gateway, shop, await plan.payments())).toBe(200_00);
  await plan.do("cancel");
});

test("a refund whose node died after closing the plan is sent by the scheduler, once", async () => {
  const shop = await shopOf();
  const plan = await buyByInstalments(shop);
  const { deps } = gateway;
  const tryCommit = (writes) => deps.db.tryCommit(writes).then(() => Promise.reject(new Error("killed")));
  const request = { id: crypto.randomUUID(), asking: await terminalOf(deps, { partyId: shop.partyId, terminalId: 1 }) };
  await expect(refundPlan({ ...deps, db: { ...deps.db, tryCommit } }, keyOf(shop, plan), request)).rejects.toThrow(
    "killed",
  );
  await reaches(plan, { status: "closed", amountReturned: 100_00, refunds: [{ status: "succeeded" }] });
  await refundPlan(deps, keyOf(shop, plan), request);
  expect((await shop.api(`GET /payments/${plan.paymentId}`)).refunds).toMatchObject([{ amount: 100_00 }]);
});

test("a hard decline waits for its mandate before it takes a limit, as a series' charge does", async () => {
  const shop = await gateway.shop({ terminal: { limits: { month: { count: 100 } } } });
  const { mandateId } = await shop.paid({ mandate: "recurring" }, CARDS.stolenLater);
  // On Citus the wait is on a worker.
  const view = gateway.sql(gateway.deps.db.isOnCitus ? "citus_stat_activity" : "pg_stat_activity");
  const waiting = () =>
    gateway.sql`select from ${view} where datname = current_database() and wait_event = 'transactionid'`;
  const { charge } = await gateway.sql.begin(async (sql) => {
    await sql`select from mandates where party_id = ${shop.partyId} for no key update`;
    const charge = shop.api(`POST /mandates/${mandateId}/charges`, { amount: 1 });
    await expect.poll(waiting, { interval: 10 }).not.toHaveLength(0);
    // To have to wait here would be a deadlock.
    await sql`select from terminal_usage where party_id = ${shop.partyId} for update nowait`;
    return { charge };
  });
  expect(await charge).toMatchObject({ decline: { code: "43" } });
});

test("the audit finds a series that differs from its payments, or that the scheduler has lost", async () => {
  const shop = await shopOf();
  const [plan] = [await buyByInstalments(shop), await subscribe(shop, { startDate: inDays(5) })];
  const set = (table, change, where = "true") =>
    gateway.sql.unsafe(`update ${table} set ${change} where party_id = ${shop.partyId} and ${where}`);
  const moved = (sign) =>
    Promise.all([
      set("instalment_plans", `total_minor = total_minor ${sign} 1, paid_minor = paid_minor ${sign} 1`),
      set(
        "payer_subscriptions",
        `paid_charges = paid_charges ${sign} 1, due_at = ${sign === "+" ? "null" : "next_charge_at"}`,
      ),
      set("orders", `series_id = ${sign === "+" ? "null" : `'${keyOf(shop, plan).id}'`}`, "instalments is not null"),
    ]);
  await moved("+");
  const broken = await gateway.brokenRules().finally(() => moved("-"));
  expect(broken.map(({ rule }) => rule)).toEqual(
    [
      /portions add up/,
      /paid portion has/,
      /plan's counters/,
      /plan exists/,
      /subscription's counters/,
      /each subscription that waits/,
    ].map((rule) => expect.stringMatching(rule)),
  );
});
