import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runSandbox } from "../cli/sandbox.ts";
import { readSettings } from "../platform/config/settings.ts";
import { plantSandboxKeys } from "../testing/sandbox-keys.ts";
import { checkLinks } from "./check.ts";
import { parseLinks } from "./links.ts";

let [folder, sandbox, links, tls, hangsUp] = [];

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "sluice-check-"));
  await plantSandboxKeys(folder);
  sandbox = await runSandbox(readSettings({ SLUICE_DATA_DIR: folder }), 0);
  const body = JSON.stringify({ url: sandbox.url, publicUrl: sandbox.url });
  ({ links, tls } = await (await fetch(`${sandbox.url}/setup`, { method: "POST", body })).json());
  links.acquirers = [await (await fetch(`${sandbox.url}/rbs/links/rbs`)).json()];
  hangsUp = createServer((socket) => socket.resetAndDestroy()).listen(0, "127.0.0.1");
  await once(hangsUp, "listening");
});
afterAll(async () => {
  hangsUp.close();
  await sandbox.close();
  await rm(folder, { recursive: true });
});

const check = (document) => checkLinks(parseLinks("links.json", document), 5000);

test("every kind of link in the sandbox works, with its secret proved", async () => {
  const checks = await check(links);
  expect(checks.filter(({ failure, note }) => failure ?? note)).toEqual([]);
  expect(new Set(checks.map(({ kind }) => kind)).size).toBe(Object.keys(links).length);
});

const WRONG_SECRET = () => ({ secret: "x".repeat(32) });

test.each([
  ["acquirers", "credentials", () => ({ password: "wrong" })],
  ["acquirers", "address", () => ({ url: `${sandbox.url}/rbs/rest` })],
  ["acquirers", "address", () => ({ url: `http://127.0.0.1:${hangsUp.address().port}` })],
  ["acquirers", "TLS", () => ({ url: sandbox.url.replace("http:", "https:") })],
  ["acquirers", "TLS", () => ({ url: links.directoryServers[0].url })],
  ["issuers", "address", () => ({ port: hangsUp.address().port })],
  ["issuers", "TLS", () => ({ port: links.mail.port, tls: {} })],
  ["directoryServers", "TLS", () => ({ ca: tls.cert })],
  ["sources", "address", () => ({ url: `${sandbox.url}/nowhere` })],
  ...["sources", "providers", "clearing", "updaters", "registry", "fiscal", "sms"].map((list) => [
    list,
    "credentials",
    WRONG_SECRET,
  ]),
  ["mail", "TLS", () => ({ security: "starttls" })],
  ["mail", "address", () => ({ port: hangsUp.address().port })],
])("a broken link in %s is put down to its %s", async (list, cause, change) => {
  const broken = { ...[links[list]].flat()[0], ...change() };
  const checks = await check({ acquirers: links.acquirers, [list]: Array.isArray(links[list]) ? [broken] : broken });
  expect(checks.flatMap(({ failure }) => failure ?? [])).toEqual([expect.stringMatching(`^${cause}: .`)]);
});
