// Delivers a bank's JSON notifications, and repeats each until it is acknowledged.
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, request } from "undici";

const TRIES = 6;
const TIMEOUT_MS = 10_000;
/** A real bank waits far longer. */
const RETRY_MS = 1000;

export interface Courier {
  /** It settles when the first try has ended, however it ended. Repeats go on afterwards. */
  send(url: string, body: string): Promise<void>;
  close(): Promise<void>;
}

export function createCourier(
  faults: { loseNotifications: boolean; repeatNotifications: boolean },
  acknowledges: (status: number, text: string) => boolean,
): Courier {
  const dispatcher = new Agent();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);

  async function isAcknowledged(url: string, body: string): Promise<boolean> {
    const [headers, signal] = [{ "content-type": "application/json" }, AbortSignal.timeout(TIMEOUT_MS)];
    const answer = await request(url, { method: "POST", headers, body, dispatcher, signal });
    return acknowledges(answer.statusCode, await answer.body.text());
  }

  async function deliver(url: string, body: string, tries = 1): Promise<void> {
    if (faults.loseNotifications || (await isAcknowledged(url, body).catch(() => false)) || tries === TRIES) return;
    sleep(RETRY_MS * tries, undefined, { signal: stopping.signal }).then(
      () => deliver(url, body, tries + 1),
      () => {},
    );
  }

  return {
    async send(url, body) {
      await deliver(url, body);
      if (faults.repeatNotifications) await deliver(url, body);
    },
    close() {
      stopping.abort();
      return dispatcher.destroy();
    },
  };
}
