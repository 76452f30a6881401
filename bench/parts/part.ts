import type { Sql } from "postgres";
import { type Round, until } from "../load.ts";
import type { Rounds } from "../report.ts";
import type { Gateway, Site } from "../rig/site.ts";
import type { createAgent } from "../workloads/packets.ts";
import type { Shops } from "../workloads/shops.ts";

export interface Sizes {
  /** Rounds that are not counted. V8 is still compiling during the first ten thousand payments. */
  warmUps: number;
  rounds: number;
  seconds: number;
  merchants: number;
  /** Clients at once, when there are many, and when the bank is slow. */
  crowd: number;
  inFlight: number;
  packets: number;
  pgbenchScale: number;
  /** Payments in the larger of two stores. The other has a tenth. */
  stored: number;
  binRanges: number;
  /** Of the larger of two marketplaces. The other has a tenth. */
  sellers: number;
  /** How long a bank fails. As long a calm comes before and after. */
  outageSeconds: number;
  soakSeconds: number;
}

export interface Bench {
  site: Site;
  shops: Shops;
  agent: ReturnType<typeof createAgent>;
  sizes: Sizes;
  /** Which workloads to run, by name. */
  only: RegExp;
  /** Options for the gateway's Node. */
  nodeOptions: string[];
  /** The same for an earlier commit, with a database server and a sandbox of its own. */
  earlier?: Bench;
}

/** It returns lines of the report. */
export type Part = (bench: Bench) => Promise<string[]>;

export type Workloads = Record<string, ((seconds: number) => Promise<Round | Record<string, Round>>) | undefined>;

const TEMPLATE = "parties";

/** Makes the database that each part copies. */
export async function prepareParties({ site, shops, agent }: Bench): Promise<void> {
  const databaseUrl = await site.createDatabase(TEMPLATE);
  const gateway = await site.serve(databaseUrl);
  await site.apply(databaseUrl, { merchants: shops.merchants, agents: [agent.party] });
  await gateway.stop();
}

/** A gateway on a new database, with the shops and the agent. */
export async function openGateway(
  { site, nodeOptions }: Bench,
  name: string,
): Promise<Gateway & { databaseUrl: string }> {
  const databaseUrl = await site.createDatabase(name, TEMPLATE);
  return { ...(await site.serve(databaseUrl, nodeOptions)), databaseUrl };
}

/** The one issuer tells several gateways' messages apart by RRN, so each but the first takes a range of its own. */
export async function skipRrns({ sql }: Gateway, ranges: number): Promise<void> {
  await sql`insert into counters (name, taken) values ('trace:sandbox', ${ranges * 20_000_000})
    on conflict (name) do update set taken = counters.taken + excluded.taken`;
}

/** A node that has just started looks at once for payments that the search has not indexed. */
export async function restarted(
  { site, nodeOptions }: Bench,
  { stop, databaseUrl }: Awaited<ReturnType<typeof openGateway>>,
): ReturnType<typeof openGateway> {
  await stop();
  return { ...(await site.serve(databaseUrl, nodeOptions)), databaseUrl };
}

/** The gateway's, which leaves fewer orders than this out of the search's blocks. */
export const BLOCK_SIZE = 128;

/** For a database in which one merchant has all the orders. */
export async function untilIndexed(sql: Sql): Promise<void> {
  const [stored] = await sql`select count(*)::int from orders`;
  const blocks = async (): Promise<number> => (await sql`select max(number) from search_blocks`)[0]?.max ?? 0;
  await until(async () => (await blocks()) >= Math.floor(stored?.count / BLOCK_SIZE), 100);
}

/** Runs them all in turn, again and again, so that a slow minute falls on each alike. */
export async function alternate({ sizes, only }: Bench, workloads: Workloads): Promise<Rounds> {
  const rounds: Rounds = {};
  for (let turn = 1 - sizes.warmUps; turn <= sizes.rounds; turn++) {
    for (const [name, workload] of Object.entries(workloads)) {
      const result = only.test(name) ? await workload?.(sizes.seconds) : undefined;
      const named = result && "perSecond" in result ? { [name]: result as Round } : (result ?? {});
      for (const [each, round] of Object.entries(named)) {
        console.error(`${turn > 0 ? turn : "warm-up"}: ${each}, ${Math.round(round.perSecond)} a second`);
        if (turn > 0) rounds[each] = [...(rounds[each] ?? []), round];
      }
    }
  }
  return rounds;
}

/** It rejects unless every invariant holds. */
export async function audit({ site }: Bench, databaseUrl: string): Promise<string> {
  await site.command(databaseUrl, ["audit"]).ended;
  return "`sluice audit` passed.";
}
