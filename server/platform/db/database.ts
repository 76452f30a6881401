import type { SQL } from "drizzle-orm";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { errorCode, errorMessage, OperatorError } from "../errors.ts";
import type { Log } from "../log.ts";
import { hasCitus } from "./citus.ts";
import { watchForSilence } from "./database-watch.ts";
import { createGroupCommit, type Rows } from "./group-commit.ts";
import { lockSchema, migrate } from "./migrations.ts";
import { type Joinable, type Statement, type Write, write } from "./writes.ts";

export type CommitResult = { committed: true } | { committed: false; guard: string };

export interface Database {
  isOnCitus: boolean;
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

/** The driver's own wait grows to 20 seconds, and a node would refuse payments for that long after the server is back. */
const backoff = (retries: number): number => Math.min(retries / 20, 0.25);

function connect(url: string, max: number): postgres.Sql {
  const connection = { application_name: "sluice" };
  return postgres(url, { max, connect_timeout: 10, backoff, onnotice: () => {}, connection });
}

/** Nodes that start together queue on the lock, and all but the first find nothing to do. */
async function applyMigrations(url: string): Promise<{ onCitus: boolean }> {
  const client = connect(url, 1);
  try {
    await lockSchema(client);
    await migrate(client);
    return { onCitus: await hasCitus(client) };
  } catch (error) {
    throw new OperatorError(`cannot open the database: ${errorMessage(error)}`);
  } finally {
    await client.end({ timeout: 1 });
  }
}

/** Citus does not take a batch for a transaction. Without BEGIN, a worker would commit each write as it came. */
function commitInBlock(client: postgres.Sql, writes: Write[]): Promise<unknown> {
  return client.begin((block) =>
    block.batch(writes.map(({ text, params }) => block.unsafe(text, params as Parameter[], { prepare: true }))),
  );
}

/** One connection, for work on the database as a whole. It migrates nothing. */
export async function withSession<Result>(
  url: string,
  work: (client: postgres.Sql) => Promise<Result>,
): Promise<Result> {
  const client = postgres(url, { max: 1, max_lifetime: null, connect_timeout: 10, onnotice: () => {} });
  try {
    await client`select`.catch((error: unknown) => {
      throw new OperatorError(`cannot open the database: ${errorMessage(error)}`);
    });
    return await work(client);
  } finally {
    await client.end({ timeout: 1 });
  }
}

export async function openDatabase(url: string, poolSize: number, log: Log): Promise<Database> {
  const { onCitus } = await applyMigrations(url);
  // Drizzle sets its own parsers on a client that it is given.
  const openPool = (): postgres.Sql => drizzle(connect(url, poolSize)).$client;
  let client = openPool();
  const stopWatching = watchForSilence(
    () => connect(url, 1),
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

  // On Citus nothing is shared, since a statement for several parties would go to every shard.
  async function commit(writes: Write[]): Promise<void> {
    if (writes.length === 0) return;
    if (onCitus) await commitInBlock(client, writes);
    else await (writes.every(isJoinable) ? sharing.commit(writes) : run(writes));
    for (const { afterCommit } of writes) afterCommit?.();
  }

  return {
    isOnCitus: onCitus,
    orm: drizzle({ client: prepared as unknown as postgres.Sql, casing: "snake_case" }),
    rows: async <Row extends object>(query: SQL) => [...(await send(write(query)))] as unknown as Row[],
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
