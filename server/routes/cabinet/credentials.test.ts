import { createHash, sign } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import { createPaylogicClient } from "../../../agent-protocol/index.ts";
import { openssl } from "../../../agent-protocol/signing/testing.ts";
import { signed } from "../../../sandbox/demo/shop/gateway-client.ts";
import { HOUR_MS } from "../../platform/clock.ts";
import { createAgent, createAgentParty } from "../../testing/agent.ts";
import { apiOf } from "../../testing/api.ts";
import { secretsOf, signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { BALANCE } from "../../testing/psp.ts";
import { basic } from "../../testing/vseplatezhi-agent.ts";

const gateway = useGateway();
const post = (path, body, headers) => fetch(gateway.url + path, { method: "POST", body, headers });
const textAt = async (url) => (await fetch(url)).text();

async function paylogicTakes({ point }, access) {
  const client = createPaylogicClient({ url: gateway.url, point: Number(point), ...access });
  return client
    .balance()
    .then(Boolean, () => false)
    .finally(client.close);
}

/** For each protocol: what to ask for, and whether a request with these secrets is let in. */
const PROTOCOLS = [
  {
    protocol: "api",
    takes: async ({ secretKey }) => (await apiOf(gateway, secretKey).api("GET /balance")).http === 200,
  },
  {
    protocol: "vseplatezhi",
    async takes({ key, merchant }) {
      const form = signed({ merchant, terminal: "2", key }, { orderId: "1" });
      return (await post("/api/order/status", new URLSearchParams(form))).status !== 401;
    },
  },
  {
    protocol: "chronopay",
    value: { allowedIps: ["127.0.0.1"] },
    async takes({ sharedSecret, product }) {
      const hash = createHash("md5").update(`${sharedSecret}-7-${product}`).digest("hex");
      const fields = `<Opcode>7</Opcode><hash>${hash}</hash><Customer>000001-000000001</Customer><Product>${product}</Product>`;
      return !(await (await post("/", `<request>${fields}</request>`)).text()).includes("<code>408</code>");
    },
  },
  {
    protocol: "yookassa",
    value: { notifyUrl: "https://shop.example/notify" },
    takes: async ({ shopId, secretKey }) =>
      (await fetch(`${gateway.url}/v3/me`, { headers: { authorization: basic(shopId, secretKey) } })).ok,
  },
  {
    protocol: "psp",
    value: { services: [1] },
    async takes({ privateKey, point }) {
      const signature = sign("sha256", Buffer.from(`POST${BALANCE}`), privateKey).toString("base64");
      return (
        "accounts" in (await (await post(BALANCE, undefined, { "psp-point": point, "psp-sign": signature })).json())
      );
    },
  },
  {
    protocol: "paylogic",
    keyKind: "rsa",
    takes: async (own) =>
      paylogicTakes(own, { rsa: { privateKey: own.privateKey, gatewayKey: await textAt(own.ourKey) } }),
  },
  {
    protocol: "paylogic",
    keyKind: "gost2012-256",
    takes: async (own) =>
      paylogicTakes(own, { gost: { privateKey: own.privateKey, gatewayCertificate: await textAt(own.ourKey) } }),
  },
  {
    protocol: "paylogic",
    keyKind: "password",
    takes: (own) => paylogicTakes(own, { login: { name: own.login, password: own.password } }),
  },
  {
    protocol: "paylogic",
    keyKind: "pkcs12",
    takes(own) {
      const p12 = Buffer.from(own.clientCertificate, "base64");
      const pem = String(openssl(`pkcs12 -in p12 -nodes -passin pass:${own.password}`, { p12 }));
      return paylogicTakes(own, {
        url: gateway.tlsUrl,
        ca: gateway.setup.tls.ca,
        clientCertificate: { cert: pem, key: pem },
      });
    },
  },
  {
    protocol: "vseplatezhi-agent",
    async takes({ login, password }) {
      const body = `<request><version>1.0</version><auth login="${login}"/><pointCode>aaa002</pointCode><getAgentBalance/></request>`;
      const answer = await post("/protocol/getagentbalance", body, {
        "content-type": "application/xml",
        authorization: basic(login, password),
      });
      return (await answer.text()).includes('<response code="0">');
    },
    value: { pointCodes: ["aaa002"] },
  },
];

test.each(PROTOCOLS)(
  "$protocol $keyKind: a key works, overlaps with the next, ends, and is never shown again",
  async ({ protocol, keyKind, value = {}, takes }) => {
    const isAgent = /paylogic|agent/.test(protocol);
    const party = await (isAgent ? createAgentParty(gateway, {}, () => ({})) : gateway.shop());
    const owner = await signedIn(gateway, "owner", party);
    if (!isAgent) await owner("POST ~/terminals", { number: "2" });
    const terminal = `~/terminals/${isAgent ? 1 : 2}`;
    const step = (name, body) => owner(`POST ${terminal}/${protocol}/${name}`, body);
    const issued = secretsOf(await step("issue", { value, keyKind }));
    const [{ facts, point }] = (await owner(`GET ${terminal}`)).credentials;
    const works = (...all) =>
      Promise.all(all.map((each) => takes({ ...facts, ...each, merchant: party.credentials?.merchant })));
    const rotate = async (overlapHours) => secretsOf(await step("rotate", { point, keyKind, overlapHours }));

    expect(await works(issued)).toEqual([true]);
    const second = await rotate(1);
    expect(await works(issued, second)).toEqual([true, true]);
    gateway.clock.advance(HOUR_MS);
    await owner.signIn();
    expect(await works(issued, second)).toEqual([false, true]);
    const third = await rotate(24);
    await step("end-overlap", { point });
    expect(await works(second, third)).toEqual([false, true]);

    const pages = await Promise.all([terminal, "~/changes", "~/requests"].map((path) => owner(`GET ${path}`)));
    const seen = JSON.stringify(pages) + gateway.logLines.join() + (await gateway.everyRow());
    const { login, ...secrets } = third;
    expect(
      Object.values(secrets).filter((secret) => seen.includes(secret.length > 100 ? secret.slice(-70, -40) : secret)),
    ).toEqual([]);
    await step("revoke", { point });
    expect((await owner(`GET ${terminal}`)).credentials).toEqual([]);
  },
);

test("during an overlap a webhook verifies with either secret", async () => {
  const shop = await gateway.shop();
  const owner = await signedIn(gateway, "owner", shop);
  await owner("POST ~/terminals/1001/api/change", { value: { webhookUrl: shop.receiver.url } });
  const { webhookSecret } = secretsOf(await owner("POST ~/terminals/1001/api/rotate", { overlapHours: 1 }));
  await shop.paid();
  await expect.poll(() => shop.receiver.requests).toHaveLength(1);
  const [{ headers, body }] = shop.receiver.requests;
  const sentAt = new Date(headers["webhook-timestamp"] * 1000);
  const signatures = [webhookSecret, shop.webhookSecret].map((secret) =>
    new Webhook(secret).sign(headers["webhook-id"], sentAt, body),
  );
  expect(headers["webhook-signature"].split(" ").sort()).toEqual(signatures.sort());
});

test("an owner sets only what is an owner's, and is refused in the words of `sluice apply`", async () => {
  const shop = await gateway.shop({ terminal: { refunds: false } });
  const owner = await signedIn(gateway, "owner", shop);
  expect((await owner("POST ~/terminals/1001", { refunds: true })).errors).toEqual([
    { path: "refunds", message: "cannot be set here" },
  ]);
  const { errors } = await owner("POST ~/terminals/1001", { widgetOrigins: ["shop.example/x"] });
  await expect(shop.configure({ terminal: { widgetOrigins: ["shop.example/x"] } })).rejects.toThrow(
    JSON.stringify(errors[0].message),
  );
  expect(errors).toMatchObject([{ path: "widgetOrigins[0]" }]);

  await owner("POST ~/terminals/1001", { ownLimits: { maxAmount: "150.00" } });
  expect(await shop.paid({ amount: 150_01 })).toMatchObject({ amountCaptured: 0 });
  await owner("POST ~/terminals", { number: "2" });
  const second = apiOf(gateway, secretsOf(await owner("POST ~/terminals/2/api/issue", { value: {} })).secretKey);
  for (const { paid } of [shop, second])
    expect(await (await paid()).do("refunds")).toMatchObject({ code: "not_enabled" });
});

test("an owner can tighten the operator's limits, and neither lift them nor shed them with new keys", async () => {
  const shop = await gateway.shop({ terminal: { limits: { day: { amount: "250.00" } } } });
  const [owner, operator] = [await signedIn(gateway, "owner", shop), await signedIn(gateway, "operator")];
  const takes = async () => (await shop.paid()).status === "succeeded";
  await owner("POST ~/terminals/1001", { ownLimits: { day: { count: 1 } } });
  expect([await takes(), await takes()]).toEqual([true, false]);
  await owner("POST ~/terminals/1001", {});
  expect([await takes(), await takes()]).toEqual([true, false]);

  const psp = `/parties/${shop.partyId}/terminals/1001/psp`;
  await operator(`POST ${psp}/issue`, { value: { services: [1], dailyLimit: "10.00" } });
  await owner(`POST ${psp}/change`, { value: { services: [2] } });
  expect(await owner(`POST ${psp}/revoke`)).toMatchObject({ http: 403 });
  const { credentials } = await operator(`GET /parties/${shop.partyId}/terminals/1001`);
  expect(credentials.find(({ protocol }) => protocol === "psp").value).toMatchObject({
    services: [2],
    dailyLimit: "10.00",
  });
});

describe("the request log", () => {
  async function logged(party, query = "") {
    const reader = await signedIn(gateway, "read-only", party);
    await expect.poll(async () => (await reader(`GET ~/requests${query}`)).data).not.toEqual([]);
    return (await reader(`GET ~/requests${query}`)).data;
  }

  test("a failed signature shows the text that, once signed, is let in", async () => {
    const shop = await gateway.shop();
    const { key, ...numbers } = shop.credentials;
    const fields = { ...shop.form({ description: "Чай & кофе" }), ...numbers };
    const send = (signature) => shop.postRaw("/main", new URLSearchParams({ ...fields, sign: signature }));
    expect((await send("00".repeat(32))).status).toBe(401);
    const [{ expected, ...request }] = await logged(shop, "?status=failed");
    expect(request).toMatchObject({
      protocol: "vseplatezhi",
      path: "/main",
      status: 401,
      body: expect.stringContaining("sign=***"),
    });
    const mac = openssl(`dgst -sha256 -binary -mac HMAC -macopt hexkey:${key} text`, { text: expected });
    expect((await send(mac.toString("hex"))).status).toBe(303);
  });

  test("card data is masked, whatever the field", async () => {
    const agent = await createAgent(gateway);
    const card = { pan: CARDS.visa, cvc: "739", expiry: "4012", note: `card ${CARDS.mir}` };
    await agent.pay({
      inner: Object.entries(card)
        .map(([name, value]) => `<attribute name="${name}" value="${value}"/>`)
        .join(""),
    });
    const [{ body }] = await logged(agent);
    expect(body).toContain('value="411111******1111"');
    expect(body).not.toMatch(new RegExp(`${CARDS.visa}|${CARDS.mir}|"739"|"4012"`));
  });
});
