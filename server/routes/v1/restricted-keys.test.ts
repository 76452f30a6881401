import { beforeAll, expect, test } from "vitest";
import { apiOf } from "../../testing/api.ts";
import { useGateway } from "../../testing/gateway.ts";
import { buyByInstalments, IN_THIRDS, subscribe } from "../../testing/schedules.ts";

const gateway = useGateway();
const KEYS = { suspended: `sk_${"s".repeat(32)}`, limited: `sk_${"l".repeat(32)}` };
const as = (name) => apiOf(gateway, KEYS[name]).api;
let shop;
let made;

beforeAll(async () => {
  shop = await gateway.shop({ terminal: IN_THIRDS });
  const off = { payouts: false, refunds: false };
  await shop.configure({
    otherTerminals: [
      { number: "1002", ...off, state: "suspended", api: { secretKey: KEYS.suspended } },
      { number: "1003", ...off, api: { secretKey: KEYS.limited } },
    ],
  });
  made = {
    sale: await shop.paid(),
    hold: await shop.held(),
    open: await shop.api("POST /payments", { amount: 100_00 }),
    payout: await shop.api("POST /payouts", { amount: 30_00 }),
    subscription: await subscribe(shop, { startDate: "2999-01-01" }),
    plan: await buyByInstalments(shop),
  };
});

test("a suspended terminal's key changes nothing of another terminal's", async () => {
  const { sale, hold, open, payout, subscription, plan } = made;
  const before = [await shop.balance(), await gateway.book()];
  for (const path of [
    ...[sale, hold, open].map(({ id }) => `/payments/${id}/cancel`),
    ...[`/payments/${sale.id}/refunds`, `/payouts/${payout.id}/cancel`, `/subscriptions/${subscription.id}/cancel`],
    ...[`/mandates/${subscription.mandateId}/cancel`, `/instalment-plans/${plan.id}/cancel`],
  ])
    expect(await as("suspended")(`POST ${path}`), path).toMatchObject({ http: 422, code: "not_enabled" });
  expect([await shop.balance(), await gateway.book()]).toEqual(before);
});

test("nor does it see an address with which its holder could", async () => {
  const paths = [
    "/payouts",
    `/payouts/${made.payout.id}`,
    "/payments",
    `/payments/${made.open.id}`,
    "/subscriptions",
    "/events",
  ];
  for (const path of paths) {
    expect(JSON.stringify(await shop.api(`GET ${path}`)), path).toMatch(/\/(pay|subscription)\/[\w.-]{20}/);
    expect(JSON.stringify(await as("suspended")(`GET ${path}`)), path).not.toMatch(/\/(pay|subscription)\//);
  }
});

test("a key that may not pay out or refund sees no payout's address, and reverses only its own terminal's sales", async () => {
  expect(await as("limited")(`GET /payouts/${made.payout.id}`)).toMatchObject({ status: "pending", url: "" });
  expect(await as("limited")(`GET /payments/${made.open.id}`)).toMatchObject({ checkoutUrl: made.open.checkoutUrl });
  expect(await as("limited")(`POST /payments/${made.sale.id}/cancel`)).toMatchObject({ code: "not_enabled" });
  const own = await apiOf(gateway, KEYS.limited).paid();
  expect(await own.do("cancel")).toMatchObject({ status: "cancelled" });
});
