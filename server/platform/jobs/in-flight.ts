import type { Log } from "../log.ts";

/** Work of some lane that nobody awaits, and that a stop must wait for. */
export interface InFlightTasks {
  track(lane: string, work: Promise<unknown>): void;
  /** Also waits for what is added meanwhile. */
  ended(): Promise<void>;
}

/** Work that fails is logged as `failure`. */
export function createInFlightTasks(log: Log, failure: string): InFlightTasks {
  const running = new Set<Promise<unknown>>();
  return {
    track(lane, work) {
      const tracked: Promise<unknown> = work
        .catch((err: unknown) => log.error({ err, lane }, failure))
        .finally(() => running.delete(tracked));
      running.add(tracked);
    },
    async ended() {
      while (running.size > 0) await Promise.all(running);
    },
  };
}
