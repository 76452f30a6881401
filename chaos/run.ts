import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { withTeardown } from "../server/platform/jobs/teardown.ts";
import { upsetBanks } from "./bank-faults.ts";
import { auditFaults, countOwedForEver, findFaults, lostAnswersIn } from "./check/index.ts";
import { clearingFaults, relentClearing, upsetClearing } from "./clearing-faults.ts";
import { createOperator } from "./operator.ts";
import { type Dose, NODES, planOf, WIRES } from "./plan.ts";
import { createStriker, type Striker } from "./process-faults.ts";
import { reconcileProvider, upsetProvider } from "./provider-faults.ts";
import { countCascades, weakenHost } from "./rig/cascade.ts";
import { openRoute } from "./rig/database-route.ts";
import { startCitusDatabase, startDatabase } from "./rig/database-servers.ts";
import { NODES_FOLLOW_MS, takeOverTime } from "./rig/database-time.ts";
import { placeGateway } from "./rig/gateway-process.ts";
import { startPooler } from "./rig/pooler.ts";
import { openWorld } from "./rig/world.ts";
import { type Caller, createCaller, runScenario } from "./scenarios/index.ts";
import { settle } from "./settle.ts";
import type { Fates } from "./wires/fates.ts";
import { type Scenario, workloadOf } from "./workload.ts";

export interface RunOptions extends Dose {
  seed: number;
  operations: number;
  /** How many clients are in the middle of a request at once. */
  clients: number;
  /** The share of messages that each wire loses, holds up or repeats. */
  networkFaults: number;
  /** The share of scenarios that are paid through a bank with an HTTP API. */
  bankShare: number;
  timeoutMs: number;
  /** Gateways and commands reach the database through PgBouncer. */
  pooler?: boolean;
  /** The database is a Citus cluster with this many workers. */
  citus?: number;
  /** Empty. The caller removes it. */
  folder: string;
  /** No more scenarios begin. Those that have begun are finished, and the books are compared as usual. */
  signal?: AbortSignal;
  onProgress?(done: { scenarios: number; of: number; struck: Striker["struck"] }): void;
  /** Each line that a gateway writes. */
  onLine?(line: string): void;
}

export interface Report {
  faults: string[];
  /** Approvals that followed a decline of the same request, and ended with the node that heard them. */
  lostAnswers: number;
  operations: Record<string, number>;
  /** How many payments went through, by account. */
  throughBanks: Record<string, number>;
  /** How many tries were passed on to another acquirer. */
  cascades: number;
  struck: Striker["struck"];
  /** The operator's, by the kind of transaction and the outcome. */
  decisions: Record<string, number>;
  messages: Record<string, Fates["counts"]>;
  compared: { orders: number; bills: number; receipts: number; notifications: number };
  /** The audit's last line. */
  audit: string;
}

/** Clients that wait for a result leave their place to others, up to this many scenarios for each place. */
const SCENARIOS_PER_CLIENT = 20;
const POOLER_SESSIONS = 12;
const LONGEST_JAM_MS = 20 * 60_000;

/** Begins every scenario, and deals each fault at its place among them. Some scenarios are still `running` afterwards. */
async function drive(options: RunOptions, caller: Caller, striker: Striker, running: Set<Scenario>): Promise<void> {
  const { seed, operations, clients, signal, onProgress } = options;
  const scenarios = workloadOf(seed, operations, options.bankShare);
  const plan = planOf(seed, scenarios.length, options);
  const isFull = (): boolean =>
    caller.world.serving.size === 0 ||
    running.size - caller.paused >= clients ||
    running.size >= SCENARIOS_PER_CLIENT * clients;

  for (const [index, scenario] of scenarios.entries()) {
    for (const deadline = Date.now() + LONGEST_JAM_MS; isFull(); ) {
      if (signal?.aborted) break;
      if (striker.failure) throw striker.failure;
      if (Date.now() > deadline) throw new Error(`the load has jammed at scenario ${index}`);
      await once(caller.events, "pause", { signal: AbortSignal.timeout(100) }).catch(() => {});
    }
    if (signal?.aborted) return;
    for (const fault of plan.filter(({ at }) => at === index)) await striker.strike(fault);
    running.add(scenario);
    void runScenario(caller, scenario).then(() => running.delete(scenario) && caller.events.emit("pause"));
    onProgress?.({ scenarios: index + 1, of: scenarios.length, struck: striker.struck });
  }
}

/** One fault run, from an empty database to the comparison of the books. It leaves no process behind. */
export async function runWithFaults(options: RunOptions): Promise<Report> {
  const { folder, seed, timeoutMs, onLine } = options;
  const { close, ...report } = await withTeardown(async (teardown): Promise<Report> => {
    const hasDiskFaults = options.fullDisks + options.powerCuts > 0;
    const database = await (options.citus
      ? startCitusDatabase(folder, options.citus)
      : startDatabase(folder, options.failover ? "standby" : hasDiskFaults ? "own disk" : undefined));
    teardown.add(database.close);
    const sql = postgres(database.url, { max: 1 });
    teardown.add(() => sql.end({ timeout: 0 }));
    const time = await takeOverTime(sql);
    const pooler = options.pooler ? await startPooler(database.url, "transaction", POOLER_SESSIONS) : undefined;
    if (pooler) teardown.add(pooler.close);
    const { url } = pooler ?? database;
    // They cost processor time, so a run without partitions has none.
    const routes = await Promise.all(Array.from({ length: options.partitions > 0 ? NODES : 0 }, () => openRoute(url)));
    teardown.add(() => Promise.all(routes.map((route) => route.close())));
    const world = await openWorld(folder, seed, timeoutMs);
    teardown.add(world.close);
    const faults: string[] = [];
    const watch = { onLine, onDeath: (said: string) => void faults.push(`a node died by itself: ${said}`) };
    const names = Array.from({ length: NODES }, (_, index) => `node-${index}`);
    const nodes = await Promise.all(
      names.map((name, index) => placeGateway(world, name, routes[index]?.url ?? url, watch)),
    );
    teardown.add(() => Promise.all(nodes.map((node) => node.stop("SIGKILL"))));
    const starts = await Promise.all(nodes.map((node) => node.start()));
    if (starts.some((count) => count > 1)) faults.push("a node failed to start beside another on an empty database");
    world.forgetParties();

    const environment = { ...nodes[0]?.environment, DATABASE_URL: url };
    const endingsMs: number[] = [];
    const striker = createStriker({ world, database, nodes, routes, environment, faults, endingsMs });
    teardown.add(striker.recovered);
    const caller = createCaller(world);
    teardown.add(caller.close);
    const running = new Set<Scenario>();
    for (const name of WIRES) world.fates[name].share = options.networkFaults;
    await weakenHost(world.sandboxUrl, sql);
    await upsetClearing(world.sandboxUrl);
    const calmProvider = await upsetProvider(caller, seed);
    const calmBanks = upsetBanks(world.sandboxUrl, seed);
    await drive(options, caller, striker, running).finally(calmProvider).finally(calmBanks);
    await striker.recovered();
    if (striker.failure) throw striker.failure;
    await relentClearing(world.sandboxUrl);
    for (const name of WIRES) world.fates[name].share = 0;
    // What a wire is still holding up arrives within this.
    await sleep(2 * timeoutMs);

    async function skip(ms: number): Promise<void> {
      await time.skip(ms);
      world.setAhead(time.aheadMs());
      await sleep(NODES_FOLLOW_MS);
    }
    const operator = createOperator({ sql, sandboxUrl: world.sandboxUrl, environment });
    const catchUp = async (): Promise<string[]> => [
      ...(await settle({ sql, caller, operator, running: () => running.size, skip })),
      ...(await clearingFaults(world.sandboxUrl, sql, skip)),
    ];
    faults.push(...(await catchUp()));
    faults.push(...(await reconcileProvider(caller, sql, { catchUp, environment })));
    faults.push(...operator.faults);
    await caller.close();

    const { told } = caller;
    const audit = await auditFaults(environment, await countOwedForEver(sql));
    const lostAnswers = await lostAnswersIn(sql, endingsMs);
    return {
      faults: [...faults, ...audit.faults, ...(await findFaults(world, sql, told, lostAnswers))],
      lostAnswers: lostAnswers.size,
      operations: told.operations,
      throughBanks: told.throughBanks,
      cascades: await countCascades(sql),
      struck: striker.struck,
      decisions: operator.decisions,
      messages: Object.fromEntries(WIRES.map((name) => [name, world.fates[name].counts])),
      compared: {
        orders: told.orders.size,
        bills: told.bills.size,
        receipts: [...told.receipts.values()].flat().length,
        notifications: world.heard.size,
      },
      audit: audit.verdict,
    };
  });
  await close();
  return report;
}
