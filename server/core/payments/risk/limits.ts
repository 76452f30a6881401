import { and, eq, sql } from "drizzle-orm";
import { terminalUsage } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";
import { settingInMinor } from "../../money/index.ts";

export const LIMIT_GUARDS = { amount: "amount limit", count: "count limit" } as const;

export interface Usage {
  keys: string[];
  /** They fail the commit, under one of `LIMIT_GUARDS`, if a limit would be passed. */
  writes: Write[];
}

/** Here and below, an amount is in the merchant's currency. */
export function isWithinAmountBounds(
  { limits, limitsAbove, merchant }: Terminal,
  amountMinor: bigint,
  mayBeSmall = false,
): boolean {
  // A verification has no amount to bound.
  if (amountMinor === 0n) return true;
  return [limits, ...limitsAbove.map((above) => above.limits)].every(
    ({ minAmount, maxAmount }) =>
      (minAmount === undefined || mayBeSmall || amountMinor >= settingInMinor(minAmount, merchant.currency)) &&
      (maxAmount === undefined || amountMinor <= settingInMinor(maxAmount, merchant.currency)),
  );
}

interface Counter {
  key: string;
  /** The key without its owner: counters with the same one count the same requests. */
  period: string;
  guard: string;
  /** What this request adds. */
  share: bigint;
  limit: bigint;
}

/** A store's or a company's counter has its owner after an `@`, and is kept under terminal 0. */
const holderOf = (key: string, terminalId: number): number => (key.includes("@") ? 0 : terminalId);

/** Nearest first, which is the same order for every terminal, so two commits cannot deadlock. */
function countersFor(platform: Platform, terminal: Terminal, protocol: string, amountMinor: bigint): Counter[] {
  const { limits, limitsAbove, dailyLimits, merchant } = terminal;
  const periods = [
    { suffix: `:${protocol}`, length: 10, amount: dailyLimits[protocol], count: undefined },
    ...[{ owner: "", limits }, ...limitsAbove].flatMap(({ owner, limits: { day, month } }) => [
      { suffix: owner && `@${owner}`, length: 10, ...day },
      { suffix: owner && `@${owner}`, length: 7, ...month },
    ]),
  ];
  return periods.flatMap(({ suffix, length, amount, count }) => {
    const counter = (measure: "amount" | "count", share: bigint, limit: bigint): Counter => {
      const period = `${measure}:${todayOf(platform).slice(0, length)}`;
      return { key: period + suffix, period, guard: LIMIT_GUARDS[measure], share, limit };
    };
    return [
      ...(amount === undefined ? [] : [counter("amount", amountMinor, settingInMinor(amount, merchant.currency))]),
      ...(count === undefined ? [] : [counter("count", 1n, BigInt(count))]),
    ];
  });
}

export const NO_USAGE: Usage = { keys: [], writes: [] };

/** Counts a request against the terminal's limits before it is sent, so that concurrent ones cannot pass a limit. */
export function useLimits(platform: Platform, terminal: Terminal, protocol: string, amountMinor: bigint): Usage {
  return usageOf(terminal, countersFor(platform, terminal, protocol, amountMinor));
}

/** For more money on a request that has been counted already. */
export function useAmountLimits(platform: Platform, terminal: Terminal, protocol: string, amountMinor: bigint): Usage {
  const counters = countersFor(platform, terminal, protocol, amountMinor);
  return usageOf(
    terminal,
    counters.filter(({ guard }) => guard === LIMIT_GUARDS.amount),
  );
}

function usageOf(terminal: Terminal, counters: Counter[]): Usage {
  const take = ({ key, guard, share, limit }: Counter): Write =>
    guarded(
      guard,
      sql`insert into terminal_usage (party_id, terminal_id, key, used)
        select ${terminal.partyId}, ${holderOf(key, terminal.id)}, ${key}, ${share} where ${share}::bigint <= ${limit}::bigint
        on conflict (party_id, terminal_id, key) do update set used = terminal_usage.used + excluded.used
        where terminal_usage.used + excluded.used <= ${limit}`,
    );
  return { keys: counters.map(({ key }) => key), writes: counters.map(take) };
}

const rowOf = (partyId: number, terminalId: number, key: string) =>
  and(
    eq(terminalUsage.partyId, partyId),
    eq(terminalUsage.terminalId, holderOf(key, terminalId)),
    eq(terminalUsage.key, key),
  );

async function leftOf({ db }: Platform, terminal: Terminal, { key, limit }: Counter): Promise<bigint> {
  const [row] = await db.orm
    .select()
    .from(terminalUsage)
    .where(rowOf(terminal.partyId, terminal.id, key));
  return limit - (row?.used ?? 0n);
}

/** The guard that `useLimits` would fail on just now. It only looks, so that a payer can be turned away early. */
export async function limitInTheWay(
  platform: Platform,
  terminal: Terminal,
  protocol: string,
  amountMinor: bigint,
): Promise<string | undefined> {
  for (const counter of countersFor(platform, terminal, protocol, amountMinor))
    if (counter.share > (await leftOf(platform, terminal, counter))) return counter.guard;
  return undefined;
}

/** By measure and period, such as `amount:2027-01`: the least that is left of its own limit and of those above it. */
export async function limitsLeft(platform: Platform, terminal: Terminal): Promise<Record<string, bigint>> {
  const least: Record<string, bigint> = {};
  for (const counter of countersFor(platform, terminal, "", 0n)) {
    const left = await leftOf(platform, terminal, counter);
    if (left <= (least[counter.period] ?? left)) least[counter.period] = left;
  }
  return least;
}

/** For a request that took no money after all. */
export function giveBackUsage(
  { partyId, terminalId, usageKeys }: { partyId: number; terminalId: number; usageKeys: string[] },
  amountMinor: bigint,
): Write[] {
  return usageKeys.map((key) =>
    write(
      build
        .update(terminalUsage)
        .set({ used: sql`${terminalUsage.used} - ${key.startsWith("amount") ? amountMinor : 1n}` })
        .where(rowOf(partyId, terminalId, key)),
    ),
  );
}
