import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:https";
import { json } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { issueIdentity } from "../../../sandbox/certificates.ts";
import { HOUR_MS } from "../../platform/clock.ts";
import { createLog } from "../../platform/log.ts";
import { allowedColorDepth, shortLanguage } from "./areq.ts";
import { directoryServerSettings, openDirectoryServer } from "./index.ts";

let tls;
beforeAll(async () => {
  const authority = await issueIdentity("authority");
  tls = { ...(await issueIdentity("ds.test", authority)), ca: authority.cert };
});

const card = (number) => ({ reveal: () => ({ number, expiryMonth: 3, expiryYear: 2031 }) });
const range = (startRange, endRange, more) => ({
  startRange,
  endRange,
  acsStartProtocolVersion: "2.1.0",
  acsEndProtocolVersion: "2.2.0",
  ...more,
});

/** `answers` maps a message type to its answer. A type that is left out is never answered. */
async function connect(answers, settings) {
  const received = [];
  const clock = { offsetMs: 0, now: () => new Date(Date.now() + clock.offsetMs) };
  const server = createServer({ ...tls, requestCert: true }, async (request, response) => {
    const message = await json(request);
    received.push(message);
    expect(request.headers["user-agent"]).toBe("Sluice");
    const answer = { PReq: () => ({ messageType: "PRes" }), ...answers }[message.messageType]?.(message);
    if (answer) response.end(JSON.stringify({ threeDSServerTransID: message.threeDSServerTransID, ...answer }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const given = {
    name: "ds",
    url: `https://127.0.0.1:${server.address().port}`,
    clientName: "ds.test",
    referenceNumber: "R",
    acquirerBin: "4",
  };
  const link = openDirectoryServer(
    { clock, log: createLog("silent") },
    directoryServerSettings(".").parse({ ...given, ...tls, timeoutMs: 500, ...settings }),
  );
  onTestFinished(() => link.close().then(() => server.close()));
  await link.firstTry;
  return { link, received, clock };
}

const request = (more) => ({
  version: "2.2.0",
  scheme: "visa",
  transactionId: randomUUID(),
  card: card("4111111111111111"),
  amountMinor: 100n,
  currency: "RUB",
  at: new Date(),
  ...{
    merchant: { name: "Shop", isoMerchantId: "77" },
    browser: { language: "en" },
    notificationUrl: "https://gateway.example/n",
  },
  ...more,
});

test("card ranges are loaded whole, then kept up by their changes", async () => {
  const first = [
    range("4000000000000000", "4000999999999999", { threeDSMethodURL: "https://acs.example/m" }),
    range("2200000000000000", "2204999999999999", { threeDSMethodURL: "javascript:alert(1)" }),
    range("5100000000000000", "5100999999999999", { acsStartProtocolVersion: "2.3.1", acsEndProtocolVersion: "2.3.1" }),
  ];
  const changes = [
    range("4000000000000000", "4000999999999999", { actionInd: "D" }),
    range("5500000000000000", "5500000000000000"),
  ];
  const { link, clock } = await connect({
    PReq: ({ serialNum }) => ({
      messageType: "PRes",
      serialNum: "7",
      cardRangeData: serialNum === "7" ? changes : first,
    }),
  });
  const numbers = [
    "4000999999999999",
    "4001000000000000",
    "2204999999999999999",
    "5100000000000008",
    "5500000000000000",
  ];
  const found = async () =>
    (await Promise.all(numbers.map((number) => link.findRange(card(number))))).map(
      (r) => r && (r.methodUrl ?? "listed"),
    );
  expect(await found()).toEqual(["https://acs.example/m", undefined, "listed", undefined, undefined]);
  clock.offsetMs = 13 * HOUR_MS;
  await expect.poll(found).toEqual([undefined, undefined, "listed", undefined, "listed"]);
});

const ares = { messageType: "ARes", messageVersion: "2.2.0", acsTransID: randomUUID(), dsTransID: randomUUID() };

test.each(["N", "U", "R", "D", "I"])("an ARes with transStatus %s is passed on", async (transStatus) => {
  const { link } = await connect({ AReq: () => ({ ...ares, transStatus }) });
  expect(await link.authenticate(request())).toMatchObject({ transStatus, dsTransactionId: ares.dsTransID });
});

test.each([
  { bad: { transStatus: "Y" }, errorDetail: "authenticationValue" },
  { bad: { transStatus: "C", acsURL: "javascript:alert(1)" }, errorDetail: "acsURL" },
  { bad: { transStatus: "Z" }, errorDetail: "transStatus" },
  { bad: { transStatus: "N", threeDSServerTransID: randomUUID() }, errorDetail: "threeDSServerTransID" },
])("an ARes with a bad $errorDetail is unreadable, and the server is told", async ({ bad, errorDetail }) => {
  const { link, received } = await connect({ AReq: () => ({ ...ares, ...bad }) });
  expect(await link.authenticate(request())).toBe("unreadable");
  await expect.poll(() => received.at(-1)).toMatchObject({ messageType: "Erro", errorComponent: "S", errorDetail });
});

test("a server that never answers times out", async () => {
  expect(await (await connect({})).link.authenticate(request())).toBeUndefined();
});

test("browser values are brought within what the protocol allows", () => {
  expect([30, 24, 48, 64, 2, 0].map(allowedColorDepth)).toEqual([24, 24, 48, 48, 1, 1]);
  expect(["ru", "en-GB", "zh-Hant-TW", "en-GB-oxendict", "sr-Latn", "?"].map(shortLanguage)).toEqual([
    "ru",
    "en-GB",
    "zh-Hant",
    "en-GB",
    "sr-Latn",
    "en",
  ]);
});

test.each([
  { acs: ["2.1.0", "2.3.1"], server: ["2.1.0", "2.3.1"], version: "2.2.0" },
  { acs: ["2.1.0", "2.10.0"], server: ["2.1.0", "2.2.0"], version: "2.2.0" },
  { acs: ["2.1.0", "2.1.0"], server: ["2.1.0", "2.2.0"], version: "2.1.0" },
  { acs: ["2.1.0", "2.2.0"], server: ["2.1.0", "2.1.0"], version: "2.1.0" },
  { acs: ["2.1.0", "2.2.0"], server: ["2.1.0", "2.2.0"], own: { dsEndProtocolVersion: "2.1.0" }, version: "2.1.0" },
  { acs: ["2.1.0", "2.1.0"], server: ["2.2.0", "2.2.0"], version: undefined },
])("an ACS with $acs behind a server with $server is spoken to in $version", async ({ acs, server, own, version }) => {
  const ofAcs = { acsStartProtocolVersion: acs[0], acsEndProtocolVersion: acs[1], ...own };
  const pres = {
    ...{ messageType: "PRes", dsStartProtocolVersion: server[0], dsEndProtocolVersion: server[1] },
    cardRangeData: [range("4000000000000000", "4999999999999999", ofAcs)],
  };
  const { link } = await connect({
    PReq: ({ messageVersion }) => (messageVersion > server[1] ? { messageType: "Erro", errorCode: "102" } : pres),
  });
  expect((await link.findRange(card("4111111111111111")))?.version).toBe(version);
});

test.each([
  { asked: { version: "2.1.0" }, given: { transStatus: "N" }, result: "unreadable" },
  { asked: { version: "2.1.0" }, given: { messageVersion: "2.1.0", transStatus: "I" }, result: "unreadable" },
  { asked: { version: "2.1.0" }, given: { messageVersion: "2.1.0", transStatus: "N" }, result: "N" },
  { asked: { amountMinor: 0n }, given: { transStatus: "Y" }, result: "Y" },
  { asked: { amountMinor: 0n }, given: { transStatus: "A" }, result: "A" },
  { asked: { amountMinor: 0n }, given: {}, result: "U" },
  { asked: {}, given: {}, result: "unreadable" },
])("to an AReq with $asked, an ARes with $given is $result", async ({ asked, given, result }) => {
  const { link } = await connect({ AReq: () => ({ ...ares, ...given }) });
  const answer = await link.authenticate(request(asked));
  expect(answer.transStatus ?? answer).toBe(result);
});

test.each([
  { cardholderInfo: "Позвоните\u0000\nв <b>банк</b>", shown: "Позвоните в <b>банк</b>" },
  { cardholderInfo: "я".repeat(200), shown: "я".repeat(128) },
  { cardholderInfo: { text: "?" }, shown: undefined },
])("a message for the payer is made plain text, and never spoils its ARes", async ({ cardholderInfo, shown }) => {
  const { link } = await connect({ AReq: () => ({ ...ares, transStatus: "N", cardholderInfo }) });
  expect(await link.authenticate(request())).toMatchObject({ transStatus: "N", cardholderInfo: shown });
});

const threeDsRequestors = [{ id: "any" }, { scheme: "Mir", id: "2200-7", name: "Shop for Mir" }];
const patterns = { requestorId: "10000001*{merchant}", requestorName: "Gate_{merchant}" };

test.each([
  { asked: {}, sent: { browserJavascriptEnabled: true, threeDSRequestorID: "77", threeDSRequestorName: "Shop" } },
  { asked: { version: "2.1.0" }, sent: { messageVersion: "2.1.0", browserJavascriptEnabled: undefined } },
  { asked: { amountMinor: 0n }, sent: { messageCategory: "02", transType: undefined } },
  {
    asked: { payerName: "Anna Orlova", email: "anna@пример.рф", phone: "8 (913) 000-11-22" },
    sent: {
      ...{ cardholderName: "Anna Orlova", email: "anna@xn--e1afmkfd.xn--p1ai" },
      mobilePhone: { cc: "7", subscriber: "9130001122" },
    },
  },
  { asked: { phone: "+375291112233" }, sent: { mobilePhone: { cc: "375", subscriber: "291112233" } } },
  { asked: { email: "none", phone: "12" }, sent: { email: undefined, mobilePhone: undefined } },
  { asked: {}, settings: patterns, sent: { threeDSRequestorID: "10000001*77", threeDSRequestorName: "Gate_Shop" } },
  {
    asked: { scheme: "mir", merchant: { name: "Shop", threeDsRequestors } },
    settings: patterns,
    sent: { threeDSRequestorID: "2200-7", threeDSRequestorName: "Shop for Mir" },
  },
  { asked: { merchant: { name: "Shop", threeDsRequestors } }, sent: { threeDSRequestorID: "any" } },
])("an AReq has $sent", async ({ asked, settings, sent }) => {
  const { link, received } = await connect({ AReq: () => ({ ...ares, transStatus: "N" }) }, settings);
  await link.authenticate(request(asked));
  const areq = received.find(({ messageType }) => messageType === "AReq");
  expect(Object.fromEntries(Object.keys(sent).map((field) => [field, areq[field]]))).toEqual(sent);
});
