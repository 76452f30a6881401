import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import postgres from "postgres";
import { expect, test } from "vitest";
import { CARDS } from "../../server/testing/payer.ts";
import { charged, openOrder, payThroughChallenge, shopPageOf, stateOf } from "../support/demo-merchant.ts";
import { folderWithKeys, scratchFolder, serveForTest } from "../support/scratch.ts";
import { sluice } from "../support/sluice-process.ts";

const pidFile = (cwd) => join(cwd, ".data", "postgres", "cluster", "postmaster.pid");

test("it takes a payment with no settings, stops cleanly on Ctrl-C, and has its data after a restart", async () => {
  const cwd = await scratchFolder();
  const first = await serveForTest({ cwd });
  const order = await payThroughChallenge(first);
  await expect.poll(() => shopPageOf(first, order)).toContain("Notification verified");
  expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });
  expect((await fetch(`${first.url}/readyz`)).status).toBe(200);
  const { code, stderr } = await first.stop("SIGINT");
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/"level":"(warn|error)"/);
  expect(existsSync(pidFile(cwd))).toBe(false);

  const second = await serveForTest({ cwd });
  expect(second.credentials).toEqual(first.credentials);
  expect([await stateOf(second, order), await charged(second)]).toEqual(["2", 100_00]);
});

test("the embedded database is durable, on loopback only, and closed without its password", async () => {
  const cwd = await folderWithKeys();
  await serveForTest({ cwd });
  const port = Number((await readFile(pidFile(cwd), "utf8")).split("\n")[3]);
  const password = (await readFile(join(cwd, ".data", "postgres", "password"), "utf8")).trim();
  function settingsWith(secret) {
    const sql = postgres({ host: "127.0.0.1", port, username: "sluice", database: "postgres", password: secret });
    return sql`select setting from pg_settings where name in ('fsync', 'listen_addresses', 'synchronous_commit') order by name`
      .values()
      .finally(() => sql.end());
  }
  expect((await settingsWith(password)).flat()).toEqual(["on", "127.0.0.1", "on"]);
  await expect(settingsWith("sluice")).rejects.toThrow("password authentication failed");
});

test.each([{ killed: "the gateway" }, { killed: "the gateway and its database" }])(
  "after kill -9 of $killed in mid-payment, it starts again and reverses that payment",
  async ({ killed }) => {
    const cwd = await folderWithKeys();
    const options = { cwd, env: { SLUICE_ISSUER_TIMEOUT_MS: "3000" } };
    const first = await serveForTest(options);
    const paid = await payThroughChallenge(first);
    const stuck = await openOrder(first);
    stuck.enter(CARDS.silentIssuer).catch(() => {});
    await expect.poll(() => readFile(join(cwd, ".data", "sandbox", "issuer-book.jsonl"), "utf8")).toContain("9102");
    await first.stop("SIGKILL");
    if (killed.includes("database")) process.kill(Number.parseInt(await readFile(pidFile(cwd), "utf8"), 10), "SIGKILL");

    const second = await serveForTest(options);
    await expect.poll(() => stateOf(second, stuck)).toBe("0");
    expect([await stateOf(second, paid), await charged(second)]).toEqual(["2", 100_00]);
    expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });
    await second.stop();
    expect(existsSync(pidFile(cwd))).toBe(false);
  },
);

test("a database that is killed under the gateway comes back, and a command then leaves it running", async () => {
  const cwd = await folderWithKeys();
  const server = await serveForTest({ cwd });
  const postmaster = async () => Number.parseInt(await readFile(pidFile(cwd), "utf8").catch(() => ""), 10);
  const killed = await postmaster();
  process.kill(killed, "SIGKILL");
  const isBack = async () => (await postmaster()) !== killed && (await fetch(`${server.url}/readyz`)).ok;
  await expect.poll(isBack).toBe(true);
  expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });
  expect(await stateOf(server, await payThroughChallenge(server))).toBe("2");
});

test("a gateway uses a sandbox in another process, and finds it again after that restarts", async () => {
  const [sandboxFolder, cwd] = [await folderWithKeys(), await scratchFolder()];
  const sandbox = await serveForTest({ cwd: sandboxFolder }, ["sandbox"]);
  const gateway = await serveForTest({ cwd, env: { SLUICE_SANDBOX_URL: sandbox.url } });
  expect(await stateOf(gateway, await payThroughChallenge(gateway))).toBe("2");
  await sandbox.stop("SIGKILL");
  await serveForTest({ cwd: sandboxFolder, env: { PORT: new URL(sandbox.url).port } }, ["sandbox"]);
  await expect.poll(() => gateway.said.stderr.split("issuer link is up").length - 1).toBe(2);
  const order = await payThroughChallenge(gateway);
  expect(await charged(gateway)).toBe(200_00);
  await expect.poll(() => shopPageOf(gateway, order)).toContain("Notification verified");
});
