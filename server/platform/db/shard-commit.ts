// Group commit on Citus, where only commits for one shard go together. A statement for several shards would lock each of
// them whole, and need two-phase commit.
import { joined, joinedCommits, type Rows, shared } from "./group-commit.ts";
import type { Joinable, Statement } from "./writes.ts";

type Commit = (writes: Joinable[]) => Promise<unknown>;

/** As on one server, a group gives up soon on a lock. The first makes the second hold on the worker too. */
const SETTINGS: Statement[] = ["citus.propagate_set_commands = 'local'", "lock_timeout = '100ms'"].map((setting) => ({
  text: `set local ${setting}`,
  params: [],
}));

/** Every sharded table is placed like `orders`. Before `sluice db distribute` there is no shard, and the query fails. */
const SHARD_OF_PARTY = "select get_shard_id_for_distribution_column('orders', $1::int)";

/** An answer that a shard's split has outdated costs only speed. */
const FORGET_AFTER_MS = 60_000;

function joinedOnShard(alike: readonly Joinable[]): Statement {
  const [statement, text] = [joined(alike), alike[0]?.shape.shardText];
  if (alike.length === 1 || !text) return statement;
  return { text, params: [...statement.params, [...new Set(alike.map(({ partyId }) => partyId))]] };
}

/**
 * The coordinator reports an error when it loses a worker during COMMIT, although that worker may have committed. So only
 * a group that failed before, at the statement that the driver names in `index`, may be run again one by one.
 */
function doubtFailedCommit(error: unknown): never {
  if (error instanceof Error && "index" in error) throw error;
  throw new Error("a shared commit may or may not have been made", { cause: error });
}

/** `run` runs statements as one transaction. */
export function createShardCommit(
  run: (statements: Statement[]) => Promise<unknown>,
  ask: (select: Statement) => Promise<Rows>,
): Commit {
  const groups = new Map<unknown, Commit>();
  const ofParties = new Map<number, Promise<Commit>>();
  let learntSinceMs = performance.now();

  function groupOfShard(shard: unknown): Commit {
    const group =
      groups.get(shard) ??
      shared<Joinable[], unknown>(run, async (waiters) => {
        const commits = waiters.map(({ wanted }) => wanted);
        await run([...SETTINGS, ...joinedCommits(commits, joinedOnShard)]).catch(doubtFailedCommit);
        for (const { resolve } of waiters) resolve(undefined);
      });
    groups.set(shard, group);
    return group;
  }

  function groupOfParty(partyId: number): Promise<Commit> {
    if (performance.now() - learntSinceMs > FORGET_AFTER_MS) {
      ofParties.clear();
      learntSinceMs = performance.now();
    }
    const group =
      ofParties.get(partyId) ??
      ask({ text: SHARD_OF_PARTY, params: [partyId] }).then(
        ([row]) => groupOfShard(row?.[0]),
        () => run,
      );
    ofParties.set(partyId, group);
    return group;
  }

  return async (writes) => {
    const partyId = writes[0]?.partyId;
    if (partyId === undefined || writes.some((each) => each.partyId !== partyId)) return run(writes);
    return (await groupOfParty(partyId))(writes);
  };
}
