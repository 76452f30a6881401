import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { emptyDatabase } from "../../server/testing/database.ts";
import { openOrder, payThroughChallenge, stateOf } from "../support/demo-merchant.ts";
import { folderWithKeys, scratchFolder, serveForTest } from "../support/scratch.ts";
import { ROOT, sluice } from "../support/sluice-process.ts";

const EXAMPLE = join(ROOT, "examples", "parties.json");
const credentials = { merchant: "777", terminal: "1001", key: "b22ec899aaf398624c14305d56a3aa98095523fe" };

test.each(["serve", "sandbox", "apply", "audit", "stop-list", "terminal"])("%s has help", async (command) => {
  expect(await sluice([command, "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Usage: sluice ${command}`),
  });
});

test("plain serve names each missing setting, on one line", async () => {
  const { code, stderr } = await sluice(["serve"], { cwd: await scratchFolder() });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^sluice: missing settings: SLUICE_MASTER_KEY .*, SLUICE_LINKS .*\n$/);
});

test("commands work beside a running sandbox and after it, and plain serve refuses its folder", {
  timeout: 120_000,
}, async () => {
  const cwd = await folderWithKeys();
  const server = await serveForTest({ cwd });
  expect((await sluice(["apply", "--dry-run", EXAMPLE], { cwd })).stdout).toMatch(/create merchant 777\n.*not made/s);
  expect(await sluice(["apply", EXAMPLE], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("changes made"),
  });
  expect(await (await openOrder({ ...server, credentials })).poll()).toMatchObject({ name: "card" });

  await writeFile(join(cwd, "bad.json"), JSON.stringify({ tariffs: [{ code: "x", percent: "two" }] }));
  expect(await sluice(["apply", "bad.json"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^sluice: bad.json was refused, and nothing was changed:\n {2}tariffs\[0\]\.percent: .+\n$/,
    ),
  });
  const busy = await sluice(["serve", "--sandbox"], { cwd, env: { PORT: new URL(server.url).port } });
  expect(busy).toMatchObject({ code: 1, stderr: expect.stringMatching(/^sluice: .*the port is in use.*\n$/) });

  await server.stop();
  expect(await sluice(["apply", EXAMPLE], { cwd })).toMatchObject({ code: 0, stdout: "Nothing to change.\n" });
  expect(await sluice(["serve"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is a sandbox's data folder"),
  });
});

test("a card goes on and off the stop list, and a terminal is found by its ids", async () => {
  const cwd = await folderWithKeys();
  const server = await serveForTest({ cwd });
  const stop = (change) => sluice(["stop-list", change, "card"], { cwd, input: "4111 1111 1111 1111\n" });
  const pay = async () => (await (await openOrder(server)).enter("4111111111111111")).name;
  expect((await stop("add")).stdout).toBe("The card 411111******1111 is now on the stop list.\n");
  expect((await sluice(["stop-list", "show"], { cwd })).stdout).toMatch(/^card\t411111\*{6}1111\t/);
  await expect.poll(pay).toBe("card");
  await stop("remove");
  await expect.poll(pay).toBe("paid");
  const found = await sluice(["terminal", "find", "--acquirer", "0001", "--terminal", "00001001"], { cwd });
  expect(found).toMatchObject({ code: 0, stdout: expect.stringMatching(/^terminal 90010001 .* of merchant 900100 /) });
});

test("plain serve takes a payment on an outside database with a links file, and the audit finds a changed row", async () => {
  const database = await emptyDatabase();
  onTestFinished(database.drop);
  const cwd = await scratchFolder();
  const banks = await serveForTest({ cwd: await folderWithKeys() }, ["sandbox"]);
  const body = JSON.stringify({ url: banks.url, publicUrl: banks.url });
  const { links, tls } = await (await fetch(`${banks.url}/setup`, { method: "POST", body })).json();
  links.directoryServers[0].key = "gateway.key";
  const files = { "links.json": JSON.stringify(links), "gateway.crt": tls.cert, "gateway.key": tls.key };
  for (const [name, text] of Object.entries(files)) await writeFile(join(cwd, name), text);
  const env = {
    DATABASE_URL: database.url,
    SLUICE_MASTER_KEY: randomBytes(32).toString("base64"),
    SLUICE_LINKS: "links.json",
    ...{ SLUICE_TLS_PORT: "0", SLUICE_TLS_CERT: "gateway.crt", SLUICE_TLS_KEY: "gateway.key" },
  };
  const terminals = [
    { number: "1001", vseplatezhi: { key: credentials.key, notifyUrl: `${banks.url}/shop/notifications` } },
  ];
  const merchants = [{ number: "777", name: "Shop", mcc: "4900", currency: "RUB", tariff: "t", terminals }];
  await writeFile(join(cwd, "parties.json"), JSON.stringify({ tariffs: [{ code: "t" }], merchants }));
  expect(await sluice(["apply", "parties.json"], { cwd, env })).toMatchObject({ code: 0 });

  const gateway = { ...(await serveForTest({ cwd, env }, ["serve"])), credentials };
  expect(await stateOf(gateway, await payThroughChallenge(gateway))).toBe("2");
  const lastResults = async () => (await database.sql`select last_result from notifications`.values()).flat();
  await expect.poll(lastResults).toContainEqual(expect.stringContaining("is a private address"));
  await database.sql`update orders set amount_minor = 1`;
  expect(await sluice(["audit"], { cwd, env })).toMatchObject({ code: 1, stdout: expect.stringContaining("BROKEN") });
});
