import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { MINUTE_MS, SECOND_MS } from "../../clock.ts";
import { errorMessage, OperatorError } from "../../errors.ts";
import { startWorker } from "../../jobs/worker.ts";
import { createLog, type Log } from "../../log.ts";
import { type Cluster, DATABASE_USER, openCluster } from "./cluster.ts";

export interface EmbeddedDatabase {
  url: string;
  /** Stops the server, unless another process still uses it. */
  release(): Promise<void>;
}

const USERS_LOCK = [1936487785, 0] as const;
const MAX_TRIES = 60;
const RETRY_MS = 250;

// Every process holds a shared lock while it uses the server, and whoever can take it alone is the last one out.
// A killed process loses its lock with its connection, so the next start simply joins the server that it left.
async function join(cluster: Cluster, log: Log): Promise<EmbeddedDatabase> {
  async function ensureRunning(): Promise<void> {
    if ((await cluster.runningPort()) === undefined) await cluster.start();
  }
  await ensureRunning();
  const url = `postgres://${DATABASE_USER}:${cluster.password}@127.0.0.1:${await cluster.runningPort()}/postgres`;
  const holder = postgres(url, {
    max: 1,
    max_lifetime: null,
    connect_timeout: 2,
    query_timeout: 2,
    onnotice: () => {},
  });
  const hold = () => holder`select pg_advisory_lock_shared(${USERS_LOCK[0]}, ${USERS_LOCK[1]})`;
  await hold().catch(async (error: unknown) => {
    await holder.end({ timeout: 0 });
    throw error;
  });
  // Nobody else looks after this server. If it crashes, it is started again on its old port and the lock is retaken.
  const watchdog = startWorker(log, "embedded database", SECOND_MS / 2, () => ensureRunning().then(hold));
  const trimmer = startWorker(log, "embedded database's log", 10 * MINUTE_MS, cluster.trimLog);
  return {
    url,
    async release() {
      await watchdog.stop();
      await trimmer.stop();
      try {
        if ((await cluster.runningPort()) === undefined) return;
        await holder`select pg_advisory_unlock_all()`;
        const [lock] = await holder`select pg_try_advisory_lock(${USERS_LOCK[0]}, ${USERS_LOCK[1]}) as alone`;
        if (lock?.alone) await cluster.stop();
      } finally {
        await holder.end({ timeout: 0 });
      }
    },
  };
}

/** Joins the PostgreSQL server of `folder`, starting it if it is not running. */
export async function useEmbeddedDatabase(
  folder: string,
  { log = createLog("warn"), programs }: { log?: Log; programs?: string } = {},
): Promise<EmbeddedDatabase> {
  const cluster = await openCluster(folder, programs);
  // Another process may be starting or stopping the server, and after a crash its children take a moment to leave.
  for (let tries = 1; ; tries++) {
    try {
      return await join(cluster, log);
    } catch (error) {
      if (tries === MAX_TRIES) throw new OperatorError(`cannot use the database in ${folder}: ${errorMessage(error)}`);
      await sleep(RETRY_MS);
    }
  }
}
