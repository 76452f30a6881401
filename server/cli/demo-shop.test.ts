import { cp, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "../../client/index.ts";
import { dateAt, periodAfter } from "../../sandbox/demo/shop/periods.ts";
import { listRates, loadRates } from "../core/merchants/index.ts";
import { DAY_MS, todayOf } from "../platform/clock.ts";
import { readSettings } from "../platform/config/settings.ts";
import { useGateway } from "../testing/gateway.ts";
import { CARDS, openPage } from "../testing/payer.ts";
import { renewDemoRates } from "./demo-rates.ts";
import { runSandbox } from "./sandbox.ts";

const gateway = useGateway();
const api = () => createClient({ url: gateway.url, secretKey: gateway.setup.secretKey });
const post = (url, fields) => fetch(url, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });
const buy = (fields) => post(`${gateway.sandboxUrl}/shop/orders`, { amount: "490.00", ...fields });

test("a payer who pays and never returns to the shop is subscribed all the same", async () => {
  await buy({ subscribe: "true", period: "year" });
  await openPage((await buy({ subscribe: "true", period: "week" })).headers.get("location")).enter(CARDS.visa);
  const listed = async () => (await api().subscriptions.list()).data;
  await expect.poll(listed).toMatchObject([{ status: "active", amount: 490_00, interval: "week" }]);
  const [{ reference, startDate }] = await listed();
  const [paid] = (await api().payments.list({ reference })).data;
  expect(startDate).toBe(periodAfter(dateAt(new Date(paid.createdAt)), "week"));
});

test("a basket from two sellers is one payment, whose page says who got what as shares are released and returned", async () => {
  const bought = await post(`${gateway.sandboxUrl}/shop/basket`, { email: "buyer@example.com", hold: "true" });
  await openPage(bought.headers.get("location")).enter(CARDS.visa);
  const [{ reference, splits }] = (await api().payments.list()).data;
  const address = `${gateway.sandboxUrl}/shop/basket/${reference}`;
  const shown = async () => (await (await fetch(address)).text()).replace(/<[^>]+>|\s+/g, " ").replace(/ +/g, " ");
  await expect
    .poll(shown)
    .toMatch(/2300.00 Anna\S+ Pottery 1080.00 Boris\S+ Books 720.00 The shop.* 454.00 .*fee 46.00/);
  await post(address, { seller: splits[0].sellerId });
  await post(address, { seller: splits[1].sellerId, refund: "80000" });
  expect(await shown()).toMatch(/1500.00 Anna\S+ Pottery 1080.00 Boris\S+ Books 0.00 The shop.* 374.00/);
  expect(await shown()).not.toContain("Held until delivery");
});

test.each([
  [{ subscribe: "true", period: "hour" }, "The period must be one of"],
  [{ subscribe: "true", instalments: "optional" }, "Tick only one"],
  [{ subscribe: "true", amount: "lots" }, "amount"],
])("the shop refuses %o", async (fields, cause) => {
  const answer = await buy(fields);
  expect([answer.status, await answer.text()]).toEqual([422, expect.stringContaining(cause)]);
});

test("the shop's next start finds the orders that it was told of", async () => {
  const { url } = await (await post(`${gateway.sandboxUrl}/shop/widget/orders`)).json();
  await openPage(url).enter(CARDS.visa);
  const [{ reference }] = (await api().payments.list()).data;
  const orderAt = async (shopUrl) => (await fetch(`${shopUrl}/shop/orders/${reference}`)).text();
  await expect.poll(() => orderAt(gateway.sandboxUrl)).toContain("Notification verified");

  const copy = await mkdtemp(join(tmpdir(), "sluice-test-"));
  await cp(join(gateway.folder, "sandbox"), join(copy, "sandbox"), { recursive: true });
  const next = await runSandbox(readSettings({ SLUICE_DATA_DIR: copy }), 0);
  onTestFinished(() => next.close().then(() => rm(copy, { recursive: true })));
  expect(await orderAt(next.url)).toContain("Notification verified");
});

test("a database with no rates gets the demo's, and the latest never grows too old", async () => {
  const dollar = async () => (await api().payments.create({ amount: 10_00, currency: "USD" })).conversion.rate;
  await expect(dollar()).rejects.toMatchObject({ code: "no_rate" });
  await renewDemoRates(gateway.deps);
  expect(await dollar()).toBe("90");

  const own = { place: "own", currency: "USD", date: todayOf(gateway.deps), buy: "91", sell: "93" };
  await loadRates(gateway.deps, [own], { author: "anna" });
  for (const days of [0, 13, 2, 40]) {
    gateway.clock.advance(days * DAY_MS);
    await renewDemoRates(gateway.deps);
    expect(await dollar()).toBe("92");
  }
  expect((await listRates(gateway.deps, "USD")).map(({ author }) => author)).toEqual([
    "sandbox",
    "sandbox",
    "anna",
    "sandbox",
  ]);
});
