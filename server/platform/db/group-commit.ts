// Requests that are at the same step share a round trip, a statement and a flush of the log. PostgreSQL spends more on
// starting a statement than on one more row of it. Each caller still gets the result that it would have got alone.
import postgres from "postgres";
import { groupBy } from "../group-by.ts";
import { gather } from "./gather.ts";
import type { Joinable, Statement } from "./writes.ts";

/** A row is the list of its columns' values. */
export type Rows = unknown[][];

/** Runs statements as one transaction. */
export type Run = (statements: Statement[]) => Promise<Rows[]>;

export interface GroupCommit {
  commit(writes: Joinable[]): Promise<unknown>;
  read(select: Joinable): Promise<Rows>;
}

interface Waiter<Wanted, Result> {
  wanted: Wanted;
  resolve(result: Result | Promise<Result>): void;
  reject(error: unknown): void;
}

/**
 * A joined statement's plan is kept, and may have been made while its table was nearly empty. These leave it one way:
 * an index, row by row. And a group gives up soon on a lock, since it holds the rows of callers who need not wait.
 */
const SETTINGS: Statement = {
  text: `select set_config('enable_seqscan', 'off', true), set_config('enable_hashjoin', 'off', true),
    set_config('enable_mergejoin', 'off', true), set_config('jit', 'off', true), set_config('lock_timeout', $1, true)`,
  params: ["100ms"],
};

/** The server has said that it undid everything. After any other failure, a commit may have been made. */
const isUndone = (error: unknown): boolean => error instanceof postgres.PostgresError && error.severity === "ERROR";

export function joined(alike: readonly Joinable[]): Statement {
  const [first, second] = alike as [Joinable, Joinable?];
  if (!second) return first;
  const rows = alike.map(({ shape, params }) => shape.toJson(params));
  return { text: first.shape.joinedText, params: [`[${rows.join()}]`] };
}

/** Commits of the same shapes become one, write by write, so each caller's writes keep their order. */
export function joinedCommits(commits: readonly Joinable[][], join = joined): Statement[] {
  return [...groupBy(commits, (writes) => writes.map(({ shape }) => shape.id).join()).values()].flatMap((alike) =>
    alike[0].map((_, place) => join(alike.map((writes) => writes[place] as Joinable))),
  );
}

/** If a group fails, for a guard or for any other fault of one caller's, each is run alone. */
export function shared<Wanted, Result>(
  alone: (wanted: Wanted) => Promise<Result>,
  together: (group: Waiter<Wanted, Result>[]) => Promise<void>,
): (wanted: Wanted) => Promise<Result> {
  const runAlone = (group: Waiter<Wanted, Result>[]): Promise<unknown> =>
    Promise.all(group.map(({ wanted, resolve, reject }) => alone(wanted).then(resolve, reject)));
  const join = gather<Waiter<Wanted, Result>>(async (group) => {
    try {
      await (group.length === 1 ? runAlone(group) : together(group));
    } catch (error) {
      if (isUndone(error)) await runAlone(group);
      else for (const { reject } of group) reject(error);
    }
  });
  return (wanted) => new Promise((resolve, reject) => join({ wanted, resolve, reject }));
}

export function createGroupCommit(run: Run): GroupCommit {
  return {
    commit: shared<Joinable[], unknown>(run, async (group) => {
      await run([SETTINGS, ...joinedCommits(group.map(({ wanted }) => wanted))]);
      for (const { resolve } of group) resolve(undefined);
    }),
    read: shared<Joinable, Rows>(
      async (select) => (await run([select]))[0] ?? [],
      async (group) => {
        const kinds = [...groupBy(group, ({ wanted }) => wanted.shape).values()];
        const [, ...results] = await run([
          SETTINGS,
          ...kinds.map((alike) => joined(alike.map(({ wanted }) => wanted))),
        ]);
        for (const [index, alike] of kinds.entries()) {
          const found = alike.map((): Rows => []);
          // A joined select ends each row with the place, from 1, of the caller that it is for.
          for (const row of results[index] ?? []) found[alike.length > 1 ? Number(row.at(-1)) - 1 : 0]?.push(row);
          for (const [place, { resolve }] of alike.entries()) resolve(found[place] ?? []);
        }
      },
    ),
  };
}
