import { randomBytes } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { useEmbeddedDatabase } from "../../server/platform/db/embedded/index.ts";
import type { Teardown } from "../../server/platform/jobs/teardown.ts";
import { type Running, SLUICE, startNode } from "./processes.ts";
import { countStatements, writeStatements } from "./statements.ts";

/** One PostgreSQL server and one sandbox, in a folder that is removed afterwards. */
export interface Site {
  folder: string;
  /** Makes a database, empty or as a copy of another, and returns its address. */
  createDatabase(name: string, template?: string): Promise<string>;
  admin: postgres.Sql;
  command(databaseUrl: string, args: string[]): Running;
  apply(databaseUrl: string, parties: object): Promise<void>;
  serve(databaseUrl: string, nodeOptions?: string[]): Promise<Gateway>;
  sandboxUrl: string;
  sandboxPid: number;
}

export interface Gateway extends Running {
  url: string;
  sql: postgres.Sql;
}

/** Node's options for a process whose CPU profile is to go into a folder of `profile`. */
export const profiling = (profile: string | undefined, name: string): string[] =>
  profile ? ["--cpu-prof", `--cpu-prof-dir=${join(profile, name)}`] : [];

export interface SiteOptions {
  profile?: string;
  /** The `sluice` command. By default this build's. */
  sluice?: string;
  /** Serving processes of each gateway. */
  workers?: number;
}

export async function openSite(
  teardown: Teardown,
  { profile, sluice = SLUICE, workers = 1 }: SiteOptions,
): Promise<Site> {
  const folder = await mkdtemp(join(tmpdir(), "sluice-bench-"));
  teardown.add(() => rm(folder, { recursive: true, force: true }));
  if (profile) await countStatements(join(folder, "postgres"));
  const server = await useEmbeddedDatabase(join(folder, "postgres"));
  teardown.add(server.release);
  const admin = postgres(server.url, { max: 1, onnotice: () => {} });
  teardown.add(() => admin.end());
  if (profile) teardown.add(() => writeStatements(admin, profile));
  const [durable] =
    await admin`select current_setting('fsync') = 'on' and current_setting('synchronous_commit') = 'on' as is`;
  if (!durable?.is) throw new Error("the database does not flush its commits");

  const common = {
    PORT: "0",
    SLUICE_DATA_DIR: join(folder, "data"),
    SLUICE_MASTER_KEY: randomBytes(32).toString("base64"),
  };
  const logFile = join(folder, "log");
  const sandbox = startNode([...profiling(profile, "sandbox"), sluice, "sandbox"], common, logFile);
  teardown.add(sandbox.stop);
  const sandboxUrl = await sandbox.address("at");
  // A close is a workload of its own, and must not begin under another because the run crosses midnight.
  const settings = {
    ...common,
    SLUICE_SANDBOX_URL: sandboxUrl,
    SLUICE_DAY_CLOSE: "manual",
    SLUICE_WORKERS: String(workers),
  };
  const command = (DATABASE_URL: string, args: string[], nodeOptions: string[] = []): Running =>
    startNode([...nodeOptions, sluice, ...args], { ...settings, DATABASE_URL }, logFile);

  return {
    ...{ folder, admin, command, sandboxUrl, sandboxPid: sandbox.pid },
    async createDatabase(name, template = "template1") {
      await admin`create database ${admin(name)} template ${admin(template)} strategy file_copy`;
      return server.url.replace(/\w+$/, name);
    },
    async apply(databaseUrl, parties) {
      await writeFile(join(folder, "parties.json"), JSON.stringify(parties));
      await command(databaseUrl, ["apply", join(folder, "parties.json")]).ended;
    },
    async serve(databaseUrl, nodeOptions) {
      const node = command(databaseUrl, ["serve", "--sandbox"], nodeOptions);
      const sql = postgres(databaseUrl, { max: 1, onnotice: () => {} });
      const stop = (): Promise<void> => sql.end().then(node.stop);
      teardown.add(stop);
      return { ...node, url: await node.address("Gateway"), sql, stop };
    },
  };
}
