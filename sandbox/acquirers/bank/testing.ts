import { createHmac } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer, type IncomingHttpHeaders, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { getRequestListener } from "@hono/node-server";
import { onTestFinished } from "vitest";
import { derive } from "../../secrets.ts";
import { openBank } from "./bank.ts";
import { bankRoutes } from "./routes.ts";

const SEED = "test seed";
export const START_SECONDS = Date.parse("2030-01-15T09:00:00Z") / 1000;
export const MERCHANT = { id: "900100", name: "Demo shop", mcc: "5499" };
export const CALLBACK_PATH = "/callbacks?payment=1";

/** Written apart from the bank's own signer, so that each checks the other. */
export const sign = (source: string, covered: string): string =>
  createHmac("sha256", derive(SEED, "source", source).toString("hex"))
    .update(covered)
    .digest("hex");

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Hears callbacks. It answers with each of `statuses` in turn, and then with 200. */
async function startGateway() {
  const heard: { headers: IncomingHttpHeaders; body: string }[] = [];
  const statuses: number[] = [];
  const server = createServer(async (request, response) => {
    heard.push({ headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 200).end();
  });
  return { heard, statuses, callbackUrl: (await listen(server)) + CALLBACK_PATH };
}

/** A bank of its own for one test, behind a real socket, with a clock that moves only when told to. */
export async function startBank() {
  const folder = await mkdtemp(join(tmpdir(), "sluice-test-"));
  const gateway = await startGateway();
  const webUrl = await listen(createServer(getRequestListener((request) => routes.fetch(request))));
  let nowSeconds = START_SECONDS;
  const open = () => openBank({ folder, seed: SEED, webUrl, clock: () => new Date(nowSeconds * 1000), retryMs: 1 });
  let bank = await open();
  let routes = bankRoutes(bank);
  onTestFinished(() => bank.close().then(() => rm(folder, { recursive: true })));

  async function http(method: string, path: string, body?: unknown, headers = {}) {
    const response = await fetch(webUrl + path, { method, body: JSON.stringify(body), headers });
    return { status: response.status, body: JSON.parse(await response.text()) };
  }
  function call(method: string, path: string, body?: unknown, timestamp = START_SECONDS) {
    const covered = `${timestamp}.${method}./sources/${path}.${JSON.stringify(body) ?? ""}`;
    const headers = { "x-timestamp": timestamp, "x-signature": sign(path.split("/")[0] ?? "", covered) };
    return http(method, `/sources/${path}`, body, headers);
  }
  const { callbackUrl } = gateway;
  const order = {
    merchant: MERCHANT,
    amount: 100_00,
    currency: "RUB",
    purpose: "Чай",
    lifetimeMinutes: 5,
    callbackUrl,
  };
  const put = (changes = {}, id = "p1", source = "sbp") =>
    call("PUT", `${source}/payments/${id}`, { ...order, ...changes });
  return {
    webUrl,
    gateway,
    http,
    /** A signed request. The path starts with the source. */
    call,
    put,
    link: async (...given: Parameters<typeof put>): Promise<string> => (await put(...given)).body.payload,
    pay: (payload: string, choice = {}) => http("POST", "/bank/pay", { payload, ...choice }),
    status: async (id = "p1") => (await call("GET", `sbp/payments/${id}`)).body.status,
    book: async () => (await http("GET", "/bank/book")).body,
    setFaults: (faults: object) => http("POST", "/bank/faults", faults),
    advanceMinutes(minutes: number) {
      nowSeconds += minutes * 60;
    },
    async restart() {
      await bank.close();
      bank = await open();
      routes = bankRoutes(bank);
    },
  };
}
