// What each answer of a host means, with no core above the connector.
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createServer as createPlainServer } from "node:http";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import {
  issueClientCertificate,
  issueGostCertificate,
  newGostKey,
  readGostCertificate,
  signGost,
  verifyGost,
  writeGostPrivateKey,
} from "../../../agent-protocol/index.ts";
import { keptKeys } from "../../../sandbox/kept.ts";
import { runSandbox } from "../../cli/sandbox.ts";
import { systemClock } from "../../platform/clock.ts";
import { readSettings } from "../../platform/config/settings.ts";
import { createLog } from "../../platform/log.ts";
import { plantSandboxKeys } from "../../testing/sandbox-keys.ts";
import { checkLinks } from "../check.ts";
import { parseLinks } from "../links.ts";
import { openForTest, paymentTo, twinOf } from "./testing.ts";

const platform = { clock: systemClock, log: createLog("silent") };
const SERVICES = { paylogic: "100", vseplatezhi: "phone" };
const SUBJECT = { commonName: "Агент", notBefore: new Date(0), notAfter: new Date("2099-01-01") };
const entries = {};
let [folder, sandbox, keys] = [];
let lastAccount = 9_150_000_000;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "sluice-hosts-"));
  await plantSandboxKeys(folder);
  sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: folder }), 0);
  keys = await keptKeys(join(folder, "sandbox"));
  for (const name of Object.keys(SERVICES)) entries[name] = await twinOf(sandbox.url, name).get("/link");
});
afterAll(async () => {
  await sandbox.close();
  await rm(folder, { recursive: true });
});

function rigFor(name, settings) {
  const payment = paymentTo(SERVICES[name], String(++lastAccount));
  return { payment, twin: twinOf(sandbox.url, name), host: openForTest(platform, { ...entries[name], ...settings }) };
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ["paylogic", "7939179389085997621"],
  ["vseplatezhi", "019b76daa8007abc8def0123456789ab"],
])("a payment's id at %s never changes, and fits the protocol", (name, id) => {
  expect(rigFor(name).host.idAtHost("019b76da-a800-7abc-8def-0123456789ab")).toBe(id);
});

test.each([
  ["paylogic", "2026-03-01T09:00:00+0000"],
  ["vseplatezhi", "01/03/2026 12:00:00"],
])("at %s a sending that comes late and its repeat are one payment", async (name, date) => {
  const { host, twin, payment } = rigFor(name);
  const impatient = rigFor(name, { timeoutMs: 300, ...(name === "paylogic" && { checkDeposit: false }) }).host;
  await twin.faults({ late: true });
  // On a busy machine the time may run out before it has left.
  await expect.poll(() => impatient.pay(payment)).toBeUndefined();
  expect(await host.statusOf(payment.id)).toBe("not-found");
  await twin.faults({});
  await expect.poll(() => twin.paymentsTo(payment.account)).toHaveLength(1);
  expect(await host.pay(payment)).toMatchObject({ status: expect.stringMatching(/processing|succeeded/) });
  expect(await twin.paymentsTo(payment.account)).toMatchObject([{ date, arrivals: 2 }]);
});

test.each(Object.keys(SERVICES))("a payment to %s that finds no listener is not sent", async (name) => {
  const server = createPlainServer();
  const port = await listening(server);
  await once(server.close(), "close");
  const { host, payment } = rigFor(name, { url: `http://127.0.0.1:${port}` });
  expect(await host.pay(payment)).toBe("not-sent");
});

test("Pay-logic: an answer with a wrong signature is no answer", async () => {
  const { host, twin, payment } = rigFor("paylogic", { checkDeposit: false });
  await twin.faults({ badSignature: true });
  const calls = [
    () => host.pay(payment),
    () => host.statusOf(payment.id),
    () => host.cancel(payment, 1n),
    host.deposit,
  ];
  for (const call of calls) expect(await call()).toBeUndefined();
  expect(host.health().error).toContain("signature does not match");
  await twin.faults({});
  expect(await host.statusOf(payment.id)).toMatchObject({ status: "succeeded" });
});

test.each([
  ["refuse", { status: "refused", code: "30" }],
  ["turn-away", "deferred"],
  ["hold", { status: "processing" }],
])("Pay-logic: a host that has no funds and does %s gives %o", async (noFunds, result) => {
  const { host, twin, payment } = rigFor("paylogic", { checkDeposit: false });
  await twin.deposit(0);
  await twin.faults({ noFunds });
  expect([await host.pay(payment)]).toMatchObject([result]);
  expect(host.health()).toMatchObject({ isUp: false, error: expect.stringContaining("deposit") });
});

test("Pay-logic: payments that are sent together never overdraw the deposit", async () => {
  const { host, twin, payment } = rigFor("paylogic");
  await twin.deposit(350_00);
  const results = await Promise.all(Array.from({ length: 10 }, () => host.pay(paymentTo("100", payment.account))));
  expect(results.filter((result) => result === "deferred")).toHaveLength(7);
  expect((await twin.paymentsTo(payment.account)).map(({ state }) => state)).toEqual(Array(3).fill("processing"));
});

test.each([
  [{ amountMinor: 2n ** 31n }, "amount-out-of-range"],
  [{ account: "9".repeat(101) }, "bad-fields"],
  [{ fields: [{ name: "note", value: "я".repeat(51) }] }, "bad-fields"],
  [{ fields: [{ name: "я".repeat(26), value: "1" }] }, "bad-fields"],
  [{ currency: "USD" }, "other"],
  [{ service: { code: "mobile", fields: [] } }, "other"],
])("Pay-logic: what the protocol cannot carry is rejected, and not sent: %#", async (changes, reason) => {
  const { host, payment } = rigFor("paylogic");
  expect(await host.pay({ ...payment, ...changes })).toMatchObject({ status: "rejected", reason });
  expect(host.health().isUp).toBeNull();
});

test.each([
  ['state="60" substate="0" code="0" final="1"', "succeeded"],
  ['state="60" substate="0" code="-100" final="1"', "processing"],
  ['state="80" substate="5" code="10" final="0"', "processing"],
  ['state="80" substate="5" code="77" final="1"', "refused"],
  ['state="40" substate="4" code="10" final="0"', "processing"],
  ['state="10" substate="1" code="50" final="0"', "processing"],
  ['state="70" substate="0" code="0" final="1"', "processing"],
  ['state="-1" substate="0" code="0" final="0"', undefined],
  ['code="9"', undefined],
])("Pay-logic: the answer %s to a payment means %s", async (attributes, status) => {
  const host = await hostAnswering(`${attributes} trans="5"`);
  expect((await host.pay(paymentTo("1", "1")))?.status).toBe(status);
});

test("Pay-logic: a value may have 100 bytes, in a payment, a check and what is supplied midway", async () => {
  const { host, payment } = rigFor("paylogic");
  const purposeOf = (letters) => [{ name: "purpose", value: "я".repeat(letters) }];
  const [wallet, message] = [paymentTo("400", payment.account), "purpose is too long for the provider"];
  expect(await host.check({ ...wallet, fields: purposeOf(51), function: "check" })).toEqual({
    outcome: "bad-arguments",
    message,
  });
  expect(await host.pay({ ...wallet, fields: purposeOf(50) })).toMatchObject({ status: "needs-data" });
  expect(await host.supply(wallet.id, purposeOf(51))).toMatchObject({ status: "needs-data", message });
  expect(await host.supply(wallet.id, purposeOf(50))).toMatchObject({ status: "processing" });
});

/** A Pay-logic host that gives the next of these results to each request. */
async function hostAnswering(...results) {
  const port = await listening(
    createPlainServer(async (request, response) => {
      const [, id] = /id="(\d+)"/.exec(await buffer(request));
      response.end(`<response><result id="${id}" ${results.shift()}/></response>`);
    }),
  );
  const access = { point: 1, login: "a", password: "b", checkDeposit: false };
  return openForTest(platform, { name: "host", type: "paylogic", url: `http://127.0.0.1:${port}`, ...access });
}

test("Pay-logic: a fault of the host's database does not show that it has no such payment", async () => {
  const [payment, fault] = [paymentTo("1", "1"), 'state="-1" substate="0" code="0" final="0"'];
  const host = await hostAnswering('state="80" substate="0" code="3" final="1" trans="0"', fault, fault);
  expect([await host.pay(payment), await host.statusOf(payment.id)]).toEqual([undefined, undefined]);
});

test.each([
  ['state="80" substate="2"', "succeeded"],
  ['state="80" substate="9"', "succeeded"],
  ['state="40" substate="10"', "refused"],
  ['state="-1" substate="0"', undefined],
])("Pay-logic: the cancellation of a payment that is not paid, but has %s, is %s", async (status, result) => {
  const payment = paymentTo("1", "1");
  expect(await (await hostAnswering('state="-5"', status)).cancel(payment, payment.amountMinor)).toBe(result);
});

test("Pay-logic: a host that refuses repeated questions is still paid a provider's fee", async () => {
  const { host, twin, payment } = rigFor("paylogic");
  const credit = { ...payment, service: { code: "300", fields: [], providerFee: true }, providerFeeMinor: 1_00n };
  await twin.faults({ refuseRepeats: true });
  expect(await host.check({ ...credit, function: "check" })).toMatchObject({ fee: { amountMinor: 1_00n } });
  expect(await host.pay(credit)).toMatchObject({ status: "processing" });
  expect([await host.statusOf(credit.id), await host.statusOf(credit.id)]).toMatchObject([{}, undefined]);
});

test("Pay-logic: a service that cannot be verified is checked by advanced, with its tables", async () => {
  const request = { ...paymentTo("200", "7654321"), function: "check" };
  expect(await rigFor("paylogic").host.check(request)).toMatchObject({
    outcome: "ok",
    data: {
      fields: [{ name: "fio", title: "ФИО" }],
      lists: [{ name: "meters", rows: [{ fields: [{ value: "105" }] }] }],
    },
  });
});

test("Pay-logic: a point may sign by GOST, or give a login", async () => {
  const [ours, theirs] = [newGostKey("gost2012-256"), newGostKey("gost2012-256")];
  const heard = [];
  const port = await listening(
    createPlainServer(async (request, response) => {
      const signature = Buffer.from(request.headers["paylogic-signature-gost"], "base64");
      heard.push(
        verifyGost(readGostCertificate(issueGostCertificate(ours, SUBJECT)), await buffer(request), signature),
      );
      const body = Buffer.from('<response><balance balance="-5" overdraft="700"/></response>');
      response.setHeader("PayLogic-Signature-Gost", signGost(theirs, body).toString("base64")).end(body);
    }),
  );
  const gost = { privateKey: writeGostPrivateKey(ours), hostKey: issueGostCertificate(theirs, SUBJECT) };
  const { host, twin } = rigFor("paylogic", { url: `http://127.0.0.1:${port}`, ...gost });
  expect(await host.deposit()).toEqual({ balanceMinor: -5n, overdraftMinor: 700n, currency: "RUB" });
  expect(heard).toEqual(["cryptopro"]);
  const byLogin = rigFor("paylogic", { privateKey: undefined, hostKey: undefined, ...(await twin.get("/login")) });
  expect(await byLogin.host.deposit()).toMatchObject({ overdraftMinor: 0n });
});

test("a client certificate in PKCS#12 is shown to the host, at the path for such points", async () => {
  const { certificate, pkcs12 } = await issueClientCertificate(SUBJECT, "пароль");
  await writeFile(join(folder, "point.p12"), pkcs12);
  const paths = [];
  const port = await listening(
    createServer({ ...keys.gateway, ca: certificate, requestCert: true }, (request, response) => {
      paths.push(request.url);
      response.end('<response><balance balance="1"/></response>');
    }),
  );
  const tls = { ca: keys.authority.cert, pkcs12: join(folder, "point.p12"), passphrase: "пароль" };
  const entry = { name: "host", type: "paylogic", url: `https://localhost:${port}/centre/`, point: 1 };
  expect(await openForTest(platform, { ...entry, tls }).deposit()).toMatchObject({ balanceMinor: 1n });
  expect(await openForTest(platform, { ...entry, tls: { ...tls, ca: undefined } }).pay(paymentTo("1", "1"))).toBe(
    "not-sent",
  );
  expect(paths).toEqual(["/centre/external/extended-cert"]);
  expect(() => openForTest(platform, { ...entry, tls: { ...tls, passphrase: "x" } })).toThrow("its passphrase opens");
});

test.each([
  ...[11, 25, 26, 31, 35, 99].map((code) => [code, undefined]),
  ...[2, 10, 13, 14, 21].map((code) => [code, "deferred"]),
  ...[3, 7, 8, 16, 50].map((code) => [code, "rejected"]),
])(
  "VsePlatezhi: code %i means %s if the host has no such payment, and nothing if it has",
  async (errorCode, meaning) => {
    const { host, twin, payment } = rigFor("vseplatezhi");
    await twin.faults({ errorBefore: true, errorCode });
    const result = await host.pay(payment);
    expect(result?.status ?? result).toBe(meaning);
    await twin.faults({ errorAfter: true, errorCode });
    expect(await host.pay(payment)).toMatchObject({ status: "succeeded" });
  },
);

test("VsePlatezhi: a fatal code ends a cancellation, unless that has taken effect all the same", async () => {
  const { host, twin, payment } = rigFor("vseplatezhi");
  await host.pay(payment);
  const results = [];
  for (const errorCode of [5, 8, 9, 15, 31]) {
    await twin.faults({ errorBefore: true, errorCode });
    results.push(await host.cancel(payment, payment.amountMinor));
  }
  expect(results).toEqual(["refused", "refused", "refused", "refused", "processing"]);
  await twin.faults({ errorAfter: true });
  expect(await host.cancel(payment, payment.amountMinor)).toBe("succeeded");
});

test("VsePlatezhi: 'not credited' is not final, a part cannot be cancelled, and an amount is verified", async () => {
  const { host, twin, payment } = rigFor("vseplatezhi");
  const doomed = paymentTo("phone", "9130000001");
  await twin.faults({ slow: true });
  await host.pay(doomed);
  expect(await host.statusOf(doomed.id)).toMatchObject({ status: "processing", code: "status 8" });
  expect(await host.cancel(payment, 1n)).toBe("refused");
  expect(await host.check({ ...payment, function: "check" })).toMatchObject({ outcome: "ok" });
  expect(await host.check({ ...payment, function: "check", amountMinor: 5n })).toMatchObject({
    outcome: "bad-arguments",
  });
});

test.each([
  ["paylogic", () => ({ privateKey: keys.gateway.key }), /^credentials: .*privateKey/],
  ["paylogic", () => ({ hostKey: keys.gateway.cert }), /^credentials: .*hostKey/],
  ["paylogic", () => ({ url: `${sandbox.url}/nowhere` }), /^address: HTTP 404/],
  ["paylogic", () => ({ url: sandbox.url.replace("http:", "https:") }), /^TLS: /],
  ["vseplatezhi", () => ({ password: "wrong" }), /^credentials: HTTP 401/],
  ["vseplatezhi", () => ({ url: `${sandbox.url}/nowhere` }), /^address: HTTP 404/],
])("links check names what is wrong with a link to %s: %#", async (name, change, failure) => {
  const links = parseLinks("links.json", { providers: [{ ...entries[name], ...change() }] });
  expect(await checkLinks(links, 5000)).toMatchObject([{ failure: expect.stringMatching(failure) }]);
});

test.each([
  [{ type: "qiwi" }, 'providers[0].type: must be one of "json", "paylogic", "vseplatezhi"'],
  [{ hostKey: undefined }, "providers[0].hostKey: is needed with privateKey"],
  [{ privateKey: undefined, hostKey: undefined }, "providers[0].privateKey: is needed, unless"],
  [{ privateKey: "MIIEvQIBADANBgkq" }, "providers[0].privateKey: names no file that can be read (ENOENT)"],
  [{ url: "http://host.example" }, "providers[0].url: must be https"],
  [{ login: "a" }, "providers[0].password: is needed too"],
])("an entry with %o is refused", (changes, problem) => {
  expect(() => parseLinks("links.json", { providers: [{ ...entries.paylogic, ...changes }] })).toThrow(problem);
});

test("an entry's values are read as people write them, with a type or without", () => {
  const own = { name: "own", url: "https://adapter.example", secret: "s".repeat(32), concurrency: "4" };
  const { providers, sms } = parseLinks("links.json", {
    providers: [own, { ...entries.paylogic, type: "Pay-logic", point: "17235" }],
    sms: { url: own.url, secret: own.secret, timeoutMs: "900" },
  });
  expect([...providers, sms]).toMatchObject([
    { concurrency: 4 },
    { type: "paylogic", point: 17_235 },
    { timeoutMs: 900 },
  ]);
});
