import { EventEmitter, once } from "node:events";
import { Agent, request } from "undici";
import type { World } from "../rig/world.ts";
import { nothingTold, type Told } from "./record.ts";

/** An answer that trying again will not mend. */
export class Surprise extends Error {
  constructor(what: string, answer: unknown) {
    super(`${what}: ${JSON.stringify(answer)}`);
  }
}

/** What all clients share: how they reach the nodes, how they wait, and what they have been told. */
export interface Caller {
  world: World;
  told: Told;
  /** Tries on one node after another, until `attempt` gives something. A broken connection gives nothing. */
  persist<Result>(what: string, attempt: (nodeUrl: string) => Promise<Result | undefined>): Promise<Result>;
  send(
    url: string,
    init: { method?: string; headers?: Record<string, string>; body?: string },
  ): Promise<{ status: number; text: string }>;
  /** Longer with each try. It throws once the caller has given up. */
  pause(what: string, tries: number): Promise<void>;
  /** How many clients are in a pause. */
  paused: number;
  /** It emits `pause` as a client begins one. */
  events: EventEmitter;
  /** Runs before each request's first try. */
  beforeEach?(what: string): Promise<void>;
  /** Ends every pause now. */
  hurry(): void;
  /** Gives up on whatever is unanswered. */
  close(): Promise<void>;
  /** Aborts then. */
  closed: AbortSignal;
}

export const CLIENT_TIMEOUT_MS = 6000;
const LONGEST_PAUSE_MS = 8000;

export function createCaller(world: World): Caller {
  const dispatcher = new Agent({ headersTimeout: CLIENT_TIMEOUT_MS, bodyTimeout: CLIENT_TIMEOUT_MS });
  const events = new EventEmitter().setMaxListeners(0);
  const closing = new AbortController();
  const caller: Caller = {
    ...{ world, told: nothingTold(), paused: 0, events, closed: closing.signal },
    async persist(what, attempt) {
      await caller.beforeEach?.(what);
      let last = "";
      for (let tries = 0; ; tries++) {
        try {
          const result = await attempt(world.anyNode().url);
          if (result !== undefined) return result;
        } catch (error) {
          if (error instanceof Surprise || error instanceof TypeError) throw error;
          last = ` (${String(error)})`;
        }
        await caller.pause(what + last, tries);
      }
    },
    async send(url, { method = "POST", ...init }) {
      const answer = await request(url, { method, ...init, dispatcher });
      return { status: answer.statusCode, text: await answer.body.text() };
    },
    async pause(what, tries) {
      if (closing.signal.aborted) throw new Error(`no final answer to ${what}`);
      caller.paused++;
      events.emit("pause");
      const signal = AbortSignal.timeout(Math.min(250 * 2 ** tries, LONGEST_PAUSE_MS));
      await once(events, "hurry", { signal }).catch(() => {});
      caller.paused--;
    },
    hurry: () => void events.emit("hurry"),
    close() {
      closing.abort();
      caller.hurry();
      return dispatcher.destroy();
    },
  };
  return caller;
}
