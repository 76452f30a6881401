// A newcomer's first hour, with the sandbox standing in for the bank.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { parseEnv } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { stripeOf } from "../../sandbox/acquirers/stripe/testing.ts";
import { tbankLink } from "../../sandbox/acquirers/tbank/terminals.ts";
import { yookassaOf } from "../../sandbox/acquirers/yookassa/testing.ts";
import { keptKeys } from "../../sandbox/kept.ts";
import { runSandbox } from "../../server/cli/sandbox.ts";
import { withBanks } from "../../server/cli/with-banks.ts";
import { payAtBank } from "../../server/connectors/acquirers/rbs/testing.ts";
import { closeDay } from "../../server/core/finance/index.ts";
import { DAY_MS } from "../../server/platform/clock.ts";
import { readSettings } from "../../server/platform/config/settings.ts";
import { apiOf } from "../../server/testing/api.ts";
import { browserAt } from "../../server/testing/cabinet.ts";
import { openPage } from "../../server/testing/payer.ts";
import { plantSandboxKeys } from "../../server/testing/sandbox-keys.ts";
import { freePort } from "../support/free-port.ts";
import { scratchFolder, serveForTest } from "../support/scratch.ts";
import { cleanEnvironment, ROOT, sluice } from "../support/sluice-process.ts";

const PASSWORD = "correct horse battery";
let [bankFolder, sandbox, rbs, tbank] = [];

beforeAll(async () => {
  bankFolder = await mkdtemp(join(tmpdir(), "sluice-banks-"));
  await plantSandboxKeys(bankFolder);
  sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: bankFolder }), 0);
  rbs = await (await fetch(`${sandbox.url}/rbs/links/rbs`)).json();
  tbank = tbankLink(await keptKeys(join(bankFolder, "sandbox")), sandbox.url);
});
afterAll(async () => {
  await sandbox.close();
  await rm(bankFolder, { recursive: true });
});

const flagsOf = (options) => Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
const keyIn = ({ stdout }) => /secretKey=(\S+)/.exec(stdout)[1];

/** Runs the trial payment, and pays on the bank's page as the operator would. */
async function walkThrough(cwd, secretKey, flags = [], pay = payAtBank) {
  const options = { cwd, env: cleanEnvironment() };
  const child = spawn(process.execPath, [join(ROOT, "bin", "sluice.js"), "links", "check", "--pay", ...flags], options);
  const [exited, lines] = [once(child, "exit"), []];
  const stderr = text(child.stderr);
  child.stdin.end(`${secretKey}\n`);
  for await (const line of createInterface({ input: child.stdout })) {
    lines.push(line);
    if (line.includes("/pay/")) await pay((await openPage(line.trim()).choose("card")).invoice.payload);
  }
  return { code: (await exited)[0], stdout: lines.join("\n"), stderr: await stderr };
}

test("a shop answers init's questions, starts the gateway, and pays and refunds through its own account", async () => {
  const [cwd, port] = [await scratchFolder(), await freePort()];
  const bank = ["RBS", rbs.url, rbs.userName, rbs.password, rbs.callbackKey, ""];
  const input = [`http://127.0.0.1:${port}/`, ...bank, "ООО «Ромашка»", "", "shop", "Anna@example.com", PASSWORD].join(
    "\r\n",
  );
  const made = await sluice(["init"], { cwd, input });
  expect(made).toMatchObject({ code: 0, stderr: "" });
  const files = ["sluice.env", "links.json"].map((name) => join(cwd, ".data", name));
  expect(await Promise.all(files.map(async (file) => (await stat(file)).mode & 0o777))).toEqual([0o600, 0o600]);
  const written = await Promise.all(files.map((file) => readFile(file, "utf8")));
  expect(JSON.parse(written[1]).acquirers).toMatchObject([{ type: "rbs", merchant: "1001" }]);
  expect(written[0]).toMatch(/^SLUICE_CARD_RETENTION_DAYS="?400"?$/m);

  const gateway = await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  expect(await browserAt(gateway)("POST /login", { email: "anna@example.com", password: PASSWORD })).toMatchObject({
    http: 200,
  });
  expect(await walkThrough(cwd, keyIn(made))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("on its way back"),
  });
  const { orders } = await (await fetch(`${sandbox.url}/rbs/book`)).json();
  expect(orders.at(-1)).toMatchObject({ amount: 10_00, charged: 0, refunded: 10_00 });
  const { data } = await apiOf(gateway, keyIn(made)).api("GET /payments");
  const { transactions } = await apiOf(gateway, keyIn(made)).api(`GET /payments/${data[0].id}`);
  expect(transactions).toMatchObject([{ kind: "sale", fee: 0 }, { kind: "refund" }]);
  expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });

  expect(await sluice(["init"], { cwd, input })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("overwrites nothing"),
  });
  expect(await Promise.all(files.map((file) => readFile(file, "utf8")))).toEqual(written);
  expect(gateway.said.stderr).not.toMatch(/"level":"(warn|error)"/);
});

const SELLER = {
  inn: "7700000016",
  "tax-system": "general",
  site: "https://shop.example",
  "seller-email": "a@shop.example",
};

/** Sets up a shop with that group of registers at ATOL, and makes its trial payment. */
async function trialWithAtol(group) {
  const [cwd, port] = [await scratchFolder(), await freePort()];
  const atol = await (await fetch(`${sandbox.url}/atol/link`)).json();
  const flags = flagsOf({
    ...{ "public-url": `http://127.0.0.1:${port}`, bank: "rbs", "bank-url": rbs.url, "bank-login": rbs.userName },
    ...{ "bank-password": rbs.password, "callback-key": rbs.callbackKey, "paid-to": "shop", shop: "Shop" },
    ...{ operator: "anna@example.com", "operator-password": PASSWORD },
    ...SELLER,
    ...{ "register-url": atol.url, "register-login": atol.login, "register-group": group },
  });
  const made = await sluice(["init", ...flags], { cwd, env: { SLUICE_REGISTER_PASSWORD: atol.password } });
  expect(made).toMatchObject({ code: 0, stderr: "" });
  await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  return walkThrough(cwd, keyIn(made), ["--receipt-to", "anna@example.com", "--vat", "22%"]);
}

test("a shop with a register at ATOL checks its login, and its trial payment and refund each get a receipt", async () => {
  expect(await trialWithAtol("trial-x3")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok +fiscal.*Both receipts are registered/ms),
  });
  const { documents } = await (await fetch(`${sandbox.url}/atol/book?group=trial-x3`)).json();
  expect(documents).toMatchObject([{ operation: "sell" }, { operation: "sell_refund" }]);
});

test("a trial payment whose receipt cannot be registered is refunded, and does not call the gateway ready", async () => {
  const { code, stdout, stderr } = await trialWithAtol("closed");
  expect(code).toBe(1);
  expect(stdout).toMatch(/on its way back\.$/);
  expect(stderr).toContain("a receipt is not registered: the login has no group");
});

test("a shop with YooKassa's receipt service says so last, and a receipt to a phone is refused before anyone pays", async () => {
  const [cwd, port] = [await scratchFolder(), await freePort()];
  const { url, shopId, secretKey } = await (await fetch(`${sandbox.url}/yookassa/links/550001`)).json();
  const answers = [
    ...[`http://127.0.0.1:${port}`, "yookassa", url, shopId, secretKey, "", "Shop", "", "shop"],
    ...["anna@example.com", PASSWORD, "", "", SELLER.inn, "УСН доходы", SELLER.site, "a@shop.example", ""],
  ];
  async function setUp(folder, lines) {
    const made = await sluice(["init"], { cwd, env: { SLUICE_DATA_DIR: folder }, input: lines.join("\n") });
    expect(made).toMatchObject({ code: 0, stderr: "" });
    return { made, account: JSON.parse(await readFile(join(cwd, folder, "links.json"), "utf8")).acquirers[0] };
  }
  expect((await setUp(".data-other", answers)).account).toMatchObject({ receipts: "always", register: "connected" });
  expect(await sluice(["links", "check"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('first run "export SLUICE_DATA_DIR=.data-other"'),
  });

  const { made, account } = await setUp(".data", [...answers, "yookassa"]);
  expect(account).toMatchObject({ receipts: "always", register: "yookassa" });
  await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  const trial = (key, contact) =>
    walkThrough(cwd, key, ["--receipt-to", contact, "--vat", "без НДС"], yookassaOf(sandbox.url).payByCard);
  expect((await trial(/whsec_\S+/.exec(made.stdout)[0], "anna@example.com")).stderr).toContain("not webhookSecret");
  expect((await trial(keyIn(made), "+79001234567")).stderr).toContain("only to an email address");
  expect(await trial(`secretKey=${keyIn(made)}`, "anna@example.com")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("The bank's cash register makes both receipts"),
  });
});

test("init runs from flags, a wrong password is named, and an operator with a fee can give the trial payment back", async () => {
  const [cwd, port] = [await scratchFolder(), await freePort()];
  const flags = {
    ...{
      "public-url": `http://127.0.0.1:${port}`,
      bank: "tbank",
      "bank-url": tbank.url,
      "bank-login": tbank.terminalKey,
    },
    ...{
      "paid-to": "operator",
      fee: "2,5%",
      shop: "Shop",
      operator: "anna@example.com",
      "operator-password": PASSWORD,
    },
  };
  const made = await sluice(["init", ...flagsOf(flags)], { cwd, env: { SLUICE_BANK_PASSWORD: "mistyped" } });
  expect(made.code).toBe(0);
  const checked = await sluice(["links", "check"], { cwd });
  expect(checked).toMatchObject({ code: 1, stdout: expect.stringMatching(/^FAILED +acquirer tbank +credentials: /) });

  const file = join(cwd, ".data", "links.json");
  await writeFile(file, (await readFile(file, "utf8")).replace("mistyped", tbank.password));
  expect(await sluice(["links", "check"], { cwd })).toMatchObject({ code: 0 });

  const { url, userName, password } = rbs;
  await writeFile(file, JSON.stringify({ acquirers: [{ name: "alfa", type: "rbs", url, userName, password }] }));
  const gateway = await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  expect(await walkThrough(cwd, keyIn(made))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("on its way back"),
  });
  expect(JSON.stringify([made, checked, gateway.said])).not.toMatch(/mistyped|correct horse/);
});

test("init sets up YooKassa, and the trial payment goes through it though no notification comes", async () => {
  const [cwd, port] = [await scratchFolder(), await freePort()];
  const { url, shopId, secretKey } = await (await fetch(`${sandbox.url}/yookassa/links/100001`)).json();
  const flags = {
    ...{ "public-url": `http://127.0.0.1:${port}`, bank: "YooKassa", "bank-url": url, "bank-login": shopId },
    ...{ "paid-to": "shop", shop: "Shop", operator: "anna@example.com", "operator-password": PASSWORD },
  };
  const made = await sluice(["init", ...flagsOf(flags)], { cwd, env: { SLUICE_BANK_PASSWORD: "mistyped" } });
  expect(made.stdout).toContain(`HTTP notifications to http://127.0.0.1:${port}/acquirers/yookassa/callback`);
  expect((await sluice(["links", "check"], { cwd })).stdout).toMatch(/^FAILED +acquirer yookassa +credentials: /);

  const account = { name: "yk", type: "yookassa", url, shopId, secretKey };
  await writeFile(join(cwd, ".data", "links.json"), JSON.stringify({ acquirers: [account] }));
  await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  expect(await walkThrough(cwd, keyIn(made), [], yookassaOf(sandbox.url).payByCard)).toMatchObject({ code: 0 });
});

test("a shop in euros at Stripe is asked nothing Russian, is paid, and has its day closed", async () => {
  const [cwd, port, twin] = [await scratchFolder(), await freePort(), stripeOf(sandbox.url)];
  const [{ url, secretKey, webhookSecret }, publicUrl] = [await twin.link("euros"), `http://127.0.0.1:${port}`];
  await twin.sendWebhooksTo("euros", `${publicUrl}/acquirers/stripe/callback`);
  const shop = ["eur", "Europe/Berlin", "Teeladen", "", "operator", "2.5", "anna@example.com", PASSWORD];
  // Of the optional links only SMS is asked about, so a second answer would be taken for another's, and refused.
  const input = [publicUrl, "stripe", url, secretKey, webhookSecret, ...shop, "", "unasked"].join("\n");
  const made = await sluice(["init"], { cwd, input });
  expect(made).toMatchObject({ code: 0, stderr: "" });
  const [settings, links] = ["sluice.env", "links.json"].map((name) => readFile(join(cwd, ".data", name), "utf8"));
  expect(await settings).toMatch(/^SLUICE_TIME_ZONE="?Europe\/Berlin"?$/m);
  expect(JSON.parse(await links)).toEqual({
    acquirers: [{ name: "stripe", type: "stripe", url, secretKey, webhookSecret }],
  });

  const gateway = await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  expect(await walkThrough(cwd, keyIn(made), [], twin.payByCard)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/pay 10.00 EUR.*on its way back/s),
  });
  expect((await twin.book({ account: "euros" })).intents).toMatchObject([{ currency: "EUR", refunded: 10_00 }]);
  // A live gateway closes no day before its end.
  const clock = { now: () => new Date(Date.now() + DAY_MS) };
  const itsSettings = readSettings({ ...parseEnv(await settings), SLUICE_DATA_DIR: join(cwd, ".data") });
  expect(await withBanks(itsSettings, (deps) => closeDay({ ...deps, clock }))).toMatchObject({ warnings: [] });
  expect((await sluice(["day", "show"], { cwd })).stdout).not.toMatch(/RUB|Moscow/);
  expect(await sluice(["audit"], { cwd })).toMatchObject({ code: 0 });
  expect(gateway.said.stderr).not.toMatch(/"level":"(warn|error)"/);
});

test("a shop in yen at Stripe has its wrong key named, and its trial amount is read in yen", async () => {
  const [cwd, port, twin] = [await scratchFolder(), await freePort(), stripeOf(sandbox.url)];
  const { url, secretKey } = await twin.link("yen");
  const flags = flagsOf({
    ...{ "public-url": `http://127.0.0.1:${port}`, bank: "stripe", "bank-url": url, currency: "JPY" },
    ...{ "paid-to": "shop", shop: "Shop", operator: "anna@example.com", "operator-password": PASSWORD },
  });
  const made = await sluice(["init", ...flags], { cwd, env: { SLUICE_BANK_PASSWORD: "sk_test_mistyped" } });
  expect(await sluice(["links", "check"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^FAILED +acquirer stripe +credentials: /),
  });
  const file = join(cwd, ".data", "links.json");
  await writeFile(file, (await readFile(file, "utf8")).replace("sk_test_mistyped", secretKey));
  await serveForTest({ cwd, env: { PORT: String(port) } }, ["serve"]);
  expect(await walkThrough(cwd, keyIn(made), ["--amount", "500"], twin.payByCard)).toMatchObject({ code: 0 });
  expect((await twin.book({ account: "yen" })).intents).toMatchObject([{ currency: "JPY", amount: 500, charged: 0 }]);
});

test.each([
  [{ "public-url": "http://pay.example.com" }, "--public-url must be https, unless it is on loopback"],
  [{ "public-url": "https://pay.example.com/shop" }, "--public-url must have no path"],
  [{ bank: "sber" }, "--bank must be tbank, rbs, yookassa or stripe"],
  [{ currency: "USD" }, "--currency is only for --bank stripe"],
  [{ bank: "stripe" }, "--bank-login is not for Stripe, whose secret key is given as --bank-password"],
  [{ "bank-password": "" }, "--bank-password must not be empty"],
  [
    { "yookassa-register": "yookassa", "operator-password": PASSWORD },
    "--yookassa-register is only for --bank yookassa",
  ],
  [{ fee: "2" }, "--fee is only for --paid-to operator"],
  [{}, "--operator-password is needed, or SLUICE_OPERATOR_PASSWORD in the environment"],
])("init with %o says so in one line, and writes nothing", async (changes, cause) => {
  const cwd = await scratchFolder();
  const flags = {
    ...{
      "public-url": "https://pay.example.com",
      bank: "rbs",
      "bank-url": rbs.url,
      "bank-login": "a",
      "bank-password": "b",
    },
    ...{ "paid-to": "shop", shop: "Shop", operator: "anna@example.com", ...changes },
  };
  expect(await sluice(["init", ...flagsOf(flags)], { cwd })).toMatchObject({ code: 1, stderr: `sluice: ${cause}\n` });
  expect(existsSync(join(cwd, ".data"))).toBe(false);
});
