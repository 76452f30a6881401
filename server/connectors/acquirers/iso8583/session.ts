import { setTimeout as sleep } from "node:timers/promises";
import type { Clock } from "../../../platform/clock.ts";
import type { Log } from "../../../platform/log.ts";
import type { Message } from "./codec/index.ts";
import { type Connection, openConnection } from "./connection.ts";
import { transmissionTime } from "./messages.ts";
import type { Iso8583Settings } from "./settings.ts";

/** Keeps one signed-on connection to a host for as long as it is open. */
export interface Session {
  current(): Connection | undefined;
  /** Settles after the first try to sign on, whatever came of it. */
  firstTry: Promise<void>;
  close(): Promise<void>;
}

const SIGN_ON = "001";
const ECHO = "301";
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;

export function openSession(
  settings: Iso8583Settings,
  timeoutMs: number,
  { clock, log }: { clock: Clock; log: Log },
  onUnexpected: (answer: Message) => void,
): Session {
  const stopping = new AbortController();
  let signedOn: Connection | undefined;
  let latest: Connection | undefined;
  let stan = 0;
  let reportTry = (): void => {};
  const firstTry = new Promise<void>((resolve) => {
    reportTry = resolve;
  });

  async function manage(connection: Connection, code: string): Promise<boolean> {
    stan = (stan % 999_999) + 1;
    const fields = { 7: transmissionTime(clock.now()), 11: String(stan).padStart(6, "0"), 70: code };
    const reply = await connection.request({ mti: "0800", fields }, timeoutMs).catch(() => "not-sent");
    const isGood = typeof reply === "object" && reply.fields[39] === "00";
    if (!isGood && !stopping.signal.aborted) log.warn({ code }, "a network management request failed");
    return isGood;
  }

  /** Returns when the connection has ended. True if it got as far as signing on. */
  async function live(connection: Connection): Promise<boolean> {
    const connecting = setTimeout(connection.close, timeoutMs);
    const isOpen = await connection.opened.finally(() => clearTimeout(connecting));
    if (!isOpen || !(await manage(connection, SIGN_ON))) return false;
    signedOn = connection;
    reportTry();
    log.info("issuer link is up");
    const echoes = setInterval(
      async () => (await manage(connection, ECHO)) || connection.close(),
      settings.echoIntervalMs,
    );
    await connection.closed;
    clearInterval(echoes);
    signedOn = undefined;
    if (!stopping.signal.aborted) log.warn("issuer link is down");
    return true;
  }

  async function keepUp(): Promise<void> {
    let retryMs = FIRST_RETRY_MS;
    while (!stopping.signal.aborted) {
      latest = openConnection(settings, log, onUnexpected);
      retryMs = (await live(latest)) ? FIRST_RETRY_MS : Math.min(2 * retryMs, LONGEST_RETRY_MS);
      latest.close();
      reportTry();
      await sleep(retryMs, undefined, { signal: stopping.signal }).catch(() => {});
    }
  }

  const running = keepUp();
  return {
    current: () => signedOn,
    firstTry,
    async close() {
      stopping.abort();
      latest?.close();
      await running;
    },
  };
}
