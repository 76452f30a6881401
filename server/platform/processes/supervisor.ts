// Starts a node's serving processes, replaces one that dies, and stops them all. It serves no request itself: Node hands each new
// connection to the next of them.

import cluster, { type Worker } from "node:cluster";
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND_MS } from "../clock.ts";
import { OperatorError } from "../errors.ts";
import type { Log } from "../log.ts";
import { type Ask, type AskedOfProcess, type AskedOfSupervisor, openChannel, type Readings } from "./channel.ts";
import { createLoans, createPlaces } from "./tallies.ts";

const FIRST_RESTART_MS = SECOND_MS / 4;
const LONGEST_RESTART_MS = 30 * SECOND_MS;
/** Longer than a process waits for a silent database before it gives its reading. */
const READING_PATIENCE_MS = 4 * SECOND_MS;

interface Serving {
  worker: Worker;
  ask: Ask<AskedOfProcess>;
  /** Its banner, or nothing if it ended before it served. */
  ready: Promise<string | undefined>;
  /** Its exit code, or the signal that killed it. */
  ended: Promise<number | string>;
  lastReading?: unknown;
}

export interface Supervisor {
  banner: string;
  /** Lets each process finish its requests. It rejects unless they all stop cleanly. */
  close(): Promise<void>;
}

/** A process that has said why it cannot start leaves nothing to add, so only its exit code is passed on. */
function failedToStart(ending: number | string): OperatorError {
  if (typeof ending === "number" && ending > 0) process.exitCode = ending;
  return new OperatorError(`a serving process ended with ${ending} before it was ready`);
}

/** `env` is added to each process's environment. `signal` gives up the start. */
export async function startSupervisor(
  count: number,
  env: Record<string, string>,
  log: Log,
  signal: AbortSignal,
): Promise<Supervisor> {
  const [running, borrow, places] = [new Set<Serving>(), createLoans(), createPlaces()];
  const ofEnded: unknown[] = [];
  const stopping = new AbortController();
  const stopped = AbortSignal.any([signal, stopping.signal]);

  async function readings(): Promise<Readings> {
    const found: Readings = { fresh: [], stale: [...ofEnded] };
    await Promise.all(
      [...running].map(async (each) => {
        const reading = await Promise.race([
          each.ask("reading", null),
          sleep(READING_PATIENCE_MS, null, { ref: false }),
        ]);
        each.lastReading = reading ?? each.lastReading;
        if (each.lastReading) (reading ? found.fresh : found.stale).push(each.lastReading);
      }),
    );
    return found;
  }

  function start(): Serving {
    const worker = cluster.fork(env);
    let tellReady = (_: string | undefined): void => {};
    const ready = new Promise<string | undefined>((resolve) => {
      tellReady = resolve;
    });
    const ask = openChannel<AskedOfProcess, AskedOfSupervisor>(worker, {
      ...{ ready: tellReady, borrow, readings },
      takePlace: ({ name, limit }) => places.take(worker.id, name, limit),
      freePlace: (name) => places.free(worker.id, name),
    });
    const ended = new Promise<number | string>((resolve) =>
      worker.once("exit", (code, killedBy) => resolve(killedBy ?? code)),
    );
    const serving: Serving = { worker, ask, ready, ended };
    worker.on("error", (err) => log.warn({ err }, "a serving process could not be reached"));
    running.add(serving);
    void ended.then(() => {
      running.delete(serving);
      places.forget(worker.id);
      if (serving.lastReading) ofEnded.push(serving.lastReading);
      tellReady(undefined);
    });
    return serving;
  }

  async function keepRunning(first: Serving): Promise<void> {
    for (let [serving, delayMs] = [first, FIRST_RESTART_MS]; ; serving = start()) {
      const ending = await serving.ended;
      delayMs = (await serving.ready) === undefined ? Math.min(2 * delayMs, LONGEST_RESTART_MS) : FIRST_RESTART_MS;
      // A Ctrl-C reaches every process at once, and this one may hear of it last.
      await sleep(delayMs, undefined, { signal: stopped }).catch(() => {});
      if (stopped.aborted) return;
      log.error(
        { pid: serving.worker.process.pid, ending },
        "a serving process has ended, and another takes its place",
      );
    }
  }

  async function stopAll(): Promise<(number | string)[]> {
    stopping.abort();
    const all = [...running];
    for (const { worker } of all) worker.process.kill("SIGTERM");
    // One that is still loading has no handler for the signal yet, and has nothing to finish.
    return (await Promise.all(all.map(({ ended }) => ended))).filter((ending) => ending !== 0 && ending !== "SIGTERM");
  }

  async function startReady(): Promise<string> {
    stopped.throwIfAborted();
    const serving = start();
    const banner = await serving.ready;
    if (banner === undefined) throw stopped.aborted ? stopped.reason : failedToStart(await serving.ended);
    void keepRunning(serving);
    return banner;
  }

  const giveUp = (): void => void stopAll();
  signal.addEventListener("abort", giveUp);
  try {
    // The first one alone, so that a fault in the settings is told once, and the database is made ready once.
    const banner = await startReady();
    await Promise.all(Array.from({ length: count - 1 }, startReady));
    async function close(): Promise<void> {
      const [unclean] = await stopAll();
      if (unclean !== undefined)
        throw new OperatorError(`a serving process ended with ${unclean} while it was stopping`);
    }
    return { banner, close };
  } catch (error) {
    await stopAll();
    throw error;
  } finally {
    signal.removeEventListener("abort", giveUp);
  }
}
