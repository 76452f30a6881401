// What the supervisor counts for all of its serving processes.

import type { AskedOfSupervisor } from "./channel.ts";

/** Processes cross into a new second at slightly different times, so the one before it is still kept. */
const SECONDS_KEPT = 3;

export function createLoans(): AskedOfSupervisor["borrow"] {
  const seconds = new Map<number, Map<string, number>>();
  return ({ key, second, wanted, pool }) => {
    const lent = seconds.get(second) ?? new Map<string, number>();
    seconds.set(second, lent);
    const [oldest] = seconds.keys();
    if (oldest !== undefined && seconds.size > SECONDS_KEPT) seconds.delete(oldest);
    const before = lent.get(key) ?? 0;
    const granted = Math.min(wanted, pool - before);
    lent.set(key, before + granted);
    return granted;
  };
}

export interface Places {
  /** First come, first served. */
  take(holder: number, name: string, limit: number): Promise<void>;
  free(holder: number, name: string): void;
  /** For a process that has ended: all that it held goes to the others. */
  forget(holder: number): void;
}

interface Pool {
  limit: number;
  holders: number[];
  line: { holder: number; admit(): void }[];
}

export function createPlaces(): Places {
  const pools = new Map<string, Pool>();

  function admitWaiting({ limit, holders, line }: Pool): void {
    for (const { holder, admit } of line.splice(0, Math.max(0, limit - holders.length))) {
      holders.push(holder);
      admit();
    }
  }

  return {
    take: (holder, name, limit) =>
      new Promise((admit) => {
        const pool = pools.get(name) ?? { limit, holders: [], line: [] };
        pools.set(name, pool);
        pool.line.push({ holder, admit });
        admitWaiting(pool);
      }),
    free(holder, name) {
      const pool = pools.get(name);
      if (!pool?.holders.includes(holder)) return;
      pool.holders.splice(pool.holders.indexOf(holder), 1);
      admitWaiting(pool);
    },
    forget(holder) {
      for (const pool of pools.values()) {
        pool.holders = pool.holders.filter((each) => each !== holder);
        pool.line = pool.line.filter((each) => each.holder !== holder);
        admitWaiting(pool);
      }
    },
  };
}
