import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Agent, request } from "undici";
import { beforeAll, expect, test } from "vitest";
import { issueIdentity } from "../../../sandbox/certificates.ts";
import { authenticationValue } from "../../../sandbox/secrets.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";

const gateway = useGateway();
let keys;
let clients;

beforeAll(async () => {
  keys = JSON.parse(await readFile(join(gateway.folder, "sandbox", "keys.json"), "utf8"));
  const lookalike = await issueIdentity("ds.sandbox.test", await issueIdentity("Sluice sandbox authority"));
  clients = {
    genuine: keys.directoryServer,
    none: {},
    "another holder's": keys.gateway,
    "another authority's": lookalike,
  };
});

/** An order that waits in a challenge, and the RReq that would approve it. */
async function challenged(options, card = CARDS.challenge) {
  const order = await (await gateway.shop(options)).order();
  await order.reachChallenge(card);
  const creq = JSON.parse(Buffer.from(order.step.post.fields.creq, "base64url"));
  const [row] = await gateway.sql`select * from attempts where id = ${creq.threeDSServerTransID}`;
  const rreq = {
    messageType: "RReq",
    messageVersion: creq.messageVersion,
    threeDSServerTransID: row.id,
    acsTransID: row.acs_transaction_id,
    dsTransID: row.ds_transaction_id,
    transStatus: "Y",
    eci: "05",
    authenticationValue: authenticationValue(keys.seed, card, row.ds_transaction_id),
  };
  return { order, rreq, ...gateway.deps.threeDsUrls({ partyId: row.party_id, id: row.id }) };
}

async function send(url, message, client = clients.genuine) {
  const dispatcher = new Agent({ connect: { ca: keys.authority.cert, ...client } });
  const answer = await request(url, { method: "POST", body: JSON.stringify(message), dispatcher });
  return answer.body
    .text()
    .then((text) => text && JSON.parse(text))
    .finally(() => dispatcher.close());
}

test("a genuine RReq gets an RRes, and a repeat cannot change its result", async () => {
  const { order, rreq, resultsUrl } = await challenged();
  const { threeDSServerTransID, acsTransID, dsTransID } = rreq;
  const rres = {
    messageType: "RRes",
    messageVersion: "2.2.0",
    threeDSServerTransID,
    acsTransID,
    dsTransID,
    resultsStatus: "01",
  };
  expect(await send(resultsUrl, rreq)).toEqual(rres);
  expect(await send(resultsUrl, { ...rreq, transStatus: "N" })).toEqual(rres);
  expect(await order.poll()).toMatchObject({ name: "paid" });
});

test("a certificate from an intermediate authority is taken each time, and one that a mere holder signed is not", async () => {
  const through = async (issuer) => {
    const leaf = await issueIdentity("ds.sandbox.test", issuer);
    return { key: leaf.key, cert: leaf.cert + issuer.cert };
  };
  const intermediate = await through(await issueIdentity("Intermediate", keys.authority, { isAuthority: true }));
  const { rreq, resultsUrl } = await challenged();
  expect(await send(resultsUrl, rreq, await through(keys.gateway))).toMatchObject({ errorCode: "303" });
  const dispatcher = new Agent({ connect: { ca: keys.authority.cert, ...intermediate } });
  for (const reset of [false, true, true]) {
    const answer = await request(resultsUrl, { method: "POST", body: JSON.stringify(rreq), dispatcher, reset });
    expect(await answer.body.json()).toMatchObject({ messageType: "RRes" });
  }
  await dispatcher.close();
});

test.each(["none", "another holder's", "another authority's"])(
  "an RReq with certificate %s is refused",
  async (client) => {
    const { order, rreq, resultsUrl } = await challenged();
    expect(await send(resultsUrl, rreq, clients[client])).toMatchObject({ messageType: "Erro", errorCode: "303" });
    expect(await order.poll()).toMatchObject({ name: "challenge" });
  },
);

test("an RReq is refused over plain HTTP, and at any address but the attempt's own", async () => {
  const { order, rreq, resultsUrl, notificationUrl } = await challenged();
  const withBrowsersToken = resultsUrl.slice(0, -48) + notificationUrl.slice(-48);
  expect(await send(gateway.url + new URL(resultsUrl).pathname, rreq)).toMatchObject({ errorCode: "303" });
  expect(await send(withBrowsersToken, rreq)).toMatchObject({ errorCode: "301" });
  expect(await send((await challenged()).resultsUrl, rreq)).toMatchObject({ errorCode: "301" });
  expect(await order.poll()).toMatchObject({ name: "challenge" });
});

test.each([
  { change: { acsTransID: randomUUID() }, errorCode: "301" },
  { change: { dsTransID: randomUUID() }, errorCode: "301" },
  { change: { authenticationValue: undefined }, errorCode: "201" },
  { change: { authenticationValue: undefined, messageCategory: "02" }, errorCode: "201" },
  { change: { transStatus: "C", acsURL: "https://acs.example" }, errorCode: "203" },
  { change: { messageVersion: "2.1.0" }, errorCode: "102" },
  { change: { messageType: "AReq" }, errorCode: "101" },
  { change: { messageExtension: [{ id: "x", criticalityIndicator: true }] }, errorCode: "202" },
])("an RReq with $change gets error $errorCode and decides nothing", async ({ change, errorCode }) => {
  const { order, rreq, resultsUrl } = await challenged();
  expect(await send(resultsUrl, { ...rreq, ...change })).toMatchObject({ messageType: "Erro", errorCode });
  expect(await order.poll()).toMatchObject({ name: "challenge" });
});

test.each([
  { change: { transStatus: "A", eci: "06" }, result: "paid" },
  { change: { messageType: "Erro", errorCode: "402" }, result: "authentication-unavailable" },
  { change: { transStatus: "N" }, result: "authentication-failed" },
  { change: { transStatus: "R" }, result: "authentication-rejected" },
  { change: { transStatus: "U" }, result: "authentication-unavailable" },
  { change: { transStatus: "N", transStatusReason: "14" }, result: "authentication-timed-out" },
  { change: { authenticationValue: "AAAAAAAAAAAAAAAAAAAAAAAAAAA=" }, result: "declined" },
])("an RReq with $change: $result", async ({ change, result }) => {
  const { order, rreq, resultsUrl } = await challenged();
  await send(resultsUrl, { ...rreq, ...change });
  const { failure, name } = await order.poll();
  expect(failure ?? name).toBe(result);
});

test("a CRes that says Y, posted by the payer, pays nothing", async () => {
  const { order, rreq, notificationUrl } = await challenged({ terminal: { widgetOrigins: ["https://shop.example"] } });
  const cres = Buffer.from(JSON.stringify({ ...rreq, messageType: "CRes" })).toString("base64url");
  const response = await fetch(notificationUrl, { method: "POST", body: new URLSearchParams({ cres }) });
  expect(response.headers.get("content-security-policy")).toContain("frame-ancestors 'self' https://shop.example");
  expect(await order.poll()).toMatchObject({ name: "challenge" });
});

test("an RReq must have its AReq's version, and is answered in it", async () => {
  const { rreq, resultsUrl } = await challenged(undefined, CARDS.oldVersionChallenge);
  expect(await send(resultsUrl, { ...rreq, messageVersion: "2.2.0" })).toMatchObject({
    errorCode: "102",
    errorDetail: "2.1.0",
  });
  expect(await send(resultsUrl, rreq)).toMatchObject({ messageType: "RRes", messageVersion: "2.1.0" });
});
