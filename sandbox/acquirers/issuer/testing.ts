import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { type AddressInfo, connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import {
  DEFAULT_DIALECT,
  decode,
  encode,
  type Fields,
  frame,
  frameReader,
  type Message,
  type PrivateValues,
  packPrivate,
  unpackPrivate,
} from "../../../server/connectors/acquirers/iso8583/codec/index.ts";
import { createIssuerHost } from "./host.ts";
import { openIssuer } from "./issuer.ts";
import { issuerRoutes } from "./routes.ts";

export const SEED = "test seed";
export const DAY_MS = 24 * 60 * 60 * 1000;

interface Extras extends PrivateValues {
  card?: string;
  fields?: Fields;
}

const digits = (value: number, length: number): string => String(value).padStart(length, "0");
let lastStan = 0;

function message(mti: string, amount: number, { card = "4111111111111111", fields, ...values }: Extras): Message {
  lastStan += 1;
  const trace = { 7: "0115090000", 11: digits(lastStan, 6), 37: digits(lastStan, 12) };
  const acceptor = { 32: "123456", 41: "TERM0001", 42: "MERCHANT0000001" };
  const payment = { 2: card, 3: "000000", 4: digits(amount, 12), 14: "3512", 25: "59", 49: "643" };
  return { mti, fields: { ...trace, ...acceptor, ...payment, ...packPrivate(values, DEFAULT_DIALECT), ...fields } };
}

function following({ mti, fields }: Message, extras: Extras, own: Fields = {}): Extras {
  const originalData = `${mti}${fields[11]}${fields[7]}${fields[32]?.padStart(11, "0")}`.padEnd(42, "0");
  return { card: fields[2], ...extras, fields: { 90: originalData, ...own, ...extras.fields } };
}

export const MERCHANT_INITIATED = { initiator: "M", series: "S", firstTransactionId: "ELSEWHERE", cvc: undefined };

export const ON_US = { card: "2200700000000009" };

export const sale = (amount: number, extras: Extras = {}) => message("0200", amount, { cvc: "739", ...extras });
export const preauthorisation = (amount: number, extras: Extras = {}) =>
  message("0100", amount, { cvc: "739", preauthorisation: "Y", ...extras });
export const verification = (extras: Extras = {}) =>
  message("0100", 0, { cvc: "739", ...extras, fields: { 25: "51", ...extras.fields } });
export const increment = (of: Message, amount: number, extras: Extras = {}) =>
  message("0100", amount, following(of, { ...MERCHANT_INITIATED, series: undefined, reasonCode: "1900", ...extras }));
export const capture = (of: Message, amount: number, extras: Extras = {}) =>
  message("0220", amount, following(of, extras, { 37: of.fields[37] }));
export const refund = (of: Message, amount: number, extras: Extras = {}) =>
  message("0200", amount, following(of, extras, { 3: "200000" }));
export const payout = (amount: number, extras: Extras = {}) =>
  message("0200", amount, { ...extras, fields: { 3: "260000", 14: undefined, ...extras.fields } });
export const reversal = (of: Message, extras: Extras = {}) =>
  message("0420", Number(of.fields[4]), following(of, extras, { 37: of.fields[37] }));
export const partialReversal = (of: Message, from: number, to: number) =>
  reversal(of, { fields: { 4: digits(from, 12), 95: digits(to, 12).padEnd(42, "0") } });
export const repeat = ({ mti, fields }: Message): Message => ({ mti: `${mti.slice(0, 3)}1`, fields });

async function start(folder: string, clock: () => Date) {
  const issuer = await openIssuer({ folder, seed: SEED, clock });
  const host = createIssuerHost(issuer);
  await once(host.server.listen(0, "127.0.0.1"), "listening");
  const socket = connect((host.server.address() as AddressInfo).port, "127.0.0.1").on("error", () => {});
  socket.setMaxListeners(0);
  const read = frameReader(DEFAULT_DIALECT);
  const answered: Fields[] = [];
  socket.on("data", (chunk: Buffer) => {
    for (const { fields } of read(chunk).map((bytes) => decode(bytes, DEFAULT_DIALECT))) {
      answered.push(fields);
      socket.emit(`answer ${fields[11]}`, fields);
    }
  });
  const post = (sent: Message) => void socket.write(frame(encode(sent, DEFAULT_DIALECT), DEFAULT_DIALECT));
  async function send(sent: Message) {
    post(sent);
    const [fields] = (await once(socket, `answer ${sent.fields[11]}`)) as [Fields];
    return { code: fields[39], authCode: fields[38], ...unpackPrivate(fields, DEFAULT_DIALECT) };
  }
  await send({ mti: "0800", fields: { 11: "000000", 70: "001" } });
  return { post, send, answered, routes: issuerRoutes(issuer, host), close: () => host.close().then(issuer.close) };
}

/** An issuer of its own for one test, behind a real socket, with a clock that moves only when told to. */
export async function startIssuer() {
  const folder = await mkdtemp(join(tmpdir(), "sluice-test-"));
  const journal = join(folder, "issuer-book.jsonl");
  let nowMs = Date.parse("2030-01-15T09:00:00Z");
  const clock = () => new Date(nowMs);
  let running = await start(folder, clock);
  onTestFinished(() => running.close().then(() => rm(folder, { recursive: true })));

  async function http(method: string, path: string, body?: unknown) {
    const response = await running.routes.request(path, { method, body: JSON.stringify(body) });
    return { status: response.status, body: JSON.parse(await response.text()) };
  }
  return {
    http,
    send: (sent: Message) => running.send(sent),
    /** Sends without waiting for an answer. */
    post: (sent: Message) => running.post(sent),
    wasAnswered: (sent: Message) => running.answered.some((fields) => fields[11] === sent.fields[11]),
    /** Sends each in turn, and gives the response codes. */
    async codes(...messages: Message[]) {
      const codes = [];
      for (const sent of messages) codes.push((await running.send(sent)).code);
      return codes;
    },
    book: async (of?: Message) => (await http("GET", `/book?rrn=${of?.fields[37] ?? ""}`)).body,
    totals: async () => (await http("GET", "/book")).body.totals.RUB,
    account: async (id = "0009") => (await http("GET", `/accounts/${id}`)).body,
    setAccount: (settings: object) => http("PATCH", "/accounts/0009", settings),
    setFaults: (faults: object) => http("POST", "/faults", faults),
    journal: () => readFile(journal, "utf8"),
    advance(ms: number) {
      nowMs += ms;
    },
    async restart(whileDown?: (journal: string) => Promise<void>) {
      await running.close();
      await whileDown?.(journal);
      running = await start(folder, clock);
    },
  };
}
