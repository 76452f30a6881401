import { createWriteStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { errorMessage } from "../server/platform/errors.ts";
import { withTeardown } from "../server/platform/jobs/teardown.ts";
import { FLOW_NAMES, type FlowName, MISFORTUNES, openCommitPoints } from "./commit-points/index.ts";
import { startCitusDatabase, startDatabase } from "./rig/database-servers.ts";
import { type RunOptions, runWithFaults } from "./run.ts";

const LISTED_FAULTS = 50;
const TIMEOUT_MS = 2000;

function whole(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

const given = new Command("npm run chaos --")
  .description("Drives a mixed load at two gateways while things break, and then compares everybody's books.")
  .option("--seed <n>", "fixes the workload and the fault plan", whole(0, 2 ** 32), 1)
  .option("--operations <n>", "how many to plan", whole(1, 1_000_000), 5000)
  .option("--clients <n>", "requests at once", whole(1, 200), 16)
  .option("--kills <n>", "SIGKILLs of a gateway", whole(0, 1000), 10)
  .option("--drains <n>", "SIGTERMs of a gateway", whole(0, 1000), 2)
  .option("--stalls <n>", "times that a gateway is frozen for 8 to 16 seconds", whole(0, 1000), 2)
  .option("--crashes <n>", "SIGKILLs of PostgreSQL", whole(0, 1000), 2)
  .option("--outages <n>", "times that a link is down for up to 4 seconds", whole(0, 1000), 4)
  .option("--closes <n>", "day closes, each killed once", whole(0, 100), 1)
  .option("--skews <n>", "times that a gateway's clock is set wrong, by 16 seconds to 25 hours", whole(0, 1000), 2)
  .option("--partitions <n>", "times that a gateway is cut off from PostgreSQL for 2 to 16 seconds", whole(0, 1000), 2)
  .option("--full-disks <n>", "times that PostgreSQL's disk is full for 3 to 10 seconds; needs root", whole(0, 1000), 0)
  .option("--power-cuts <n>", "times that PostgreSQL loses all that it has not flushed; needs root", whole(0, 1000), 0)
  .option("--pooler", "put PgBouncer, in transaction mode, before PostgreSQL", false)
  .option("--network-faults <percent>", "of messages that are lost, held up or repeated", whole(0, 30), 3)
  .option("--mishaps <percent>", "an older name for --network-faults", whole(0, 30))
  .option("--banks <percent>", "of scenarios that are paid through a bank with an HTTP API", whole(0, 100), 30)
  .addOption(
    new Option("--failover", "run with a synchronous standby, and promote it midway")
      .default(false)
      .conflicts(["fullDisks", "powerCuts", "pooler"]),
  )
  .addOption(
    new Option("--citus <workers>", "run on a Citus cluster; the installed PostgreSQL must have Citus")
      .argParser(whole(1, 8))
      .conflicts(["fullDisks", "powerCuts", "failover"]),
  )
  .addOption(new Option("--commit-points [flows...]", "instead, crash at each commit of each flow").choices(FLOW_NAMES))
  .parse()
  .opts<
    Omit<RunOptions, "folder" | "timeoutMs" | "bankShare"> & {
      banks: number;
      mishaps?: number;
      commitPoints?: true | FlowName[];
    }
  >();

const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(", ");

async function underLoad(folder: string, signal: AbortSignal): Promise<string[]> {
  const log = createWriteStream(join(folder, "gateways.log"));
  const report = await runWithFaults({
    ...{ ...given, networkFaults: (given.mishaps ?? given.networkFaults) / 100, timeoutMs: TIMEOUT_MS, folder, signal },
    bankShare: given.banks / 100,
    onLine: (line) => log.write(`${line}\n`),
    onProgress({ scenarios, of, struck }) {
      if (scenarios % Math.ceil(of / 50) === 0)
        console.log(`${seconds()} s: scenario ${scenarios} of ${of}; ${listed(struck)}`);
    },
  }).finally(() => log.end());
  const total = Object.values(report.operations).reduce((sum, count) => sum + count, 0);
  console.log(`\nSeed ${given.seed}: ${total} operations (${listed(report.operations)})`);
  console.log(`Paid through banks: ${listed(report.throughBanks) || "nothing"}`);
  console.log(`Passed on to another acquirer: ${report.cascades}`);
  console.log(`Changed answers that ended with their node: ${report.lostAnswers}`);
  console.log(`Process faults: ${listed(report.struck)}`);
  console.log(`The operator decided: ${listed(report.decisions) || "nothing"}`);
  for (const [wire, counts] of Object.entries(report.messages)) console.log(`  ${wire}: ${listed(counts)}`);
  console.log(`Compared: ${listed(report.compared)}\nAudit: ${report.audit}`);
  return report.faults;
}

async function atCommitPoints(folder: string, signal: AbortSignal): Promise<string[]> {
  const faults: string[] = [];
  const { close } = await withTeardown(async (teardown) => {
    if ((given.citus ?? 1) > 1)
      throw new Error("commits are counted on one server, so --commit-points needs --citus 1");
    const citus = given.citus ? await startCitusDatabase(folder, given.citus) : undefined;
    const database = citus ?? (await startDatabase(folder));
    teardown.add(database.close);
    const points = await openCommitPoints(folder, database.url, citus?.workerUrls[0]);
    teardown.add(points.close);
    // A payout needs a balance.
    faults.push(...(await points.run("sale")).faults);
    for (const name of Array.isArray(given.commitPoints) ? given.commitPoints : FLOW_NAMES) {
      for (const misfortune of MISFORTUNES) {
        if (signal.aborted) break;
        const walked = await points.walk(name, misfortune);
        console.log(
          `${seconds()} s: ${name}: a node ${misfortune} each of ${walked.commits} commits, ${walked.faults.length} faults`,
        );
        faults.push(...walked.faults);
        if (walked.commits === 0) faults.push(`${name}: the trap never sprang, so nothing was tried`);
      }
    }
    faults.push(...(await points.audit()));
    return {};
  });
  await close();
  return faults;
}

const seconds = (): number => Math.round(process.uptime());
const stopping = new AbortController();
for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => stopping.abort());

const folder = await mkdtemp(join(tmpdir(), "sluice-chaos-"));
const faults = await (given.commitPoints ? atCommitPoints : underLoad)(folder, stopping.signal).catch(
  (error: unknown) => [errorMessage(error)],
);
for (const fault of faults.slice(0, LISTED_FAULTS)) console.log(`FAULT ${fault}`);
if (stopping.signal.aborted) console.log("The run was ended early.");
console.log(`Faults found: ${faults.length}, in ${seconds()} s.`);
if (faults.length === 0) await rm(folder, { recursive: true });
else {
  await writeFile(join(folder, "faults.txt"), faults.map((fault) => `${fault}\n`).join(""));
  console.log(`All the faults, the database, the books and the logs are in ${folder}`);
}
process.exitCode = faults.length === 0 ? 0 : 1;
