import { cpus, totalmem } from "node:os";
import { Command } from "commander";
import { withTeardown } from "../server/platform/jobs/teardown.ts";
import { bins } from "./parts/bins.ts";
import { firstUse } from "./parts/first-use.ts";
import { growth } from "./parts/growth.ts";
import { marketplace } from "./parts/marketplace.ts";
import { type Part, prepareParties, type Sizes } from "./parts/part.ts";
import { routing } from "./parts/routing.ts";
import { search } from "./parts/search.ts";
import { soak } from "./parts/soak.ts";
import { throughput } from "./parts/throughput.ts";
import { closeConnections } from "./rig/http.ts";
import { openSite, profiling } from "./rig/site.ts";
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
  soak,
};

const FULL: Sizes = {
  warmUps: 2,
  rounds: 3,
  seconds: 5,
  merchants: 100,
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
  .option("--profile <folder>", "writes CPU profiles, and the database's costliest statements, there")
  .parse();
const { tiny, only, stored, profile } = program.opts<{
  tiny?: true;
  only: string;
  stored?: string;
  profile?: string;
}>();
if (stored && !/^[1-9]\d{2,7}$/.test(stored)) program.error("--stored must be a whole number from 100 to 99999999");
const parts = (program.args.length > 0 ? program.args : Object.keys(PARTS)).map(
  (name) => PARTS[name] ?? program.error(`there is no part called ${name}`),
);

const interrupted = new Promise<never>((_, reject) => process.once("SIGINT", () => reject(new Error("interrupted"))));

const { close } = await withTeardown(async (teardown) => {
  teardown.add(closeConnections);
  const [site, sizes] = [
    await openSite(teardown, profile),
    { ...(tiny ? TINY : FULL), ...(stored && { stored: Number(stored) }) },
  ];
  const nodeOptions = profiling(profile, "gateway");
  const bench = {
    agent: createAgent(),
    site,
    sizes,
    nodeOptions,
    only: new RegExp(only),
    shops: await openShops(teardown, sizes.merchants),
  };
  const [server] = await site.admin`show server_version`;
  console.log(
    `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, PostgreSQL ${server?.server_version}`,
  );
  await prepareParties(bench);
  for (const part of parts) console.log(`\n${(await Promise.race([part(bench), interrupted])).join("\n")}`);
  return {};
});
await close();
