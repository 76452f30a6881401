import { execFileSync } from "node:child_process";
import { appendFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { type Cluster, DATABASE_USER, openCluster } from "../../server/platform/db/embedded/cluster.ts";
import { type Teardown, withTeardown } from "../../server/platform/jobs/teardown.ts";
import { LOOPBACK } from "../wires/loopback.ts";
import { openRelay } from "../wires/relay.ts";
import { startCitus } from "./citus.ts";
import { type Disk, makeDisk } from "./disk.ts";

/** A PostgreSQL with the embedded database's own settings, and perhaps a synchronous standby. */
export interface DatabaseServers extends Pick<Teardown, "close"> {
  /** It names both servers, and leads to whichever is the primary. */
  url: string;
  /** SIGKILL to every process of the primary, and a start that recovers from its log. */
  crash(): Promise<void>;
  /** The primary's disk has no room for this long. A server that has stopped over it is then started again. */
  fillDisk(forMs: number): Promise<void>;
  /** Like a crash, but whatever the server has written and not flushed is lost too. */
  cutPower(): Promise<void>;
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

/** `whileFrozen` runs when the server can no longer write or answer, and before it is gone. */
async function kill(server: Server, whileFrozen?: () => Promise<void>): Promise<void> {
  const postmaster = Number.parseInt(await readFile(join(server.folder, "cluster", "postmaster.pid"), "utf8"), 10);
  // Stopped first, so that it starts no child, and reaps none, between the listing and the signals.
  process.kill(postmaster, "SIGSTOP");
  const pids = [...(await childrenOf(postmaster)), postmaster];
  if (whileFrozen) for (const pid of pids) process.kill(pid, "SIGSTOP");
  await whileFrozen?.();
  for (const pid of pids) process.kill(pid, "SIGKILL");
  while ((await server.runningPort()) !== undefined) await sleep(20);
}

const ensureRunning = (server: Server): Promise<void> =>
  eventually(async () => (await server.runningPort()) ?? server.start());

function diskFaults(server: Server, disk: Disk): Pick<DatabaseServers, "fillDisk" | "cutPower"> {
  return {
    async fillDisk(forMs) {
      await disk.fill();
      await sleep(forMs);
      await disk.free();
      // A server that has just found no room for its log takes a moment to stop.
      await sleep(1000);
      await ensureRunning(server);
    },
    async cutPower() {
      await kill(server, disk.cutPower);
      await eventually(disk.restorePower);
      await ensureRunning(server);
    },
  };
}

const lacking = (what: string) => (): Promise<void> => Promise.reject(new Error(`this run's database has no ${what}`));

/** Each crash kills the next of its servers, the coordinator last. */
export function startCitusDatabase(
  parent: string,
  workers: number,
): Promise<DatabaseServers & { workerUrls: string[] }> {
  return withTeardown(async (teardown) => {
    const [coordinator, ...others] = await startCitus(teardown, parent, workers);
    const victims = [...others, coordinator];
    async function crash(): Promise<void> {
      const [server = coordinator] = victims.splice(0, 1);
      victims.push(server);
      await kill(server);
      await eventually(server.start);
    }
    const lacks = { failOver: lacking("standby"), fillDisk: lacking("own disk"), cutPower: lacking("own disk") };
    return { url: coordinator.url, workerUrls: others.map(({ url }) => url), crash, ...lacks };
  });
}

export function startDatabase(parent: string, extra?: "standby" | "own disk"): Promise<DatabaseServers> {
  return withTeardown(async (teardown) => {
    const disk = extra === "own disk" ? await makeDisk(parent) : undefined;
    if (disk) teardown.add(disk.close);
    const root = disk?.folder ?? parent;
    const noDiskFaults = { fillDisk: lacking("own disk"), cutPower: lacking("own disk") };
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

    if (extra !== "standby") {
      await primary.start();
      return {
        url: await urlOf(primary),
        crash,
        failOver: lacking("standby"),
        ...(disk ? diskFaults(primary, disk) : noDiskFaults),
      };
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
      ...noDiskFaults,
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
