import { randomBytes } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { applyParties } from "../core/admin/index.ts";
import { cardObstacles } from "../core/payments/index.ts";
import { MINUTE_MS } from "../platform/clock.ts";
import { readSettings } from "../platform/config/settings.ts";
import { createLog } from "../platform/log.ts";
import { apiOf } from "../testing/api.ts";
import { signedIn } from "../testing/cabinet.ts";
import { migratedDatabase } from "../testing/database.ts";
import { openPage } from "../testing/payer.ts";
import { bankOf } from "../testing/sandbox.ts";
import { plantSandboxKeys } from "../testing/sandbox-keys.ts";
import { runSandbox } from "./sandbox.ts";
import { serveLive } from "./serve-live.ts";

const SECRET_KEY = `sk_${randomBytes(20).toString("hex")}`;
const SLUICE_MASTER_KEY = randomBytes(32).toString("base64");
let [folder, database, sandbox, issuers, sources] = [];

beforeAll(async () => {
  [folder, database] = [await mkdtemp(join(tmpdir(), "sluice-live-")), await migratedDatabase()];
  await plantSandboxKeys(join(folder, "banks"));
  sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: join(folder, "banks") }), 0);
  const body = JSON.stringify({ url: sandbox.url, publicUrl: sandbox.url });
  const { links } = await (await fetch(`${sandbox.url}/setup`, { method: "POST", body })).json();
  [issuers, sources] = [links.issuers, links.sources.filter(({ source }) => source === "sbp")];
});
afterAll(async () => {
  await sandbox.close();
  await database.drop();
  await rm(folder, { recursive: true });
});

/** A live gateway with these links, and one shop. */
async function serve(links, terminal = {}) {
  const SLUICE_LINKS = join(folder, "links.json");
  await writeFile(SLUICE_LINKS, JSON.stringify(links));
  const env = { PORT: "0", SLUICE_DATA_DIR: folder, DATABASE_URL: database.url, SLUICE_MASTER_KEY, SLUICE_LINKS };
  const [lines, time] = [[], { aheadMs: 0 }];
  const log = createLog("warn", { write: (line) => lines.push(line) });
  const gateway = await serveLive(readSettings(env), {
    log,
    clock: { now: () => new Date(Date.now() + time.aheadMs) },
  });
  onTestFinished(gateway.close);
  const terminals = [{ number: "1", api: { secretKey: SECRET_KEY }, ...terminal }];
  const merchant = { number: "7", name: "Shop", mcc: "5999", currency: "RUB", tariff: "t", terminals };
  expect(
    await applyParties(gateway.deps, { tariffs: [{ code: "t", percent: "1" }], merchants: [merchant] }),
  ).toHaveProperty("changes");
  const ready = async () => (await fetch(`${gateway.url}/readyz`)).json();
  return { ...gateway, ...apiOf(gateway, SECRET_KEY), time, ready, logged: () => lines.join("") };
}

const offered = async ({ checkoutUrl }) => (await openPage(checkoutUrl).boot()).sources.map(({ name }) => name);

test("SBP alone is enough to start, and is all that the checkout offers", async () => {
  const gateway = await serve({ sources });
  const payment = await gateway.api("POST /payments", { amount: 100_00 });
  expect([await gateway.ready(), await offered(payment), payment.decline]).toEqual([
    { status: "ready" },
    ["sbp"],
    null,
  ]);
  await bankOf(sandbox.url).pay((await openPage(payment.checkoutUrl).choose("sbp")).invoice.payload);
  await expect.poll(() => gateway.api(`GET /payments/${payment.id}`)).toMatchObject({ status: "succeeded" });
  expect(gateway.logged()).toBe("");
});

test("with no directory server, the log, the API and the cabinet each say that every card would be refused", async () => {
  const gateway = await serve({ issuers, sources });
  expect(await offered(await gateway.api("POST /payments", { amount: 100_00 }))).toEqual(["sbp"]);
  const hold = await gateway.api("POST /payments", { amount: 100_00, capture: "manual" });
  const decline = { reason: "merchant-unavailable", detail: expect.stringContaining("no directory server") };
  expect([hold, await gateway.api(`GET /payments/${hold.id}`)]).toMatchObject([{ decline }, { decline }]);
  await expect.poll(gateway.logged).toContain("refuse every card");
  // A live cabinet opens only to a user with TOTP, which is not what is tested here.
  await database.sql`update installation set mode = 'sandbox'`;
  onTestFinished(() => database.sql`update installation set mode = 'live'`);
  const { data } = await (await signedIn(gateway, "operator"))("GET /links");
  expect(data[0]).toMatchObject({ name: "7 / 1", isUp: false, error: expect.stringContaining("no directory server") });
});

test("a terminal that takes cards without 3-D Secure needs no directory server", async () => {
  const gateway = await serve({ issuers }, { unauthenticatedCards: "allow" });
  expect([await cardObstacles(gateway.deps, 1), (await gateway.paid()).status]).toEqual([[], "succeeded"]);
});

test("a bank that refuses our password is named at the start", async () => {
  const account = { ...(await (await fetch(`${sandbox.url}/rbs/links/rbs`)).json()), password: "wrong" };
  await expect.poll((await serve({ acquirers: [account] })).logged).toContain("refused the userName or the password");
});

test("a new node waits for a link that is down, but not for ever", async () => {
  const setOffline = (offline) =>
    fetch(`${sandbox.url}/issuer/faults`, { method: "POST", body: JSON.stringify({ offline }) });
  await setOffline(true);
  onTestFinished(() => setOffline(false));
  const gateway = await serve({ issuers, sources });
  expect(await gateway.ready()).toEqual({ status: "not ready", waitingFor: ["an issuer link"] });
  gateway.time.aheadMs = MINUTE_MS;
  expect(await gateway.ready()).toEqual({ status: "ready" });
});
