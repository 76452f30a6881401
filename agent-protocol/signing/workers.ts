import { availableParallelism } from "node:os";
import { Tinypool } from "tinypool";
import type { GostPrivateKey, GostPublicKey } from "./keys.ts";
import type { SignatureOrder } from "./signature.ts";
import type { Result, Task } from "./thread.ts";

/** `signGost` and `verifyGost`, away from the event loop. A call is refused when too many are waiting. */
export interface GostWorkers {
  sign(key: GostPrivateKey, data: Uint8Array, order?: SignatureOrder): Promise<Buffer>;
  verify(key: GostPublicKey, data: Uint8Array, signature: Uint8Array): Promise<SignatureOrder | undefined>;
  /** Fails the calls that are unfinished, and all later ones. */
  close(): Promise<void>;
}

const MAX_QUICK_BYTES = 32 * 1024;
const MAX_WAITING = { quick: 1000, slow: 100 };

// A thread cannot load TypeScript, so when this file runs as source its threads run the last build.
const SCRIPT = import.meta.url.endsWith(".ts") ? "../../dist/agent-protocol/signing/thread.js" : "./thread.js";

const IDLE_MS = 60_000;

function createPool(maxThreads: number, maxQueue: number): Tinypool {
  const filename = new URL(SCRIPT, import.meta.url).href;
  // The host's flags are not inherited: some, such as --input-type, stop a thread from starting.
  return new Tinypool({ filename, minThreads: 0, maxThreads, maxQueue, idleTimeout: IDLE_MS, execArgv: [] });
}

/** Threads start when there is work for them, and idle ones do not keep the process alive. */
export function createGostWorkers(): GostWorkers {
  const threads = Math.min(Math.max(availableParallelism(), 2), 4);
  // Long data has threads and a queue of its own, so it cannot hold up an ordinary packet.
  const [quick, slow] = [createPool(threads, MAX_WAITING.quick), createPool(threads - 1, MAX_WAITING.slow)];
  let isClosed = false;
  async function run(task: Task): Promise<Result> {
    if (isClosed) throw new Error("The signing threads are closed.");
    return (task.data.length > MAX_QUICK_BYTES ? slow : quick).run(task);
  }
  // Bytes are copied at once: the caller may reuse them, and posting a Buffer would post all the memory behind it.
  return {
    async sign(key, data, order) {
      return Buffer.from((await run({ action: "sign", key, data: new Uint8Array(data), order })) as Uint8Array);
    },
    async verify(key, data, signature) {
      const task: Task = { action: "verify", key, data: new Uint8Array(data), signature: new Uint8Array(signature) };
      return (await run(task)) as SignatureOrder | undefined;
    },
    async close() {
      isClosed = true;
      await Promise.all([quick.destroy(), slow.destroy()]);
    },
  };
}
