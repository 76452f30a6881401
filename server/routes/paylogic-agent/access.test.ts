import { createPublicKey, X509Certificate } from "node:crypto";
import { Agent, request } from "undici";
import { beforeAll, expect, test } from "vitest";
import { GOST_ALGORITHMS } from "../../../agent-protocol/signing/index.ts";
import { openssl, opensslGost } from "../../../agent-protocol/signing/testing.ts";
import { DAY_MS, MINUTE_MS } from "../../platform/clock.ts";
import { ACCOUNTS, createAgent } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { createGate } from "../../testing/provider.ts";

const gateway = useGateway({ SLUICE_TRUSTED_PROXIES: "127.0.0.2", SLUICE_CLIENT_CERT_HEADER: "X-Client-Cert" });
const REFUSED = "<error>Signature verify error</error>";
const BALANCE = '<response><balance balance="100000" overdraft="0" reserved="0" realbalance="100000"/></response>';

let key, rsaPublicKey;
beforeAll(() => {
  key = String(openssl("genrsa 2048"));
  rsaPublicKey = createPublicKey(key).export({ type: "spki", format: "pem" });
});

const only = (point) => ({ point: { login: undefined, password: undefined, ...point } });
const asking = ({ number }) => `<request point="${number}"><balance/></request>`;
const signed = (data) => ({
  "PayLogic-Signature": openssl("dgst -sha1 -sign key data", { key, data }).toString("base64"),
});
const ourKey = async (path) => (await fetch(`${gateway.url}/keys/${path}`)).text();

async function isSignedFor({ number }, data, signature) {
  const files = { data, signature: Buffer.from(signature, "base64"), key: await ourKey(`paylogic/${number}.pem`) };
  return String(openssl("dgst -sha1 -verify key -signature signature data", files)).includes("OK");
}

test("a packet signed by openssl with RSA gets an answer that openssl verifies, errors included", async () => {
  const agent = await createAgent(gateway, only({ rsaPublicKey }));
  const body = asking(agent);
  const broken = body.replace("<balance/>", "<balance>");
  const answers = [
    await agent.postRaw(body, signed(body)),
    await agent.postRaw(`${body} `, signed(body)),
    await agent.postRaw(broken, signed(broken)),
  ];
  expect(answers.map(({ text }) => text)).toEqual([BALANCE, REFUSED, "<error>Package error</error>"]);
  for (const { text, headers } of answers) {
    expect(headers.get("content-type")).toBe("text/xml; charset=UTF-8");
    expect(await isSignedFor(agent, text, headers.get("paylogic-signature"))).toBe(true);
  }
  expect((await agent.postRaw(body, {})).text).toBe(REFUSED);
  expect((await agent.postRaw(body, { "PayLogic-Signature": "!" })).text).toBe(REFUSED);
  expect(await agent.postRaw(asking({ number: 1 }), signed(asking({ number: 1 })))).toMatchObject({
    text: REFUSED,
    cause: "there is no such point",
  });
});

test.each(GOST_ALGORITHMS)(
  "%s: we verify OpenSSL's signature and it verifies ours, in the order that it used",
  async (algorithm) => {
    const theirs = opensslGost(algorithm);
    const der = new X509Certificate(theirs.certificate).raw.toString("base64");
    const agent = await createAgent(
      gateway,
      only({ gostCertificate: algorithm === "gost2001" ? der : theirs.certificate }),
    );
    const [body, certificate] = [asking(agent), await ourKey(`${algorithm}.crt`)];
    for (const turn of [(bytes) => bytes, (bytes) => bytes.reverse()]) {
      const header = { "PayLogic-Signature-Gost": turn(theirs.sign(Buffer.from(body))).toString("base64") };
      const { text, headers } = await agent.postRaw(body, header);
      expect(text).toBe(BALANCE);
      expect(
        theirs.verify(
          certificate,
          Buffer.from(text),
          turn(Buffer.from(headers.get("paylogic-signature-gost"), "base64")),
        ),
      ).toBe(true);
      expect((await agent.postRaw(`${body}\n`, header)).text).toBe(REFUSED);
    }
  },
);

test("a login needs its own password, which is stored only as a hash, and applying it again changes nothing", async () => {
  const agent = await createAgent(gateway, { point: { rsaPublicKey } });
  const answer = async (headers) => (await agent.postRaw(asking(agent), { ...agent.login, ...headers })).text;
  expect(await answer()).toBe(BALANCE);
  for (const wrong of [
    { "pay-logic-password": "other" },
    { "pay-logic-password": "" },
    { "pay-logic-login": "other" },
    signed("other"),
  ])
    expect(await answer(wrong)).toBe(REFUSED);
  expect(await agent.configure()).toEqual({ changes: [] });
  const [row] = await gateway.sql`select sealed_protocols from terminals where party_id = ${agent.partyId}`;
  expect(gateway.deps.keys.decrypt("secrets", row.sealed_protocols, `terminal:${agent.partyId}:1`)).not.toContain(
    "пароль",
  );
  await agent.configure({ point: { password: "new" } });
  expect([await answer(), await answer({ "pay-logic-password": "new" })]).toEqual([REFUSED, BALANCE]);
});

test("ten wrong passwords lock their address out for ten minutes", async () => {
  const agent = await createAgent(gateway);
  await agent.balance();
  for (let guess = 0; guess < 10; guess++)
    await agent.postRaw(asking(agent), { ...agent.login, "pay-logic-password": `guess ${guess}` });
  expect(await agent.postRaw(asking(agent))).toMatchObject({
    text: REFUSED,
    cause: expect.stringContaining("too many"),
  });
  gateway.clock.advance(10 * MINUTE_MS);
  expect((await agent.postRaw(asking(agent))).text).toBe(BALANCE);
});

async function postFrom(url, agent, { headers, ...connect }) {
  const dispatcher = new Agent({
    connect: { ca: gateway.setup.tls.ca, ...connect },
    localAddress: connect.localAddress,
  });
  const answer = request(`${url}/external/extended-cert`, { method: "POST", body: asking(agent), headers, dispatcher });
  return answer.then(({ body }) => body.text()).finally(() => dispatcher.close());
}

test("an address that is not on a point's list is refused, also behind a proxy", async () => {
  const agent = await createAgent(gateway, { point: { allowedIps: ["192.0.2.0/24"] } });
  expect(await agent.postRaw(asking(agent), { ...agent.login, "x-forwarded-for": "192.0.2.7" })).toMatchObject({
    text: REFUSED,
    cause: "127.0.0.1 is not in allowedIps",
  });
  const through = (address) =>
    postFrom(gateway.url, agent, {
      localAddress: "127.0.0.2",
      headers: { ...agent.login, "x-forwarded-for": address },
    });
  expect([await through("192.0.2.7"), await through("198.51.100.7")]).toEqual([BALANCE, REFUSED]);
});

test("a packet's encoding makes no difference", async () => {
  const agent = await createAgent(gateway, only({ rsaPublicKey }));
  const packet = (id, encoding, city = "Барнаул") =>
    `${encoding ? `<?xml version="1.0" encoding="${encoding}"?>\r\n` : ""}<request point = "${agent.number}">\r\n<point id="${id}" address="${city}"></point></request>`;
  const cp1251 = (text) =>
    Buffer.from([...text].map((letter) => (letter > "~" ? letter.charCodeAt(0) - 0x350 : letter.charCodeAt(0))));
  const bodies = [
    Buffer.from(packet(1)),
    Buffer.from(`\ufeff${packet(2, "UTF-8")}`),
    Buffer.from(`\ufeff${packet(3, "UTF-16")}`, "utf16le"),
    Buffer.from(`\ufeff${packet(4, "UTF-16")}`, "utf16le").swap16(),
    cp1251(packet(5, "windows-1251")),
    Buffer.from(packet(6, undefined, "&#1041;&#x430;рнаул")),
  ];
  for (const body of bodies)
    expect((await agent.postRaw(body, signed(body))).text).toMatch(/^<response><result id="\d" state="0"/);
  const stored =
    await gateway.sql`select details->>'address' as address from outlets where party_id = ${agent.partyId}`;
  expect(stored.map(({ address }) => address)).toEqual(bodies.map(() => "Барнаул"));
});

test("a packet that cannot be carried out whole gets Package error, and none of it is carried out", async () => {
  const agent = await createAgent(gateway);
  const packet = (inner) => `<request point="${agent.number}">${agent.payment()}${inner}</request>`;
  const cases = [
    ["", "document must contain a root element"],
    [packet("<tools service = 12/>"), "unquoted attribute value"],
    [`<!DOCTYPE request [<!ENTITY a "b">]>${packet("")}`, "a DTD is not allowed"],
    [packet(`<menu>${"<a>".repeat(40)}${"</a>".repeat(40)}</menu>`), "nested deeper than 32"],
    [packet(`<menu>${"<a/>".repeat(25_000)}</menu>`), "more than 25000 elements"],
    [packet(" ".repeat(1024 * 1024)), "larger than 1048576 bytes"],
    [packet(agent.payment().repeat(100)), "at most 100 of payment"],
    [packet("<balance/><balance/>"), "at most 1 of balance"],
    [packet("<constructor/>"), "constructor is not an element"],
    [packet("").replace(/ point="\d+"/, ""), "point must be a number"],
    [Buffer.from(packet('<point id="1" address="\xc1"/>'), "latin1"), "cannot be read as utf-8"],
  ];
  for (const [body, cause] of cases)
    expect(await agent.postRaw(body)).toMatchObject({
      text: "<error>Package error</error>",
      cause: expect.stringContaining(cause),
    });
  expect(await gateway.sql`select from bill_payments where party_id = ${agent.partyId}`).toHaveLength(0);
});

test("a failure of the database is answered as Database error, and the same packet then pays", async () => {
  const agent = await createAgent(gateway);
  const packet = agent.payment();
  await gateway.sql`alter table bill_payments add constraint broken check (false) not valid`;
  const failed = await agent.text(packet).finally(() => gateway.sql`alter table bill_payments drop constraint broken`);
  expect([failed, (await agent.balance()).balance]).toEqual(["<error>Database error</error>", 1000_00]);
  expect(await agent.one(packet)).toMatchObject({ state: "40" });
});

test("within its window a repeated request is refused, but never a payment", async () => {
  const agent = await createAgent(gateway, {
    point: { duplicateWindowMs: 60_000, duplicateCheck: ["PL_BALANCE", "PL_STATUS"] },
  });
  const isRefused = async (inner) => (await agent.text(inner)) === "<error>Duplicate request</error>";
  const withPayment = `<balance/>${agent.payment()}`;
  const asked = [
    "<balance/>",
    " <balance></balance>",
    '<status id="1"/>',
    '<status id="2"/>',
    "<tools/>",
    "<tools/>",
    withPayment,
    withPayment,
  ];
  const refused = [];
  for (const inner of asked) refused.push(await isRefused(inner));
  expect(refused).toEqual([false, true, false, false, false, false, false, false]);
  gateway.clock.advance(60_000);
  expect(await isRefused("<balance/>")).toBe(false);
});

test("an agent's points share its ids unless one has its own, and another agent sees none of them", async () => {
  const agent = await createAgent(gateway);
  const points = [0, 100_000, 200_000].map((offset, index) => ({
    point: agent.number + offset,
    login: "kiosks",
    password: "пароль",
    ownIds: index === 2,
  }));
  await gateway.apply({
    agents: [{ code: agent.code, name: "Агент", currency: "RUB", services: [1], paylogic: points }],
  });
  const payAt = async ({ point }, sum) =>
    (await agent.postRaw(`<request point="${point}">${agent.payment({ id: 1, sum })}</request>`)).text;
  expect(await payAt(points[0], 100)).toContain('trans="1"');
  expect(await payAt(points[1], 100)).toContain('trans="1"');
  expect(await payAt(points[1], 200)).toContain(`точка ${agent.number} уже использовала этот id для другого платежа`);
  expect(await payAt(points[2], 200)).toContain('trans="2"');
  expect(await (await createAgent(gateway)).status({ id: 1 })).toMatchObject({ state: "-2" });
});

test.each([true, false])("a point keeps its payments when ownIds becomes %s", async (ownIds) => {
  const agent = await createAgent(gateway, { point: { ownIds: !ownIds } });
  const paid = await agent.paid({ id: 5 });
  await agent.configure({ point: { ownIds } });
  expect([await agent.status(paid), await agent.pay({ id: 5 })]).toEqual([paid, paid]);
  expect(await agent.one('<reconciliation begin="2007-10-12T00:00:00Z" end="2007-10-13T00:00:00Z"/>')).toMatchObject({
    total: "1",
  });
  expect(await agent.atProvider()).toHaveLength(1);
});

test.each([{ account: "9131111111" }, { inner: '<attribute name="a" value="1"/>' }])(
  "a point that uses another's id for a payment with %o is refused, whatever it asks later",
  async (difference) => {
    const agent = await createAgent(gateway);
    const points = [agent.number, agent.number + 100_000];
    const paylogic = points.map((point) => ({ point, login: "kiosks", password: "пароль" }));
    await gateway.apply({ agents: [{ code: agent.code, name: "Агент", currency: "RUB", services: [1], paylogic }] });
    const first = await agent.pay({ id: 1, delayed: 1 });
    const second = async (inner) => (await agent.postRaw(`<request point="${points[1]}">${inner}</request>`)).text;
    for (const asked of [agent.payment({ id: 1, ...difference }), '<status id="1"/>', '<confirm id="1"/>'])
      expect(await second(asked)).toContain('state="80" substate="0" code="9"');
    expect(await agent.status(first)).toEqual(first);
    await agent.one('<confirm id="1"/>');
    await agent.reaches(first, { state: "60" });
    expect(await second('<cancel id="1"/>')).toContain('state="-5"');
  },
);

test("a callback that is tried again never undoes a cancellation, which has its own time", async () => {
  const agent = await createAgent(gateway, { point: (receiver) => ({ callbackUrl: receiver.url }) });
  const { requests } = agent.receiver;
  const gate = createGate();
  agent.receiver.respond = async () => (requests.length === 1 ? gate.opened : 200);
  const paid = await agent.paid();
  await expect.poll(() => requests.length).toBe(1);
  gateway.clock.advance(2000);
  await agent.one(`<cancel id="${paid.id}"/>`);
  await agent.reaches(paid, { state: "80" });
  gate.open(500);
  await expect.poll(() => requests.length).toBe(2);
  gateway.clock.advance(5000);
  await expect.poll(() => requests.length).toBe(3);
  const told = requests.map(({ body }) => /process_time="(.*?)".* state="(\d+)"/.exec(body));
  expect(told.map((each) => each[2])).toEqual(["60", "80", "80"]);
  expect(told[1][1] > told[0][1]).toBe(true);
});

test("a final state is called back, signed with that point's own key, until the agent takes it", async () => {
  const notifyAuth = { user: "sluice", password: "секрет" };
  const agent = await createAgent(gateway, {
    point: (receiver) => ({ callbackUrl: `${receiver.url}/callback`, notifyAuth }),
  });
  const { requests } = agent.receiver;
  agent.receiver.respond = async () => (requests.length === 1 ? 500 : 200);
  await agent.paid({ id: 383_942 });
  await expect
    .poll(
      async () =>
        (await gateway.sql`select last_result from notifications where party_id = ${agent.partyId}`)[0].last_result,
    )
    .toBe("HTTP 500");
  gateway.clock.advance(5000);
  await expect.poll(() => requests.length).toBe(2);
  expect(requests[1].body.replace(/\d{4}-[\d-]+T[\d:]+\+0300/g, "TIME")).toBe(
    '<payment id="383942" process_time="TIME" server_time="TIME" state="60" substate="0" code="0" trans="1" sum_outcome="10000"><attribute name="processing-provider-full-name" value="Демо-провайдер"/></payment>',
  );
  expect(await isSignedFor(agent, requests[1].body, requests[1].headers["paylogic-signature"])).toBe(true);
  expect(requests[1].headers.authorization).toBe(`Basic ${Buffer.from("sluice:секрет").toString("base64")}`);
  expect(await ourKey(`paylogic/${agent.number}.pem`)).not.toBe(
    await ourKey(`paylogic/${gateway.setup.agent.point}.pem`),
  );

  await agent.paid({ account: ACCOUNTS.unknown });
  await agent.one('<cancel id="383942"/>');
  await expect
    .poll(() =>
      requests
        .slice(2)
        .map(({ body }) => /state="80" substate="(\d)"/.exec(body)[1])
        .sort(),
    )
    .toEqual(["5", "9"]);
});

test("a client certificate lets its point in, directly over TLS or through a trusted proxy, while it is in date", async () => {
  const issue = () => String(openssl("req -x509 -key key -subj /CN=Agent -days 30", { key }));
  const [cert, another] = [issue(), issue()];
  const agent = await createAgent(gateway, only({ clientCertificate: cert }));
  const direct = (identity) => postFrom(gateway.tlsUrl, agent, identity);
  expect([await direct({ cert, key }), await direct({ cert: another, key }), await direct({})]).toEqual([
    BALANCE,
    REFUSED,
    REFUSED,
  ]);
  await expect(
    direct({ cert, key, maxVersion: "TLSv1.1", minVersion: "TLSv1", ciphers: "DEFAULT@SECLEVEL=0" }),
  ).rejects.toThrow(/protocol version/);

  const forwarded = (localAddress, value) =>
    postFrom(gateway.url, agent, { localAddress, headers: { "x-client-cert": value } });
  for (const form of [
    encodeURIComponent(cert),
    cert.replaceAll("\n", " "),
    `:${new X509Certificate(cert).raw.toString("base64")}:`,
  ])
    expect([await forwarded("127.0.0.2", form), await forwarded("127.0.0.1", form)]).toEqual([BALANCE, REFUSED]);
  expect([await forwarded("127.0.0.2", encodeURIComponent(another)), await forwarded("127.0.0.2", "%")]).toEqual([
    REFUSED,
    REFUSED,
  ]);
  gateway.clock.advance(31 * DAY_MS);
  expect(await direct({ cert, key })).toBe(REFUSED);
});
