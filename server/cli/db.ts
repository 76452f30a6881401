import { existsSync } from "node:fs";
import type postgres from "postgres";
import { databaseFolder, masterKey } from "../platform/config/data-folder.ts";
import type { Settings } from "../platform/config/settings.ts";
import { restoreBackup, takeBackup } from "../platform/db/backup/index.ts";
import { withSession } from "../platform/db/database.ts";
import { distribute } from "../platform/db/distribute.ts";
import { OperatorError } from "../platform/errors.ts";
import { withTeardown } from "../platform/jobs/teardown.ts";
import { createLog } from "../platform/log.ts";
import { databaseUrl } from "../platform/platform.ts";
import { runAudit } from "./audit.ts";
import { closedOnInterrupt } from "./offline.ts";

/** RRNs, transaction numbers and agents' payment numbers: others tell a repeat from a new payment by these. */
const SKIPPED_ON_RESTORE = { names: ["trace:%", "documents", "bill payments:%"], by: 10_000_000 };

/** Unlike `withDatabase`, it neither migrates nor needs the master key. */
async function onServer(settings: Settings, work: (client: postgres.Sql) => Promise<void>): Promise<void> {
  const opening = withTeardown(async (teardown) => ({
    url: await databaseUrl(settings, createLog(settings.SLUICE_LOG_LEVEL), teardown),
  }));
  const { url, close } = await closedOnInterrupt(opening);
  await withSession(url, work).finally(close);
}

export function backUp(settings: Settings, file: string): Promise<void> {
  if (!settings.DATABASE_URL && !existsSync(databaseFolder(settings.SLUICE_DATA_DIR)))
    throw new OperatorError(`${settings.SLUICE_DATA_DIR} holds no database, and DATABASE_URL is not set`);
  return onServer(settings, async (client) => {
    const { takenAt } = await takeBackup(client, file);
    console.log(`${file} holds the database as of ${takenAt}. It opens only with the master key, which is not in it.`);
  });
}

export async function restore(settings: Settings, file: string): Promise<void> {
  await masterKey(settings);
  await onServer(settings, async (client) => {
    const { takenAt } = await restoreBackup(client, file, SKIPPED_ON_RESTORE);
    console.log(`Restored the database as of ${takenAt}.`);
    // Opening it applies the later migrations, and proves the master key.
    await runAudit(settings);
  });
}

export function distributeTables(settings: Settings): Promise<void> {
  if (!settings.DATABASE_URL) throw new OperatorError("DATABASE_URL must name a Citus coordinator");
  return onServer(settings, async (client) => {
    const { workers, shardedTables, referenceTables, placed } = await distribute(client);
    console.log(placed === 0 ? "Nothing to change." : `Placed ${placed} tables.`);
    console.log(
      `${shardedTables} are sharded by party over ${workers} workers, and ${referenceTables} are on every node.`,
    );
  });
}
