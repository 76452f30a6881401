import { cpus, totalmem } from "node:os";
import { Command } from "commander";
import { type Teardown, withTeardown } from "../server/platform/jobs/teardown.ts";
import { bins } from "./parts/bins.ts";
import { citus } from "./parts/citus.ts";
import { firstUse } from "./parts/first-use.ts";
import { growth } from "./parts/growth.ts";
import { marketplace } from "./parts/marketplace.ts";
import { type Bench, type Part, prepareParties, type Sizes } from "./parts/part.ts";
import { routing } from "./parts/routing.ts";
import { search } from "./parts/search.ts";
import { soak } from "./parts/soak.ts";
import { throughput } from "./parts/throughput.ts";
import { buildCommit } from "./rig/earlier-build.ts";
import { closeConnections } from "./rig/http.ts";
import { openSite, profiling, type SiteOptions } from "./rig/site.ts";
import { createAgent } from "./workloads/packets.ts";
import { openShops } from "./workloads/shops.ts";

const PARTS: Record<string, Part> = {
  throughput,
  "first-use": firstUse,
  growth,
  search,
  bins,
  routing,
  marketplace,
  citus,
  soak,
};

const FULL: Sizes = {
  warmUps: 2,
  rounds: 3,
  seconds: 5,
  merchants: 100,
  crowd: 256,
  inFlight: 2000,
  packets: 128,
  pgbenchScale: 32,
  stored: 1_000_000,
  binRanges: 300_000,
  sellers: 50_000,
  outageSeconds: 30,
  soakSeconds: 600,
};
const TINY: Sizes = {
  warmUps: 0,
  rounds: 1,
  seconds: 0.05,
  merchants: 2,
  crowd: 8,
  inFlight: 16,
  packets: 1,
  pgbenchScale: 1,
  stored: 100,
  binRanges: 100,
  sellers: 30,
  outageSeconds: 0.2,
  soakSeconds: 0.1,
};

const program = new Command("npm run bench --")
  .argument("[parts...]", `some of ${Object.keys(PARTS).join(", ")}; by default all`)
  .option("--tiny", "only shows that it works")
  .option("--only <pattern>", "the workloads of throughput, search or marketplace to run, by name", ".")
  .option("--stored <count>", "how many payments growth and search store, in place of a million")
  .option("--workers <count>", "serving processes of each gateway", "1")
  .option("--against <commit>", "throughput also runs that commit, in turn with this build")
  .option("--profile <folder>", "writes CPU profiles, and the database's costliest statements, there")
  .parse();
const { tiny, only, stored, profile, workers, against } = program.opts<{
  tiny?: true;
  only: string;
  stored?: string;
  profile?: string;
  workers: string;
  against?: string;
}>();
if (stored && !/^[1-9]\d{2,7}$/.test(stored)) program.error("--stored must be a whole number from 100 to 99999999");
if (!/^[1-9]\d?$/.test(workers)) program.error("--workers must be a whole number from 1 to 64");
const parts = (program.args.length > 0 ? program.args : Object.keys(PARTS)).map(
  (name) => PARTS[name] ?? program.error(`there is no part called ${name}`),
);

const interrupted = new Promise<never>((_, reject) => process.once("SIGINT", () => reject(new Error("interrupted"))));

async function openBench(teardown: Teardown, options: SiteOptions): Promise<Bench> {
  const sizes = { ...(tiny ? TINY : FULL), ...(stored && { stored: Number(stored) }) };
  const bench = {
    ...{ agent: createAgent(), site: await openSite(teardown, options), sizes, only: new RegExp(only) },
    ...{ nodeOptions: profiling(options.profile, "gateway"), shops: await openShops(teardown, sizes.merchants) },
  };
  await prepareParties(bench);
  return bench;
}

const { close } = await withTeardown(async (teardown) => {
  teardown.add(closeConnections);
  const earlier = against ? await openBench(teardown, { sluice: await buildCommit(against) }) : undefined;
  const bench = { ...(await openBench(teardown, { profile, workers: Number(workers) })), earlier };
  const [server] = await bench.site.admin`show server_version`;
  console.log(
    `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, PostgreSQL ${server?.server_version}, SLUICE_WORKERS=${workers}`,
  );
  for (const part of parts) console.log(`\n${(await Promise.race([part(bench), interrupted])).join("\n")}`);
  return {};
});
await close();
