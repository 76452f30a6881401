// A Citus cluster on this machine, for the fault runs and the benchmark. The PostgreSQL that is found must have Citus installed.
import { appendFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { withSession } from "../../server/platform/db/connect.ts";
import { distribute } from "../../server/platform/db/distribute.ts";
import { type Cluster, DATABASE_USER, openCluster } from "../../server/platform/db/embedded/cluster.ts";
import type { Teardown } from "../../server/platform/jobs/teardown.ts";
import { createLog } from "../../server/platform/log.ts";

export interface CitusServer extends Cluster {
  folder: string;
  url: string;
}

/** A commit that was left prepared holds its locks until Citus looks for it, which by default is once a minute. */
const SETTINGS = `
shared_preload_libraries = 'citus'
citus.shard_count = 4
citus.recover_2pc_interval = 2s
citus.node_conninfo = 'sslmode=disable'
citus.enable_statistics_collection = off
max_connections = 300
`;

async function startServer(teardown: Teardown, folder: string): Promise<CitusServer> {
  await mkdir(folder, { recursive: true });
  const cluster = await openCluster(folder);
  teardown.add(async () => (await cluster.runningPort()) && cluster.stop());
  await appendFile(join(folder, "cluster", "postgresql.auto.conf"), SETTINGS);
  // The servers log in to each other, and all listen on loopback alone.
  await writeFile(join(folder, "cluster", "pg_hba.conf"), "host all all 127.0.0.1/32 trust\n");
  await cluster.start();
  const url = `postgres://${DATABASE_USER}@127.0.0.1:${await cluster.runningPort()}/postgres`;
  await withSession(url, (sql) => sql`create extension citus`);
  return { ...cluster, folder, url };
}

/** The coordinator is first. Sluice's tables are made and spread. */
export async function startCitus(
  teardown: Teardown,
  parent: string,
  workerCount: number,
): Promise<[CitusServer, ...CitusServer[]]> {
  const coordinator = await startServer(teardown, join(parent, "coordinator"));
  const workers: CitusServer[] = [];
  while (workers.length < workerCount)
    workers.push(await startServer(teardown, join(parent, `worker-${workers.length}`)));
  const portOf = ({ url }: CitusServer): number => Number(new URL(url).port);
  await withSession(coordinator.url, async (sql) => {
    await sql`select citus_set_coordinator_host('127.0.0.1', ${portOf(coordinator)})`;
    for (const worker of workers) await sql`select citus_add_node('127.0.0.1', ${portOf(worker)})`;
    await distribute(sql, createLog("silent"));
  });
  return [coordinator, ...workers];
}
