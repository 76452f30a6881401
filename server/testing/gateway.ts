import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { runSandbox } from "../cli/sandbox.ts";
import { serveWithSandbox } from "../cli/serve-sandbox.ts";
import { audit } from "../core/admin/audit/index.ts";
import { applyParties } from "../core/admin/setup/index.ts";
import { deliverTransfers } from "../core/payments/index.ts";
import { readSettings } from "../platform/config/settings.ts";
import { createLog } from "../platform/log.ts";
import { migratedDatabase } from "./database.ts";
import { serveLiveOn } from "./live.ts";
import { bankOf, mailboxOf } from "./sandbox.ts";
import { plantSandboxKeys } from "./sandbox-keys.ts";
import { createShop } from "./shop.ts";

/** Real time, plus however far a test has moved it. */
function movableClock() {
  let offsetMs = 0;
  return {
    now: () => new Date(Date.now() + offsetMs),
    advance(ms) {
      offsetMs += ms;
    },
  };
}

/**
 * A gateway in this process, with its own database and a sandbox that outlives its restarts. All on real sockets.
 * If it `isLive`, it is started as `sluice serve` is, and takes the sandbox's banks for real ones.
 */
export async function startGateway(env = {}, { database: given, startAt, isLive = false } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "sluice-test-"));
  const database = given ?? (await migratedDatabase());
  const common = { PORT: "0", SLUICE_DATA_DIR: folder, SLUICE_MASTER_KEY: randomBytes(32).toString("base64") };
  await plantSandboxKeys(folder);
  const sandbox = await runSandbox(readSettings(common), 0);
  const environment = {
    ...common,
    DATABASE_URL: database.url,
    SLUICE_SANDBOX_URL: sandbox.url,
    SLUICE_DAY_CLOSE: "manual",
    ...env,
  };
  const clock = movableClock();
  if (startAt) clock.advance(startAt - clock.now());
  const logLines = [];
  const log = createLog("debug", { write: (line) => logLines.push(line) });
  const startNode = () =>
    isLive
      ? serveLiveOn(sandbox.url, environment, { clock, log })
      : serveWithSandbox(readSettings(environment), { clock, log });
  const shops = [];
  let node = await startNode();

  const gateway = {
    get url() {
      return node.url;
    },
    get tlsUrl() {
      return node.tlsUrl;
    },
    get deps() {
      return node.deps;
    },
    get setup() {
      return node.setup;
    },
    shops,
    sandboxUrl: sandbox.url,
    sql: database.sql,
    folder,
    environment,
    clock,
    logLines,
    /** Another node on the same database. The caller closes it. */
    startNode,
    async restart(whileDown = async () => {}) {
      await node.close();
      await whileDown();
      node = await startNode();
    },
    apply: (document, options) => applyParties(node.deps, document, options),
    /** A new merchant with one terminal and a receiver for its notifications. */
    async shop(options) {
      const shop = await createShop(gateway, options);
      shops.push(shop);
      return shop;
    },
    book: async (query = "") => (await fetch(`${sandbox.url}/issuer/book${query}`)).json(),
    charged: async () => (await gateway.book()).totals.RUB.charged,
    async issuerFaults(faults) {
      const body = JSON.stringify({
        offline: false,
        lose: [],
        mute: [],
        quirks: [],
        misses: null,
        outOfOrder: {},
        delayMs: 0,
        ...faults,
      });
      await fetch(`${sandbox.url}/issuer/faults`, { method: "POST", body });
    },
    bank: bankOf(sandbox.url),
    mailbox: mailboxOf(sandbox.url),
    /** All that the database holds, as text. */
    async everyRow() {
      const { sql } = database;
      const tables = await sql`select tablename from pg_tables where schemaname = 'public'`;
      return JSON.stringify(
        await Promise.all(tables.map(({ tablename }) => sql`select t::text from ${sql(tablename)} t`)),
      );
    },
    brokenRules: async () => (await audit(node.deps)).filter(({ count }) => count > 0),
    async close() {
      await Promise.all(shops.map((shop) => shop.close()));
      await node.close();
      await sandbox.close();
      await database.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
  return gateway;
}

/** One gateway for a test file. Whatever the tests did, the audit must pass after them. */
export function useGateway(env = {}, options = {}) {
  const gateway = {};
  beforeAll(async () => {
    Object.setPrototypeOf(gateway, await startGateway(env, options));
  });
  afterAll(async () => {
    // Citus has no snapshot across workers, so there the audit must not meet a seller's money as it arrives.
    if (process.env.CITUS_URL) await deliverTransfers(gateway.deps);
    const broken = await gateway.brokenRules().finally(gateway.close);
    expect(broken).toEqual([]);
  });
  return gateway;
}
