import type { Log } from "../log.ts";

export interface Worker {
  /** Runs a round now, or straight after the one in progress. */
  wake(): void;
  /** Waits for the round in progress. */
  stop(): Promise<void>;
}

/** Repeats `round`, never two at once. A round that fails is logged and tried again after the interval. */
export function startWorker(log: Log, name: string, intervalMs: number, round: () => Promise<unknown>): Worker {
  let running: Promise<void> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let again = false;
  let stopped = false;

  async function run(): Promise<void> {
    again = false;
    try {
      await round();
    } catch (err) {
      log.error({ err, worker: name }, "background work failed");
      again = false;
    }
  }

  function wake(): void {
    again = true;
    if (running || stopped) return;
    clearTimeout(timer);
    running = run().then(() => {
      running = undefined;
      if (!stopped) timer = setTimeout(wake, again ? 0 : intervalMs);
    });
  }

  timer = setTimeout(wake, 0);
  return {
    wake,
    async stop() {
      stopped = true;
      clearTimeout(timer);
      await running;
    },
  };
}
