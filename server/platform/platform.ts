import { sql } from "drizzle-orm";
import { installation } from "../../drizzle/schema/index.ts";
import { type Clock, SECOND_MS, systemClock } from "./clock.ts";
import { databaseFolder, masterKey } from "./config/data-folder.ts";
import type { Settings } from "./config/settings.ts";
import { createSettingsCache, type SettingsCache } from "./config/settings-cache.ts";
import { type Keyring, openKeyring } from "./crypto/keyring.ts";
import { type Counters, createCounters } from "./db/counters.ts";
import { type Database, openDatabase } from "./db/database.ts";
import { useEmbeddedDatabase } from "./db/embedded/index.ts";
import { OperatorError } from "./errors.ts";
import { createLanes, type Lanes } from "./jobs/lanes.ts";
import { type Teardown, withTeardown } from "./jobs/teardown.ts";
import { startWorker } from "./jobs/worker.ts";
import { createLog, type Log } from "./log.ts";

export interface Platform {
  db: Database;
  clock: Clock;
  log: Log;
  keys: Keyring;
  counters: Counters;
  cache: SettingsCache;
  lanes: Lanes;
  timeZone: string;
}

export type PlatformOverrides = Partial<Pick<Platform, "clock" | "log">>;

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
  { clock = systemClock, log = createLog(settings.SLUICE_LOG_LEVEL) }: PlatformOverrides = {},
): Promise<Platform & Pick<Teardown, "close">> {
  return withTeardown(async (teardown) => {
    const { SLUICE_PREVIOUS_MASTER_KEY: previous } = settings;
    const master = {
      current: await masterKey(settings),
      previous: previous ? Buffer.from(previous, "base64") : undefined,
    };
    const db = await openDatabase(await databaseUrl(settings, log, teardown), settings.SLUICE_DATABASE_POOL, log);
    teardown.add(db.close);
    const keys = await openKeyring(db, master);
    // Commands too: a day's close may well outlast a rotation.
    teardown.add(startWorker(log, "keys", SECOND_MS, keys.reload).stop);
    return {
      db,
      clock,
      log,
      keys,
      counters: createCounters(db),
      cache: createSettingsCache(db),
      lanes: createLanes(log),
      timeZone: settings.SLUICE_TIME_ZONE,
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
