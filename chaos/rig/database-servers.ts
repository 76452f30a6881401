import { execFileSync } from "node:child_process";
import { appendFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { type Cluster, DATABASE_USER, openCluster } from "../../server/platform/db/embedded/cluster.ts";
import { type Teardown, withTeardown } from "../../server/platform/jobs/teardown.ts";
import { LOOPBACK } from "../wires/loopback.ts";
import { openRelay } from "../wires/relay.ts";

/** A PostgreSQL with the embedded database's own settings, and perhaps a synchronous standby. */
export interface DatabaseServers extends Pick<Teardown, "close"> {
  /** It names both servers, and leads to whichever is the primary. */
  url: string;
  /** SIGKILL to every process of the primary, and a start that recovers from its log. */
  crash(): Promise<void>;
  /** Cuts the primary off from its standby, kills it a moment later, and promotes the standby. */
  failOver(): Promise<void>;
}

type Server = Cluster & { folder: string };

/** An asynchronous primary would go on acknowledging for this long, and all of that would be lost. */
const CUT_OFF_MS = 1000;

async function eventually(work: () => Promise<unknown>): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return void (await work());
    } catch (error) {
      if (tries === 300) throw error;
      await sleep(100);
    }
  }
}

async function childrenOf(parent: number): Promise<number[]> {
  const pids = (await readdir("/proc")).map(Number).filter(Boolean);
  const stats = await Promise.all(pids.map((pid) => readFile(`/proc/${pid}/stat`, "utf8").catch(() => "")));
  return pids.filter((_, index) => /^\d+ \(postgres\) \S (\d+)/.exec(stats[index] ?? "")?.[1] === String(parent));
}

async function kill(server: Server): Promise<void> {
  const postmaster = Number.parseInt(await readFile(join(server.folder, "cluster", "postmaster.pid"), "utf8"), 10);
  // Stopped first, so that it starts no child, and reaps none, between the listing and the signals.
  process.kill(postmaster, "SIGSTOP");
  for (const pid of [...(await childrenOf(postmaster)), postmaster]) process.kill(pid, "SIGKILL");
  while ((await server.runningPort()) !== undefined) await sleep(20);
}

export function startDatabase(root: string, hasStandby: boolean): Promise<DatabaseServers> {
  return withTeardown(async (teardown) => {
    async function open(name: string): Promise<Server> {
      const folder = join(root, name);
      await mkdir(folder, { recursive: true });
      const cluster = await openCluster(folder);
      teardown.add(async () => (await cluster.runningPort()) && cluster.stop());
      return { ...cluster, folder };
    }
    let primary = await open("primary");
    const urlOf = async (...servers: Server[]): Promise<string> => {
      const hosts = await Promise.all(servers.map(async (server) => `${LOOPBACK}:${await server.runningPort()}`));
      return `postgres://${DATABASE_USER}:${primary.password}@${hosts.join()}/postgres`;
    };
    async function requireRow(server: Server, query: string): Promise<void> {
      const sql = postgres(await urlOf(server), { max: 1 });
      if ((await sql.unsafe(query).finally(() => sql.end())).length === 0) throw new Error(`no row for: ${query}`);
    }
    const crash = (): Promise<void> => kill(primary).then(() => eventually(primary.start));

    if (!hasStandby) {
      await primary.start();
      return { url: await urlOf(primary), crash, failOver: () => Promise.reject(new Error("there is no standby")) };
    }

    // The bundled server has no pg_basebackup, and a copy of a server that is not running is as good.
    execFileSync("cp", ["-a", primary.folder, join(root, "standby")]);
    await rm(join(root, "standby", "port"), { force: true });
    const standby = await open("standby");
    const configure = ({ folder }: Server, line: string): Promise<void> =>
      appendFile(join(folder, "cluster", "postgresql.auto.conf"), `${line}\n`);
    await configure(primary, "synchronous_standby_names = '*'\nwal_keep_size = 1GB");
    await primary.start();
    const link = await openRelay(LOOPBACK, (await primary.runningPort()) ?? 0);
    teardown.add(link.close);
    const source = `host=${LOOPBACK} port=${link.port} user=${DATABASE_USER} password=${primary.password}`;
    await configure(standby, `primary_conninfo = '${source}'\nwal_retrieve_retry_interval = 100ms`);
    await writeFile(join(standby.folder, "cluster", "standby.signal"), "");
    await standby.start();
    await eventually(() => requireRow(primary, "select from pg_stat_replication where sync_state = 'sync'"));

    return {
      url: `${await urlOf(primary, standby)}?target_session_attrs=primary`,
      crash,
      async failOver() {
        link.cut();
        await sleep(CUT_OFF_MS);
        await kill(primary);
        link.hangUp();
        await requireRow(standby, "select where pg_promote()");
        primary = standby;
      },
    };
  });
}
