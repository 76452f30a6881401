import { sql } from "drizzle-orm";
import { installation } from "../../drizzle/schema/index.ts";
import { type Clock, SECOND_MS } from "./clock.ts";
import { databaseFolder } from "./config/data-folder.ts";
import { masterKeysOf } from "./config/master-keys.ts";
import type { Settings } from "./config/settings.ts";
import { createSettingsCache, type SettingsCache } from "./config/settings-cache.ts";
import { type Keyring, openKeyring } from "./crypto/keyring.ts";
import { type Counters, createCounters } from "./db/counters.ts";
import { type Database, openDatabase } from "./db/database.ts";
import { followDatabaseClock } from "./db/database-clock.ts";
import { useEmbeddedDatabase } from "./db/embedded/index.ts";
import { OperatorError } from "./errors.ts";
import { orderIdsBy } from "./ids.ts";
import { createLanes, type Lanes } from "./jobs/lanes.ts";
import { type Teardown, withTeardown } from "./jobs/teardown.ts";
import { startWorker } from "./jobs/worker.ts";
import { createLog, type Log } from "./log.ts";
import type { Peers } from "./processes/peers.ts";

export interface Platform {
  db: Database;
  /** The database's time, so that every node judges a deadline alike. */
  clock: Clock;
  /** How far this machine's own clock is ahead of the database's. */
  clockSkewMs(): number;
  log: Log;
  keys: Keyring;
  counters: Counters;
  cache: SettingsCache;
  lanes: Lanes;
  timeZone: string;
  /** Set if this is one of a node's several serving processes. */
  peers?: Peers;
}

export interface PlatformOverrides extends Partial<Pick<Platform, "clock" | "log" | "peers">> {
  /** Gives up an opening that is waiting for the database. */
  signal?: AbortSignal;
}

export async function databaseUrl(settings: Settings, log: Log, teardown: Teardown): Promise<string> {
  if (settings.DATABASE_URL) return settings.DATABASE_URL;
  const embedded = await useEmbeddedDatabase(databaseFolder(settings.SLUICE_DATA_DIR), {
    log,
    programs: settings.SLUICE_POSTGRES_BIN,
  });
  teardown.add(embedded.release);
  return embedded.url;
}

export function openPlatform(
  settings: Settings,
  { clock, log = createLog(settings.SLUICE_LOG_LEVEL), signal, peers }: PlatformOverrides = {},
): Promise<Platform & Pick<Teardown, "close">> {
  return withTeardown(async (teardown) => {
    const master = await masterKeysOf(settings, signal);
    const db = await openDatabase(
      await databaseUrl(settings, log, teardown),
      settings.SLUICE_DATABASE_POOL,
      log,
      signal,
    );
    teardown.add(db.close);
    const databaseClock = await followDatabaseClock(db, log);
    teardown.add(databaseClock.stop);
    if (!clock) orderIdsBy(databaseClock);
    const keys = await openKeyring(db, master);
    // Commands too: a day's close may well outlast a rotation.
    teardown.add(startWorker(log, "keys", SECOND_MS, keys.reload).stop);
    return {
      db,
      clock: clock ?? databaseClock,
      clockSkewMs: databaseClock.skewMs,
      log,
      keys,
      counters: createCounters(db),
      cache: createSettingsCache(db),
      lanes: createLanes(log),
      timeZone: settings.SLUICE_TIME_ZONE,
      peers,
    };
  });
}

/** The first server to start decides for good whether a database is the sandbox's or a live one. */
export async function claimMode(db: Database, mode: "sandbox" | "live"): Promise<void> {
  const [row] = await db.orm
    .update(installation)
    .set({ mode: sql`coalesce(${installation.mode}, ${mode})` })
    .returning();
  if (row?.mode !== mode) throw new OperatorError(`this database belongs to a ${row?.mode} gateway, not a ${mode} one`);
}

export async function isSandbox(db: Database): Promise<boolean> {
  return (await db.orm.select().from(installation))[0]?.mode === "sandbox";
}
