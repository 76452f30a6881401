import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, request } from "undici";
import { signatureOf } from "../../web/signature.ts";
import type { Faults } from "./requests.ts";
import type { Source } from "./sources.ts";

const TRIES = 5;
const TIMEOUT_MS = 10_000;

interface Callback {
  source: Source;
  url: string;
  body: string;
}

export interface Callbacks {
  /** Tests move the gateway's clock ahead, and it would refuse a callback dated by ours as stale. */
  noteGatewayTime(unixSeconds: number): void;
  /** Settles when the first try has ended, however it ended. Retries go on afterwards. */
  send(callback: Callback): Promise<void>;
  close(): Promise<void>;
}

interface CallbackOptions {
  seed: string;
  faults: Faults;
  clock(): Date;
  retryMs: number;
}

export function createCallbacks({ seed, faults, clock, retryMs }: CallbackOptions): Callbacks {
  const dispatcher = new Agent();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  let gatewaySeconds = 0;

  async function isAccepted({ source, url, body }: Callback): Promise<boolean> {
    const timestamp = String(Math.max(gatewaySeconds, Math.floor(clock().getTime() / 1000)));
    const signature = signatureOf(seed, source, { timestamp, method: "POST", url, body });
    const headers = { "content-type": "application/json", "x-timestamp": timestamp, "x-signature": signature };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const answer = await request(url, { method: "POST", headers, body, dispatcher, signal });
    await answer.body.dump();
    return answer.statusCode >= 200 && answer.statusCode < 300;
  }

  async function deliver(callback: Callback, tries = 1): Promise<void> {
    if (faults.loseCallbacks || (await isAccepted(callback).catch(() => false)) || tries === TRIES) return;
    sleep(retryMs * tries, undefined, { signal: stopping.signal }).then(
      () => deliver(callback, tries + 1),
      () => {},
    );
  }

  return {
    noteGatewayTime(unixSeconds) {
      gatewaySeconds = unixSeconds;
    },
    async send(callback) {
      await deliver(callback);
      if (faults.repeatCallbacks) await deliver(callback);
    },
    close() {
      stopping.abort();
      return dispatcher.destroy();
    },
  };
}
