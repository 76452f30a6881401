import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { DAY_MS, MINUTE_MS } from "../../server/platform/clock.ts";
import { type Teardown, withTeardown } from "../../server/platform/jobs/teardown.ts";
import { auditFaults, findFaults } from "../check/index.ts";
import { createOperator } from "../operator.ts";
import { takeOverTime } from "../rig/database-time.ts";
import { type InnerNode, startInnerNode } from "../rig/inner-node.ts";
import { openWorld, type World } from "../rig/world.ts";
import { createCaller, runScenario } from "../scenarios/index.ts";
import { settle } from "../settle.ts";
import { PLATFORM_PARTY } from "../workload.ts";
import { FLOWS, type Flow, type FlowName } from "./flows.ts";
import { installTrap, SPRUNG } from "./trap.ts";

export { FLOW_NAMES, type FlowName } from "./flows.ts";

/** The node dies with the commit undone, dies with it kept, or lives on with no way to tell that it was kept. */
export const MISFORTUNES = ["dies before", "dies after", "never hears of"] as const;
export type Misfortune = (typeof MISFORTUNES)[number];

export interface CommitPoints extends Pick<Teardown, "close"> {
  world: World;
  /** Runs the flow once, and gives the faults that are new. With no misfortune, or too few commits, nothing springs. */
  run(name: FlowName, misfortune?: Misfortune, commit?: number): Promise<{ hasSprung: boolean; faults: string[] }>;
  /** Runs it once for each of its commits. */
  walk(name: FlowName, misfortune: Misfortune): Promise<{ commits: number; faults: string[] }>;
  audit(): Promise<string[]>;
}

const TIMEOUT_MS = 3000;
const MAX_COMMITS = 100;

/** `databaseUrl` leads to an empty database. If that is a Citus coordinator, `workerUrl` leads to its one worker. */
export function openCommitPoints(folder: string, databaseUrl: string, workerUrl?: string): Promise<CommitPoints> {
  return withTeardown(async (teardown) => {
    const world = await openWorld(folder, 0, TIMEOUT_MS);
    teardown.add(world.close);
    const sql = postgres(databaseUrl, { max: 2, onnotice: () => {} });
    teardown.add(() => sql.end({ timeout: 0 }));
    const count = async (rows: postgres.PendingQuery<postgres.Row[]>): Promise<number> => (await rows).length;

    const { aheadMs, skip } = await takeOverTime(sql);
    // These nodes are handed the time, so that none has to be waited for after a skip.
    const clock = { now: () => new Date(Date.now() + aheadMs()) };
    const dying: Promise<void>[] = [];
    let settings: Record<string, string> = {};
    let spring = (_: InnerNode): void => {};
    const onAnswer = (chunk: Buffer, victim: InnerNode): unknown => chunk.includes(SPRUNG) && spring(victim);
    const start = (): Promise<InnerNode> => startInnerNode(world, { databaseUrl, clock, settings, onAnswer });
    let node = start();
    teardown.add(async () => Promise.all([(await node).die(), ...dying]));
    /** By the time that the next node starts, every lease of the dead one has run out. */
    function replace(victim: InnerNode, afterMs = MINUTE_MS): void {
      dying.push(victim.die(), skip(afterMs));
      node = start();
    }
    await node;
    world.forgetParties();
    const worker = workerUrl ? postgres(workerUrl, { max: 1, onnotice: () => {} }) : undefined;
    if (worker) teardown.add(() => worker.end({ timeout: 0 }));
    const trap = await installTrap(sql, worker);
    const caller = createCaller(world);
    teardown.add(caller.close);
    const { environment } = await world.admit("commands", databaseUrl);
    const operator = createOperator({ sql, sandboxUrl: world.sandboxUrl, environment });
    const known = new Set<string>();
    let scenarios = 0;

    async function finish(work: Promise<unknown>): Promise<string[]> {
      let running = 1;
      void work.finally(() => running--);
      return settle({ sql, caller, operator, running: () => running, skip });
    }

    async function closeDay(): Promise<void> {
      const days = await count(sql`select 1 from banking_days`);
      settings = { SLUICE_DAY_CLOSE: "scheduled" };
      replace(await node, DAY_MS);
      const isCleared = async (): Promise<boolean> =>
        (await count(sql`select 1 from banking_days where closed_at is not null`)) > days &&
        (await count(sql`select 1 from presentments where sent_at is null`)) === 0 &&
        (await caller.send(`${world.sandboxUrl}/clearing/book`, { method: "GET" })).text.includes('"settlements":[]');
      while (!caller.closed.aborted && !(await isCleared())) await caller.pause("the close", 0);
    }

    const run: CommitPoints["run"] = async (name, misfortune, commit = 1) => {
      const { task, from = /./, closesDay }: Flow = FLOWS[name];
      let [isSet, hasSprung] = [false, false];
      async function setTrap(): Promise<void> {
        if (misfortune && !isSet) await trap.set(commit, misfortune !== "dies before");
        isSet = true;
      }
      spring = (victim) => {
        hasSprung = true;
        misfortune === "never hears of" ? victim.disconnect() : replace(victim);
      };
      caller.beforeEach = async (what) => {
        // Notifications and transfers are sent beside the flow. Waiting for them keeps its commits in one order from run to run.
        while (
          !hasSprung &&
          (await count(
            sql`select 1 from notifications where due_at is not null union all select 1 from transfers_in_transit`,
          )) > 0
        )
          await sleep(10);
        if (!closesDay && from.test(what)) await setTrap();
      };
      const party = task.kind === "split" ? PLATFORM_PARTY : closesDay ? 0 : 1;
      const scenario = { ...task, name: `e${scenarios++}`, party, guard: "key" } as const;
      const unfinished = await finish(runScenario(caller, scenario));
      if (closesDay) unfinished.push(...(await finish(setTrap().then(closeDay))));
      await trap.clear();
      await node;
      const faults = [...unfinished, ...operator.faults, ...(await findFaults(world, sql, caller.told))];
      return { hasSprung, faults: faults.filter((fault) => known.size < known.add(fault).size) };
    };

    const walk: CommitPoints["walk"] = async (name, misfortune) => {
      const faults: string[] = [];
      for (let commit = 1, misses = 0; commit <= MAX_COMMITS; ) {
        const result = await run(name, misfortune, commit);
        faults.push(...result.faults.map((fault) => `${name}, a node ${misfortune} commit ${commit}: ${fault}`));
        // On a busy machine a time-out can cut a flow short, so one run that ends early does not show its end.
        if (result.hasSprung) [commit, misses] = [commit + 1, 0];
        else if (++misses === 2) return { commits: commit - 1, faults };
      }
      throw new Error(`${name} makes more than ${MAX_COMMITS} commits`);
    };

    async function audit(): Promise<string[]> {
      return (await auditFaults(environment)).faults;
    }
    return { world, run, walk, audit };
  });
}
