import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createServer } from "node:tls";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { keptKeys } from "../../../../sandbox/kept.ts";
import { createSmsCentre, faultsSchema } from "../../../../sandbox/messaging/smsc/centre.ts";
import { runSandbox } from "../../../cli/sandbox.ts";
import { serveLive } from "../../../cli/serve-live.ts";
import { applyParties } from "../../../core/admin/index.ts";
import { readSettings } from "../../../platform/config/settings.ts";
import { createLog } from "../../../platform/log.ts";
import { createAgent } from "../../../testing/agent.ts";
import { migratedDatabase } from "../../../testing/database.ts";
import { plantSandboxKeys } from "../../../testing/sandbox-keys.ts";
import { checkLinks } from "../../check.ts";
import { parseLinks } from "../../links.ts";
import { openForTest, PHONE } from "./testing/index.ts";

const LONG = "Платёж зачислен. ".repeat(10);
let folder;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "sluice-smpp-"));
  await plantSandboxKeys(folder);
});
afterAll(() => rm(folder, { recursive: true }));

async function startCentre(given = {}) {
  const centre = createSmsCentre("seed");
  await once(centre.server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(centre.close);
  const faults = (set) => centre.setFaults(faultsSchema.parse(set));
  faults(given);
  return { ...centre, faults, entry: { port: centre.server.address().port, ...centre.account } };
}

async function connected(faults, settings) {
  const centre = await startCentre(faults);
  return { centre, ...openForTest({ ...centre.entry, ...settings }) };
}

test.each([
  ["lose", 3],
  ["unbind", 3],
  ["garble", 3],
  [0x08, 3],
  [0x04, 3],
  // The centre took the part, and nothing can tell us so.
  ["drop", 4],
])("after the fate %s of a second part, the next try sends only what was not acknowledged", async (fate, arrivals) => {
  const { centre, send } = await connected({ submits: ["accept", fate] });
  expect(await send(LONG, { id: "1" })).toMatchObject({ verdict: "retry" });
  expect(await send(LONG, { id: "1" })).toMatchObject({ verdict: "delivered" });
  expect(await send(LONG, { id: "1" })).toMatchObject({ verdict: "delivered" });
  expect(centre.inbox.list()).toMatchObject([{ phone: PHONE, text: LONG, alphabet: "ucs2", arrivals }]);
});

test("an answer that comes after its time-out still saves a repeat", async () => {
  const { centre, send, accepted } = await connected({ submits: ["late"] }, { timeoutMs: 1000 });
  expect(await send("Hello", { id: "1" })).toEqual({ verdict: "retry", result: "no answer from the SMS centre" });
  centre.faults({});
  await expect.poll(() => accepted.size).toBe(1);
  expect(await send("Hello", { id: "1" })).toMatchObject({ verdict: "delivered" });
  expect(centre.inbox.list()).toMatchObject([{ text: "Hello", arrivals: 1 }]);
});

test("a centre that throttles is given time, and one that goes on throttling slows the outbox down", async () => {
  const { centre, send } = await connected({ submits: ["throttle", 0x14, "throttle"] });
  expect(await send("Hello")).toMatchObject({
    verdict: "slow-down",
    result: expect.stringContaining("ESME_RTHROTTLED"),
  });
  expect(centre.inbox.list()).toEqual([]);
});

test("a number that the centre refuses ends the message, and a sender that it refuses does not", async () => {
  const { send, health } = await connected({ submits: ["accept", 0x0a] });
  expect(await send("Hello", { phone: "+79130000000" })).toMatchObject({ verdict: "stop" });
  expect(await send("Hello")).toMatchObject({ verdict: "retry" });
  expect(health()).toMatchObject({ isUp: false, error: expect.stringContaining("ESME_RINVSRCADR") });
});

test("no more parts than the window wait for their answers, and closing lets those be answered", async () => {
  const { centre, send, close } = await connected({ submits: Array(5).fill("late") }, { window: 2 });
  const sent = Promise.all([1, 2, 3, 4, 5].map((number) => send(`Text ${number}`)));
  await expect.poll(() => centre.inbox.list()).toHaveLength(2);
  const closed = close();
  centre.faults({});
  await closed;
  expect((await sent).map(({ verdict }) => verdict)).toEqual([
    "delivered",
    "delivered",
    "cut-off",
    "cut-off",
    "cut-off",
  ]);
  expect(centre.inbox.list()).toHaveLength(2);
});

test("a centre that stops answering enquire_link is left, and bound again", async () => {
  const { centre, send, health } = await connected({}, { enquireLinkSeconds: 1, timeoutMs: 300 });
  await expect.poll(() => health().isUp).toBe(true);
  centre.faults({ silent: true });
  await expect.poll(health).toMatchObject({ isUp: false, error: expect.stringContaining("timeout") });
  centre.faults({});
  await expect.poll(() => send("Hello", { id: "1" })).toMatchObject({ verdict: "delivered" });
  expect(centre.counts.binds).toBeGreaterThan(1);
});

test("a length that no PDU can have is answered with generic_nack", async () => {
  const { centre, send } = await connected({ submits: ["garble"] });
  await send("Hello");
  await expect.poll(() => centre.counts.nacks).toBe(1);
});

test("a numbering plan that the standard reserves is refused", () => {
  const settings = { port: 1, systemId: "a", password: "b", toNpi: 2 };
  expect(() => openForTest(settings)).toThrow("must be one of 0, 1, 3");
});

test.each(["text", "parameters", "data_sm"])(
  "a report of failure, as %s, is answered and logged without the number or the text",
  async (reports) => {
    const { centre, send, logLines } = await connected({ reports }, { deliveryReports: true });
    await send("Secret", { phone: "+79130000001" });
    await expect.poll(() => centre.counts.reportsAnswered).toBe(1);
    expect(logLines).toMatchObject([{ level: "warn", smscId: "1", state: "UNDELIV" }]);
    expect(JSON.stringify(logLines)).not.toMatch(/Secret|9130000001/);
  },
);

test("links check binds, over TLS too, and names what is wrong", async () => {
  const [centre, keys] = [await startCentre(), await keptKeys(join(folder, "sandbox"))];
  const secure = createServer(keys.gateway, centre.serve).listen(0, "127.0.0.1");
  await once(secure, "listening");
  onTestFinished(() => void secure.close());
  async function failureWith(changes) {
    const sms = { type: "smpp", host: "127.0.0.1", from: "Sluice", ...centre.entry, ...changes };
    const links = parseLinks("links.json", {
      sms,
      providers: [{ name: "a", url: "http://127.0.0.1", secret: "s".repeat(32) }],
    });
    return (await checkLinks({ ...links, providers: [] }, 5000))[0].failure;
  }
  const { port } = secure.address();
  expect(await failureWith({})).toBeUndefined();
  expect(await failureWith({ port, tls: { ca: keys.authority.cert } })).toBeUndefined();
  expect(await failureWith({ port, tls: {} })).toMatch(/^TLS: /);
  expect(await failureWith({ password: "wrong" })).toMatch(/^credentials: .*ESME_RINVPASWD/);
  centre.faults({ offline: true });
  expect(await failureWith({})).toMatch(/^address: /);
  expect([centre.counts.binds, centre.inbox.list()]).toEqual([2, []]);
});

test("a centre that is down delays no payment, and its receipt arrives whole and once across a restart", async () => {
  const [centre, database] = [await startCentre({ offline: true }), await migratedDatabase()];
  onTestFinished(database.drop);
  const sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: folder }), 0);
  onTestFinished(sandbox.close);
  const body = JSON.stringify({ url: sandbox.url, publicUrl: sandbox.url });
  const { providers } = (await (await fetch(`${sandbox.url}/setup`, { method: "POST", body })).json()).links;
  const sms = { type: "smpp", host: "127.0.0.1", from: "Sluice", ...centre.entry };
  await writeFile(join(folder, "links.json"), JSON.stringify({ providers, sms }));
  const settings = readSettings({
    ...{ PORT: "0", SLUICE_DATA_DIR: join(folder, "live"), SLUICE_LINKS: join(folder, "links.json") },
    ...{ DATABASE_URL: database.url, SLUICE_MASTER_KEY: randomBytes(32).toString("base64") },
  });
  let node = await serveLive(settings, { log: createLog("silent") });
  onTestFinished(() => node.close());
  const apply = (document) => applyParties(node.deps, document);
  await apply({ services: [{ id: 1, code: "mobile", name: "Связь", provider: "demo", smsReceipt: LONG }] });
  const agent = await createAgent({ ...node, apply }, { services: [1], point: { sms: true } });
  expect(await agent.paid({ account: PHONE.slice(2), "send-sms-check": true })).toMatchObject({ state: "60" });

  const outbox = async () =>
    (await database.sql`select state, last_result from notifications where channel = 'sms'`)[0];
  const hurry = () =>
    database.sql`update notifications set due_at = now() where state = 'pending' and last_result is not null`;
  centre.faults({ submits: ["accept", "accept", ...Array(10).fill(0x08)] });
  await expect
    .poll(outbox, { timeout: 40_000 })
    .toMatchObject({ state: "pending", last_result: expect.stringContaining("ESME_RSYSERR") });
  await node.close();
  centre.faults({});
  await hurry();
  node = await serveLive(settings, { log: createLog("silent") });
  await expect.poll(outbox).toMatchObject({ state: "delivered" });
  expect(centre.inbox.list()).toMatchObject([{ phone: PHONE, text: LONG, arrivals: 3 }]);
});
