import type { SQL } from "drizzle-orm";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { errorCode, errorMessage } from "../errors.ts";
import type { Log } from "../log.ts";
import { hasCitus } from "./citus.ts";
import { cannotOpen, connect, type DatabaseAddress, reachDatabase } from "./connect.ts";
import { watchForSilence } from "./database-watch.ts";
import { createGroupCommit, type Rows } from "./group-commit.ts";
import { migrate } from "./migrations.ts";
import { createShardCommit } from "./shard-commit.ts";
import { reportWaits } from "./waits.ts";
import { createWriteHealth } from "./write-health.ts";
import { type Joinable, type Statement, type Write, write } from "./writes.ts";

export type CommitResult = { committed: true } | { committed: false; guard: string };

export interface Database {
  address: DatabaseAddress;
  isOnCitus: boolean;
  /** The names of those that this process applied as it opened the database. */
  appliedMigrations: string[];
  /** Whether a payment could be stored now. It does not reject, but waits as long as the database is silent. */
  isWritable(): Promise<boolean>;
  /** For reads, and for writes that are whole in one statement. */
  orm: Omit<PostgresJsDatabase, "transaction">;
  /** Hand-written SQL. Columns come back as named, 64-bit numbers as text. */
  rows<Row extends object>(query: SQL): Promise<Row[]>;
  /** For rows.ts: each row as a list of its values. */
  lists(statement: Statement): Promise<Rows>;
  /** All or nothing. Throws if a guard fails. */
  commit(writes: Write[]): Promise<void>;
  /** All or nothing. A failed guard is an expected result: someone else got there first. */
  tryCommit(writes: Write[]): Promise<CommitResult>;
  close(): Promise<void>;
}

const GUARD_FAILED = "SL001";

type Parameter = postgres.ParameterOrJSON<never>;

const isJoinable = (each: Write): each is Joinable => each.shape !== undefined;

async function prepareSchema(
  address: DatabaseAddress,
  log: Log,
  signal?: AbortSignal,
): Promise<{ appliedMigrations: string[]; onCitus: boolean }> {
  const client = connect(address, 1);
  const stopReporting = reportWaits(address.url, log);
  try {
    return { appliedMigrations: await migrate(client, { log, signal }), onCitus: await hasCitus(client) };
  } catch (error) {
    throw cannotOpen(error);
  } finally {
    await stopReporting();
    await client.end({ timeout: 1 });
  }
}

/** Migrates it first. `signal` gives up the opening, and means nothing afterwards. */
export async function openDatabase(url: string, poolSize: number, log: Log, signal?: AbortSignal): Promise<Database> {
  const address = await reachDatabase(url, signal);
  const { appliedMigrations, onCitus } = await prepareSchema(address, log, signal);
  // Drizzle sets its own parsers on a client that it is given.
  const openPool = (): postgres.Sql => drizzle(connect(address, poolSize)).$client;
  let client = openPool();
  const stopWatching = watchForSilence(
    () => connect(address, 1),
    () => {
      log.error("the database has gone silent, so its connections are made anew");
      void client.end({ timeout: 0 });
      client = openPool();
    },
  );
  const send = ({ text, params }: Statement) => client.unsafe(text, params as Parameter[], { prepare: true });
  // Drizzle sends its queries unprepared, which costs each of them a second round trip and a fresh plan.
  const prepared = { options: client.options, unsafe: (text: string, params: unknown[]) => send({ text, params }) };

  const asLists = (statement: Statement) => send(statement).values() as unknown as postgres.PendingQuery<Rows>;
  // The driver repeats a lone statement whose plan a migration has outdated, but never a batch.
  const run = (statements: Statement[]): Promise<Rows[]> =>
    statements.length === 1 ? Promise.all(statements.map(asLists)) : client.batch(statements.map(asLists));
  const sharing = createGroupCommit(run);
  // Citus does not take a batch for a transaction. Without BEGIN, a worker would commit each write as it came.
  const runInBlock = (statements: Statement[]): Promise<unknown> =>
    client.begin((block) =>
      block.batch(statements.map(({ text, params }) => block.unsafe(text, params as Parameter[], { prepare: true }))),
    );
  const commitAlone = onCitus ? runInBlock : run;
  const commitShared = onCitus ? createShardCommit(runInBlock, asLists) : sharing.commit;
  const health = createWriteHealth((text) => send({ text, params: [] }), log);

  async function commit(writes: Write[]): Promise<void> {
    if (writes.length === 0) return;
    try {
      await (writes.every(isJoinable) ? commitShared(writes) : commitAlone(writes));
    } catch (error) {
      health.noteFailure(error);
      throw error;
    }
    for (const { afterCommit } of writes) afterCommit?.();
  }

  return {
    address,
    isOnCitus: onCitus,
    appliedMigrations,
    isWritable: health.isWritable,
    orm: drizzle({ client: prepared as unknown as postgres.Sql, casing: "snake_case" }),
    rows: async <Row extends object>(query: SQL) => [...(await send(write(query)))] as unknown as Row[],
    // On Citus a read for several parties would go to every shard.
    lists: (statement) => (!onCitus && isJoinable(statement) ? sharing.read(statement) : asLists(statement)),
    commit,
    async tryCommit(writes) {
      try {
        await commit(writes);
        return { committed: true };
      } catch (error) {
        if (errorCode(error) === GUARD_FAILED) return { committed: false, guard: errorMessage(error) };
        throw error;
      }
    },
    close: () => stopWatching().then(() => client.end({ timeout: 5 })),
  };
}
