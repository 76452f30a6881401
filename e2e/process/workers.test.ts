import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { apiOf } from "../../server/testing/api.ts";
import { CARDS } from "../../server/testing/payer.ts";
import { folderWithKeys, serveForTest } from "../support/scratch.ts";
import { sluice } from "../support/sluice-process.ts";

const WORKERS = { SLUICE_WORKERS: "2", SLUICE_METRICS_PORT: "0" };

function workersOf({ pid }) {
  const all = execFileSync("ps", ["-A", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).trim().split("\n");
  return all
    .map((line) => line.trim().split(/\s+/))
    .flatMap(([id, parent, ...args]) => (Number(parent) === pid && args.includes("serve") ? Number(id) : []));
}

/** On a connection of its own, so that the processes take turns. */
const ask = (url, headers) =>
  new Promise((resolve, reject) =>
    get(url, { agent: false, headers }, (answer) => resolve(answer.resume().statusCode)).on("error", reject),
  );

test("two serving processes share a port and one set of metrics, replace one that dies, and drain together", async () => {
  const cwd = await folderWithKeys();
  const server = await serveForTest({ cwd, env: { ...WORKERS, SLUICE_ISSUER_TIMEOUT_MS: "2000" } });
  const shop = apiOf(server, server.secretKey);
  const [first, second] = workersOf(server);
  expect(second).toBeDefined();

  const metricsUrl = /"url":"([^"]+\/metrics)"/.exec(server.said.stderr)[1];
  async function metric(name) {
    const lines = (await (await fetch(metricsUrl, { headers: { connection: "close" } })).text()).split("\n");
    return lines.filter((line) => line.startsWith(name)).map((line) => Number(line.split(" ").at(-1)));
  }
  const balances = 'sluice_http_requests_total{route="/v1/balance"';
  const readBalance = () => ask(`${server.url}/v1/balance`, { authorization: `Bearer ${server.secretKey}` });
  for (let count = 0; count < 10; count++) expect(await readBalance()).toBe(200);
  for (const _ of [first, second]) expect(await metric(balances)).toEqual([10]);
  expect([await metric("sluice_ready"), await metric("sluice_workers_missing")]).toEqual([[1], [0]]);

  process.kill(first, "SIGKILL");
  await expect.poll(() => server.said.stderr).toContain("another takes its place");
  // Some of these reach the new process before it is ready.
  let answered = 10;
  while ((await metric("sluice_workers_missing"))[0] > 0)
    expect(await readBalance().finally(() => answered++)).toBe(200);
  expect(await metric(balances)).toEqual([answered]);
  expect(workersOf(server)).toHaveLength(2);

  const { mandateId } = await shop.paid({ mandate: "recurring" }, CARDS.silentLater);
  const charging = shop.api(`POST /mandates/${mandateId}/charges`, { amount: 1_00 });
  await expect.poll(async () => (await shop.api("GET /payments?status=processing")).data).toHaveLength(1);
  const workers = workersOf(server);
  const { code, stdout, stderr } = await server.stop("SIGTERM");
  expect([code, (await charging).http]).toEqual([0, 202]);
  expect(stdout.match(/is running|has stopped/g)).toEqual(["is running", "has stopped"]);
  for (const line of stderr.trim().split("\n")) expect(JSON.parse(line)).toHaveProperty("msg");
  for (const pid of workers) expect(() => process.kill(pid, 0)).toThrow("ESRCH");
  expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });
}, 120_000);

test("a credential's rate is the node's, not each process's", async () => {
  const server = await serveForTest({
    cwd: await folderWithKeys(),
    env: { ...WORKERS, SLUICE_RATE_PER_CREDENTIAL: "5" },
  });
  const headers = { authorization: `Bearer ${server.secretKey}` };
  const startedAt = Date.now();
  let passed = 0;
  while (Date.now() - startedAt < 4000) if ((await ask(`${server.url}/v1/balance`, headers)) === 200) passed++;
  const seconds = Math.floor(Date.now() / 1000) - Math.floor(startedAt / 1000) + 1;
  expect(passed).toBeGreaterThan(0);
  expect(passed).toBeLessThanOrEqual(5 * (seconds + 1));
}, 120_000);

test("a start that fails says why once, and leaves nothing running", async () => {
  const busy = createServer();
  await once(busy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => busy.close());
  const env = { ...WORKERS, PORT: "0", SLUICE_METRICS_PORT: String(busy.address().port) };
  const { code, stderr } = await sluice(["serve", "--sandbox"], { cwd: await folderWithKeys(), env });
  expect([code, stderr.split("\n").filter((line) => line.startsWith("sluice:"))]).toEqual([
    1,
    [expect.stringContaining("the port is in use")],
  ]);
}, 120_000);
