import { join } from "node:path";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import { PgDialect, type PgSession } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { packageRoot } from "../package-root.ts";
import { isDistributed, PLACE_TABLES, SCHEMA_SESSION } from "./citus.ts";

const MIGRATION_LOCK = [1936487785, 1] as const;
const FOLDER = { migrationsFolder: join(packageRoot, "drizzle", "migrations") };

export const knownMigrations = (): MigrationMeta[] => readMigrationFiles(FOLDER);

/** Nodes that start together queue here. The client must have one connection, and keeps the lock until it ends. */
export async function lockSchema(client: postgres.Sql): Promise<void> {
  const [server] = await client<{ encoding: string }[]>`
    select current_setting('server_encoding') as encoding, pg_advisory_lock(${MIGRATION_LOCK[0]}, ${MIGRATION_LOCK[1]})`;
  if (server?.encoding !== "UTF8") throw new Error(`its encoding is ${server?.encoding}, and Sluice needs UTF8`);
}

/** A new table is placed at once, since it cannot refer to a sharded one until it is sharded itself. */
function placingNewTables(migration: MigrationMeta): MigrationMeta {
  const sql = migration.sql.flatMap((statement) => [
    statement,
    ...(/create table/i.test(statement) ? [PLACE_TABLES] : []),
  ]);
  return { ...migration, sql };
}

/** Applies those that the database lacks, in one transaction. */
export async function migrate(client: postgres.Sql, migrations = knownMigrations()): Promise<void> {
  const onCitus = await isDistributed(client);
  if (onCitus) await client.unsafe(SCHEMA_SESSION);
  const session = drizzle(client)._.session as unknown as PgSession;
  await new PgDialect().migrate(onCitus ? migrations.map(placingNewTables) : migrations, session, FOLDER);
}
