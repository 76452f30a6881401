// The host in these tests reads and writes with the npm package iso_8583, so each exchange also checks our codec.
import { once } from "node:events";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import Iso8583 from "iso_8583";
import { expect, onTestFinished, test, vi } from "vitest";
import { issueIdentity } from "../../../../sandbox/certificates.ts";
import { systemClock } from "../../../platform/clock.ts";
import { createLog } from "../../../platform/log.ts";
import { iso8583Settings, openIso8583Acquirer } from "./index.ts";

function reply(request, fields) {
  const echoed = Object.entries(request).filter(([field]) => ["4", "7", "11", "37", "41", "70"].includes(field));
  const type = `${request[0].slice(0, 2)}${Number(request[0][2]) + 1}0`;
  return new Iso8583({ ...Object.fromEntries(echoed), 0: type, ...fields }).getBufferMessage();
}

async function connect({
  answer = (message, socket) => socket.write(reply(message, { 39: "00" })),
  hostTls,
  ...settings
} = {}) {
  const host = { received: [], sockets: [], answersEchoes: true };
  function serve(socket) {
    let held = Buffer.alloc(0);
    host.sockets.push(socket.on("error", () => {}));
    socket.on("data", (chunk) => {
      held = Buffer.concat([held, chunk]);
      while (held.length >= 2 && held.length >= 2 + held.readUInt16BE()) {
        const bytes = held.subarray(0, 2 + held.readUInt16BE());
        held = held.subarray(bytes.length);
        const message = new Iso8583().getIsoJSON(bytes, { secondaryBitmap: Boolean(bytes[6] & 0x80) });
        host.received.push(message);
        if (!message[0].startsWith("08")) answer(message, socket);
        else if (message[0] === "0800" && (host.answersEchoes || message[70] === "001"))
          socket.write(reply(message, { 39: "00" }));
      }
    });
  }
  const server = hostTls ? createTlsServer(hostTls, serve) : createServer(serve);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const parsed = iso8583Settings(".").parse({
    name: "test",
    host: "127.0.0.1",
    port: server.address().port,
    acquirerId: "400000",
    ...settings,
  });
  const link = openIso8583Acquirer(
    { clock: systemClock, log: createLog("silent"), timeZone: "Europe/Moscow" },
    parsed,
    5000,
  );
  onTestFinished(() => link.close().then(() => server.close()));
  await link.firstTry;
  return { host, link };
}

function sale(stan = 1, document = {}) {
  return {
    document: {
      kind: "sale",
      tags: {},
      amountMinor: 1999n,
      currency: "RUB",
      createdAt: new Date("2027-03-01T21:30:05Z"),
      tries: 0,
      stan: String(stan).padStart(6, "0"),
      rrn: String(706000000000 + stan),
      isoTerminalId: "00001001",
      isoMerchantId: "777",
      ...document,
    },
    merchant: { name: "ООО «Пример»", city: "Омск", mcc: "4900" },
    card: { reveal: () => ({ number: "2204000000000000006", expiryMonth: 3, expiryYear: 2031 }) },
    notAfter: new Date(Date.now() + 60_000),
  };
}

test("it signs on, and iso_8583 reads a sale with its 3-D Secure proof", async () => {
  const { host, link } = await connect({
    answer: (message, socket) => socket.write(reply(message, { 38: "A1B2C3", 39: "00" })),
  });
  const authentication = { eci: "02", value: "AAABBZEEBgAAAAAAAAQGAAAAAAA=", dsTransactionId: "d-1", version: "2.2.0" };
  expect(await link.send({ ...sale(), cvc: "123", authentication })).toEqual({
    outcome: "approved",
    responseCode: "00",
    authCode: "A1B2C3",
  });
  expect(host.received).toEqual([
    { 0: "0800", 7: expect.any(String), 11: "000001", 70: "001" },
    {
      ...{ 0: "0200", 2: "2204000000000000006", 3: "000000", 4: "000000001999", 7: "0301213005", 11: "000001" },
      ...{ 12: "003005", 13: "0302", 14: "3103", 18: "4900", 22: "012", 25: "59", 32: "400000", 37: "706000000001" },
      ...{ 41: "00001001", 42: "777            ", 43: "OOO Primer               Omsk         RU", 49: "643" },
      48: "CV03123EC0202AV28AAABBZEEBgAAAAAAAAQGAAAAAAA=DS03d-1PV052.2.0",
    },
  ]);
});

test("iso_8583 reads a reversal and its repeat, which name the original", async () => {
  const { host, link } = await connect();
  const original = { ...sale().document, responseCode: "68" };
  for (const tries of [1, 2])
    await link.send({
      ...sale(2, { kind: "reversal", rrn: original.rrn, tries, tags: { AUTO: "-" }, createdAt: new Date() }),
      original,
    });
  const named = {
    11: "000002",
    12: "003005",
    13: "0302",
    37: "706000000001",
    39: "68",
    90: "020000000103012130050000040000000000000000",
  };
  expect(host.received.slice(1)).toMatchObject([
    { 0: "0420", ...named },
    { 0: "0421", ...named },
  ]);
});

test.each([
  { kind: "sale", fields: { 39: "51" }, outcome: "declined" },
  { kind: "sale", fields: { 39: "68" }, outcome: "unknown" },
  { kind: "sale", fields: { 39: "10" }, outcome: "unknown" },
  { kind: "sale", fields: { 39: "00", 4: "000000001000" }, outcome: "unknown" },
  { kind: "sale", fields: {}, outcome: "unknown" },
  ...["08", "11", "16"].map((code) => ({ kind: "sale", fields: { 39: code }, outcome: "approved" })),
  ...["09", "20", "22", "32", "85", "87", "94"].map((code) => ({
    kind: "sale",
    fields: { 39: code },
    outcome: "unknown",
  })),
  { kind: "verification", fields: { 39: "85" }, outcome: "approved" },
  { kind: "refund", fields: { 39: "K7" }, outcome: "unknown" },
  { kind: "payout", fields: { 39: "57" }, outcome: "declined" },
  { kind: "reversal", tries: 1, fields: { 39: "25" }, outcome: "not-found" },
  { kind: "reversal", tries: 4, fields: { 39: "25" }, outcome: "not-found" },
  { kind: "reversal", tries: 4, fields: { 39: "21" }, outcome: "not-found" },
  { kind: "capture", tries: 4, fields: { 39: "25" }, outcome: "declined" },
  { kind: "capture", fields: { 39: "12" }, outcome: "declined" },
  ...["91", "94", "96", "K7"].map((code) => ({ kind: "reversal", fields: { 39: code }, outcome: "unknown" })),
])("a $kind answered with $fields is $outcome", async ({ kind, tries, fields, outcome }) => {
  const { link } = await connect({ answer: (message, socket) => socket.write(reply(message, fields)) });
  expect(await link.send(sale(1, { kind, tries }))).toMatchObject({ outcome });
});

test.each([
  {
    document: { kind: "preauthorisation", tags: { PREAUTH: "Y", CLR_RM_COUNT: "3", FIR: "Y", RPI: "FI" } },
    wire: { 0: "0100", 48: "RP02FIFI01YPA01YXC013" },
  },
  { document: { kind: "verification", amountMinor: 0n }, wire: { 0: "0100", 4: "000000000000", 25: "51" } },
  { document: { tags: { RPI: "S" }, firstReference: "T1" }, wire: { 0: "0200", 48: "IN01MRP01SFT02T1" } },
  { document: { tags: { RPI: "U" }, firstReference: "T1" }, wire: { 0: "0200", 48: "IN01MRP01UFT02T1" } },
  { document: { tags: { byPayer: true }, firstReference: "T1" }, wire: { 0: "0200", 48: "IN01CFT02T1" } },
  {
    document: { kind: "increment", tags: { MRC: "1900" }, firstReference: "T1" },
    wire: { 0: "0100", 48: "IN01MMR041900FT02T1" },
  },
  { document: { kind: "capture", tries: 2, tags: { finalCapture: true } }, wire: { 0: "0221", 48: "FC01Y" } },
  { document: { kind: "refund" }, wire: { 0: "0200", 3: "200000" } },
  {
    document: { kind: "reversal", standingMinor: 1n },
    wire: { 0: "0420", 4: "000000002000", 95: "000000000001000000000000C00000000C00000000" },
  },
])("iso_8583 reads $wire", async ({ document, wire }) => {
  const { host, link } = await connect();
  await link.send(sale(1, document));
  expect(host.received[1]).toMatchObject(wire);
});

test("an answer without the RRN is matched, and one with another RRN is not", async () => {
  const answer = ({ 37: rrn, ...message }, socket) =>
    socket.write(Buffer.concat([reply(message, { 37: "999999999999", 39: "00" }), reply(message, { 39: "51" })]));
  expect(await (await connect({ answer })).link.send(sale())).toEqual({ outcome: "declined", responseCode: "51" });
});

test("a code that no table has declines a sale in doubt, unless the dialect lists it", async () => {
  const answer = (message, socket) => socket.write(reply(message, { 39: "K7" }));
  expect(await (await connect({ answer })).link.send(sale())).toEqual({
    outcome: "declined",
    responseCode: "K7",
    isDoubtful: true,
  });
  const { link } = await connect({ answer, dialect: { declines: ["K7"] } });
  expect(await link.send(sale())).toEqual({ outcome: "declined", responseCode: "K7" });
});

test("an answer that comes after the time-out is reported once, even on a new connection", async () => {
  const { host, link } = await connect({ answer: () => {}, timeoutMs: 500 });
  const [listener, request] = [vi.fn(), sale(1, { partyId: 2, id: "d", orderId: "o" })];
  link.onLateAnswer(listener);
  expect(await link.send(request)).toEqual({ outcome: "unknown" });
  host.sockets[0].destroy();
  await expect.poll(() => host.sockets.length).toBe(2);
  const [approval, decline] = ["00", "05"].map((code) => reply(host.received[1], { 39: code }));
  host.sockets[1].write(Buffer.concat([approval, approval, decline]));
  await expect.poll(() => listener).toHaveBeenCalledTimes(2);
  expect(listener.mock.calls.map(([{ sent, answerTo }]) => [sent.id, answerTo(request.document).outcome])).toEqual([
    ["d", "approved"],
    ["d", "declined"],
  ]);
});

test("fifty requests in flight get their own answers, which come in reverse and among rubbish", async () => {
  const answers = [Buffer.from("\x00\x05hello\x00\x00", "latin1")];
  function answer(message, socket) {
    answers.splice(1, 0, reply(message, { 38: message[11], 39: "00" }));
    if (answers.length === 51) socket.write(Buffer.concat(answers));
  }
  const { link } = await connect({ answer });
  const requests = Array.from({ length: 50 }, (_, index) => sale(index + 1));
  const results = await Promise.all(requests.map(link.send));
  expect(results.map(({ authCode }) => authCode)).toEqual(requests.map(({ document }) => document.stan));
});

test("a request in flight when the link breaks is unknown, and the link signs on again", async () => {
  const { host, link } = await connect({ answer: (_message, socket) => socket.destroy() });
  expect(await link.send(sale())).toEqual({ outcome: "unknown" });
  await expect.poll(link.isUp).toBe(true);
  expect(host.received.map((message) => message[70] ?? message[0])).toEqual(["001", "0200", "001"]);
});

test("it answers the host's echo, and reconnects when its own goes unanswered", async () => {
  const { host } = await connect({ echoIntervalMs: 50, timeoutMs: 500 });
  host.sockets[0].write(new Iso8583({ 0: "0800", 7: "0301213005", 11: "000777", 70: "301" }).getBufferMessage());
  await expect
    .poll(() => host.received)
    .toContainEqual({ 0: "0810", 7: "0301213005", 11: "000777", 39: "00", 70: "301" });
  host.answersEchoes = false;
  await expect.poll(() => host.sockets.length).toBeGreaterThan(1);
});

test("over TLS it shows its certificate, and sends nothing to a host that it does not trust", async () => {
  const [authority, stranger] = await Promise.all([issueIdentity("authority"), issueIdentity("stranger")]);
  const identity = await issueIdentity("host.test", authority);
  const hostTls = { ...identity, ca: authority.cert, requestCert: true };
  const trusted = await connect({ hostTls, tls: { ...identity, ca: authority.cert } });
  expect(await trusted.link.send(sale())).toMatchObject({ outcome: "approved" });
  const distrusted = await connect({ hostTls, tls: { ...identity, ca: stranger.cert } });
  expect(await distrusted.link.send(sale())).toEqual({ outcome: "not-sent" });
  expect(distrusted.host.received).toEqual([]);
});
