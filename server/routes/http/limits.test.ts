import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createAgent } from "../../testing/agent.ts";
import { addPoint, chronopayXml, pspOrder, signedForm } from "../../testing/callers.ts";
import { useGateway } from "../../testing/gateway.ts";
import { basic, createVseAgent } from "../../testing/vseplatezhi-agent.ts";
import { yookassaShops } from "../yookassa/testing.ts";

const [PER_ADDRESS, PER_CREDENTIAL, PLACES] = [20, 3, 8];
const gateway = useGateway({
  SLUICE_RATE_PER_ADDRESS: String(PER_ADDRESS),
  SLUICE_RATE_PER_CREDENTIAL: String(PER_CREDENTIAL),
  SLUICE_MAX_REQUESTS: String(PLACES),
  SLUICE_TRUSTED_PROXIES: "127.0.0.1",
});

/** Stops the clock, so that a test's requests all fall in one second until it asks for the next. */
function stopClock() {
  const { clock } = gateway;
  const { now } = clock;
  let nowMs = now().getTime() + 1000;
  clock.now = () => new Date(nowMs);
  onTestFinished(() => {
    clock.now = now;
    clock.advance(Math.max(0, nowMs - now()));
  });
  return { nextSecond: () => (nowMs += 1000) };
}

const post = (path, body, headers) => fetch(gateway.url + path, { method: "POST", body, headers, redirect: "manual" });
const said = async (response) =>
  `${response.status} ${await response.text()} ${response.headers.get("x-sluice-error") ?? ""}`;
const from = (address) => ({ "x-forwarded-for": address });

const LATER_PAGE = "<h1>Повторите попытку</h1>|<h1>Please try again</h1>";
const FORMS = [
  ["POST /v1/payments", /^(429|503) .*"code":"(rate_limited|overloaded)"/],
  ["POST /cabinet/api/login", /^(429|503) .*"code":"(rate_limited|overloaded)"/],
  ["POST /recurrent", /^503 {2}\w/],
  ["POST /main", new RegExp(`^503 .*(${LATER_PAGE})`, "s")],
  ["POST /chronopay", /^200 <response><code>406</],
  ["POST /v3/payments", /^429 .*"code":"too_many_requests"/],
  ["POST /psp/payment-widget/register", /^503 \{"error":99,/],
  ["POST /external/extended", /^200 <error>Database error<\/error>/],
  ["POST /protocol/processpayment/2.0/", /^200 .*<response code="31"><version>2.0</],
  ["GET /pay/token", new RegExp(`^(429|503) .*(${LATER_PAGE})`, "s")],
  ["POST /pay/token/card", /^(429|503) \{"error":/],
  ["POST /3ds/results/token", /^503 .*"errorCode":"403"/],
  ["POST /sources/callback/token", /^503 \{"error":/],
  ["GET /nowhere", /^(429|503) .*again shortly/],
];

async function expectTurnedAway(headers, status) {
  for (const [route, form] of FORMS) {
    const [method, path] = route.split(" ");
    const response = await fetch(gateway.url + path, { method, headers });
    expect(response.headers.get("retry-after"), route).toBe("1");
    expect(await said(response), route).toMatch(form);
  }
  expect((await post("/v1/payments", "", headers)).status).toBe(status);
  expect((await fetch(`${gateway.url}/healthz`, { headers })).status).toBe(200);
}

test("an address past its rate is told to come again, in each protocol's form, and only that network is", async () => {
  const { nextSecond } = stopClock();
  const statusFrom = async (address) => (await post("/v1/payments", "", from(address))).status;
  for (let sent = 1; sent <= PER_ADDRESS; sent++) expect(await statusFrom(`2001:db8::${sent}`)).toBe(401);
  await expectTurnedAway(from("2001:db8::ffff"), 429);
  expect(await statusFrom("2001:db8:0:1::1")).toBe(401);
  nextSecond();
  expect(await statusFrom("2001:db8::1")).toBe(401);
});

test("an address that holds half the places is shed, others get the rest, and all places come back", async () => {
  const { nextSecond } = stopClock();
  const held = [];
  async function hold(address) {
    const headers = { ...from(address), "content-length": 10, expect: "100-continue" };
    const slow = request(`${gateway.url}/chronopay`, { method: "POST", headers }).on("error", () => {});
    held.push(slow);
    await once(slow, "continue");
  }
  const statusFrom = async (address) => nextSecond() && (await post("/v1/payments", "", from(address))).status;
  for (let count = 0; count < PLACES / 2; count++) await hold("192.0.2.1");
  await expectTurnedAway(from("192.0.2.1"), 503);
  expect(await statusFrom("192.0.2.2")).toBe(401);
  for (let count = 0; count < PLACES / 2; count++) await hold(`198.51.100.${count}`);
  expect(await statusFrom("192.0.2.2")).toBe(503);
  for (const slow of held) slow.destroy();
  await expect.poll(() => statusFrom("192.0.2.1")).toBe(401);
  expect(gateway.logLines.filter((line) => line.includes("request failed"))).toEqual([]);
});

/** For each protocol: a request with the right proof or a wrong one, and its answers when served and when refused. */
const CALLERS = {
  async "the native API"() {
    const { secretKey } = await gateway.shop();
    const send = (isRight) =>
      post("/v1/payments", '{"amount":100}', { authorization: `Bearer ${secretKey}${isRight ? "" : "0"}` });
    return [send, /^201/, /^429 .*"rate_limited"/];
  },
  async "a VsePlatezhi merchant"() {
    const { credentials } = await gateway.shop();
    const send = (isRight) =>
      post("/api/order/status", signedForm({ ...credentials, ...(!isRight && { key: "00" }) }, { orderId: "1" }));
    return [send, /^404/, /^503 {2}too many/];
  },
  async Chronopay() {
    const shop = await gateway.shop();
    const send = (isRight) =>
      post("/chronopay", chronopayXml({ ...shop, ...(!isRight && { sharedSecret: "" }) }, 3, "1"));
    return [send, /<code>412</, /<code>406<.*too many/];
  },
  async "a YooKassa shop"() {
    const { shopId, secretKey } = await yookassaShops(gateway).open();
    const send = (isRight) =>
      fetch(`${gateway.url}/v3/me`, { headers: { authorization: basic(shopId, isRight ? secretKey : "no") } });
    return [send, /^200/, /^429 .*"too_many_requests"/];
  },
  async "the Pay-logic widget"() {
    const call = await addPoint(gateway, await gateway.shop());
    const send = (isRight) =>
      call("/psp/payment-widget/register", JSON.stringify(pspOrder()), isRight ? undefined : "AAAA");
    return [send, /^200 .*redirectUrl/, /^503 \{"error":99/];
  },
  async "a Pay-logic agent"() {
    const { number, login } = await createAgent(gateway);
    const send = (isRight) =>
      post("/external/extended", `<request point="${number}"><balance/></request>`, {
        ...login,
        ...(!isRight && { "pay-logic-password": "no" }),
      });
    return [send, /^200 <response><balance/, /^200 <error>Database error<\/error> too many/];
  },
  async "a VsePlatezhi agent"() {
    const { wrap, headers, login } = await createVseAgent(gateway);
    const send = (isRight) =>
      post(
        "/protocol/getagentbalance",
        wrap("1.0", "<getAgentBalance/>"),
        isRight ? headers : { authorization: basic(login, "no") },
      );
    return [send, /<response code="0"/, /^200 .*<response code="31".*слишком много/];
  },
  async "the checkout"() {
    const { checkoutUrl } = await (await gateway.shop()).api("POST /payments", { amount: 100 });
    const path = new URL(checkoutUrl).pathname;
    return [
      (isRight) => post(`${isRight ? path : `${path.slice(0, -8)}AAAAAAAA`}/continue`, "{}"),
      /^200/,
      /^429 \{"error"/,
    ];
  },
};

test.each(Object.keys(CALLERS))("%s has a rate for each credential, which wrong proofs do not use up", async (name) => {
  const { nextSecond } = stopClock();
  const [send, served, refused] = await CALLERS[name]();
  nextSecond();
  for (let sent = 0; sent <= PER_CREDENTIAL; sent++) expect(await said(await send(false))).not.toMatch(served);
  for (let sent = 0; sent < PER_CREDENTIAL; sent++) expect(await said(await send(true))).toMatch(served);
  const response = await send(true);
  expect(response.headers.get("retry-after")).toBe("1");
  expect(await said(response)).toMatch(refused);
  nextSecond();
  expect(await said(await send(true))).toMatch(served);
});

test("a payer who repeats their signed form slows only their own order", async () => {
  stopClock();
  const shop = await gateway.shop();
  const [form, statuses] = [shop.form(), []];
  for (const path of ["/main", "/api/order/status"])
    for (let sent = 0; sent <= PER_CREDENTIAL; sent++) statuses.push((await shop.post(path, form)).status);
  expect(statuses).toEqual([303, 303, 303, 503, 400, 400, 400, 400]);
  expect(await shop.stateOf(await shop.order())).toBe("0");
});

test("what is too large, too deep or too long is refused in each protocol's form", async () => {
  const { nextSecond } = stopClock();
  const [shop, agent, vse] = [await gateway.shop(), await createAgent(gateway), await createVseAgent(gateway)];
  const psp = await addPoint(gateway, shop);
  const { checkoutUrl } = await shop.api("POST /payments", { amount: 100 });
  const api = (body) => post("/v1/payments", body, { authorization: `Bearer ${shop.secretKey}` });
  const cabinet = (body) => post("/cabinet/api/login", body, { "content-type": "application/json" });
  const page = (body) => post(`${new URL(checkoutUrl).pathname}/continue`, body);
  const widget = (body) => psp("/psp/payment-widget/register", body);
  const paylogic = (body) => post("/external/extended", body, agent.login);
  const protocol = (body) => post("/protocol/getagentbalance", body, vse.headers);
  const chronopay = (body) => post("/chronopay", body);
  const { shopId, secretKey } = await yookassaShops(gateway).open();
  const v3 = (body) => post("/v3/payments", body, { authorization: basic(shopId, secretKey) });
  const recurrent = (body) => post("/recurrent", body);
  const chunked = (body) =>
    fetch(`${gateway.url}/recurrent`, { method: "POST", body: new Blob([body]).stream(), duplex: "half" });
  const spaces = (kib) => " ".repeat(kib * 1024 + 1);
  const [deepJson, longJson] = [`{"a":${"[".repeat(32)}${"]".repeat(32)}}`, JSON.stringify({ a: Array(5001).fill(0) })];
  const [deepXml, longXml] = ["<a>".repeat(33) + "</a>".repeat(33), `<a>${"<b/>".repeat(25_000)}</a>`];
  for (const [send, body, refusal] of [
    [api, spaces(64), /^413 .*"body_too_large"/],
    [api, deepJson, /^422 .*deeper than 32/],
    [api, longJson, /^422 .*more than 5000 items/],
    [api, JSON.stringify({ amount: 100, description: '\\"[{,'.repeat(40) }), /^201/],
    [cabinet, spaces(64), /^413 .*"body_too_large"/],
    [cabinet, deepJson, /^422 .*deeper than 32/],
    ...[`${spaces(64)}{}`, deepJson, longJson].map((body) => [page, body, /^400 \{"error"/]),
    [page, deepJson.replace("[]", ""), /^200/],
    [page, longJson.replace("0,", ""), /^200/],
    [widget, spaces(64), /^200 \{"error":1,.*больше \d+ байт/],
    [widget, deepJson, /^200 \{"error":1,.*глубже 32/],
    [widget, longJson, /^200 \{"error":1,.*5000/],
    [v3, spaces(256), /^400 .*"invalid_request".*larger than/],
    [v3, deepJson, /^400 .*deeper than 32/],
    [recurrent, spaces(64), /^413/],
    [chunked, spaces(64), /^413/],
    [recurrent, "a=1&".repeat(51), /^400 .*more than 50 fields/],
    [chronopay, spaces(64), /<code>402<.*larger than/],
    [chronopay, deepXml, /<code>407<.*deeper than 32/],
    [paylogic, spaces(1024), /^200 <error>Package error.*larger than/],
    [paylogic, deepXml, /^200 <error>Package error.*deeper than 32/],
    [paylogic, longXml, /^200 <error>Package error.*more than 25000 elements/],
    [protocol, spaces(1024), /code="15".*больше \d+ байт/],
    [protocol, deepXml, /code="15".*глубже 32/],
    [protocol, longXml, /code="15".*элементов больше 25000/],
  ]) {
    nextSecond();
    expect(await said(await send(body))).toMatch(refusal);
  }
});
