import { percentile, type Round } from "./load.ts";
import { SPENDERS } from "./rig/processor-time.ts";

/** By workload, its rounds in the order that they ran. */
export type Rounds = Record<string, Round[]>;

export interface Comparison {
  title: string;
  workload: string;
  baseline: string;
  /** The least ratio of the rates, or with `isTime` the greatest of the median times. */
  target: number;
  isTime?: true;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

export const shown = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 10 ? 3 : 2);

export const verdict = (isMet: boolean): string => (isMet ? "met" : "**missed**");

export const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;

export const HEADING = [
  row("Workload", "Per second", "p50, ms", "p99, ms", "Ratio", "Target", ""),
  row(...Array(7).fill("-")),
];

export function figuresOf(title: string, rounds: Round[], ...rest: string[]): string {
  const medians = (["perSecond", "p50Ms", "p99Ms"] as const).map((field) =>
    shown(median(rounds.map((each) => each[field]))),
  );
  return row(title, ...medians, ...rest, ...Array(3 - rest.length).fill(""));
}

/** Each round is set against its own baseline's, which ran beside it, and the median of those ratios is taken. */
export function ratioOf(ours: readonly Round[], theirs: readonly Round[], isTime = false): number {
  const field = isTime ? "p50Ms" : "perSecond";
  return median(ours.map((round, index) => round[field] / (theirs[index]?.[field] ?? Number.NaN)));
}

export function compare(rounds: Rounds, { title, workload, baseline, target, isTime }: Comparison): string[] {
  const [ours, theirs] = [rounds[workload], rounds[baseline]];
  if (!ours) return [];
  if (!theirs) return [figuresOf(title, ours)];
  const ratio = ratioOf(ours, theirs, isTime);
  const wanted = `${isTime ? "at most " : ""}${Number(target.toPrecision(2))} × ${baseline}`;
  return [figuresOf(title, ours, shown(ratio), wanted, verdict(isTime ? ratio <= target : ratio >= target))];
}

/** Processor time for each operation, in microseconds. */
export function costsOf(rounds: Rounds): string[] {
  const costs = Object.entries(rounds).filter(([, each]) => each[0]?.spent);
  const costOf = (each: Round[], name: (typeof SPENDERS)[number]): string =>
    shown(median(each.map(({ spent, operations }) => (1000 * (spent?.[name] ?? 0)) / operations)));
  return [
    row("Microseconds of one operation", ...SPENDERS),
    row(...Array(SPENDERS.length + 1).fill("-")),
    ...costs.map(([title, each]) => row(title, ...SPENDERS.map((name) => costOf(each, name)))),
  ];
}
