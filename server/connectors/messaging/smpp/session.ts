// Keeps one connection bound to the SMS centre, and makes a new one whenever that is lost.
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { JsonClient } from "../../signed-json/index.ts";
import { COMMANDS, describeStatus, type Pdu, STATUSES, writeBind } from "./codec/index.ts";
import { type Connection, openConnection } from "./connection.ts";
import { reportIn } from "./reports.ts";
import type { SmppSettings } from "./settings.ts";

export interface Session extends Pick<JsonClient, "health" | "close"> {
  /** The bound connection. If there is none, it waits one time-out for it. */
  bound(): Promise<Connection | undefined>;
  /** Settles when the first bind has succeeded or failed. */
  firstTry: Promise<unknown>;
  /** Ends the connection unless the centre still answers on it. */
  enquire(connection: Connection): void;
  /** For an answer which shows that no message can be sent. With no cause, one has gone through again. */
  report(cause?: string): void;
}

const VERSION_3_4 = 0x34;
const FIRST_PAUSE_MS = SECOND_MS / 2;
const MAX_PAUSE_MS = 30 * SECOND_MS;
/** Centres block an address that keeps binding with a wrong password. */
const PAUSE_AFTER_WRONG_CREDENTIALS_MS = MINUTE_MS;
const WRONG_CREDENTIALS: readonly number[] = [STATUSES.RINVPASWD, STATUSES.RINVSYSID];
const UNBIND_WAIT_MS = SECOND_MS;

function refusalOfBind(status: number): string {
  const told = describeStatus(status);
  if (status === STATUSES.RALYBND) return `the SMS centre allows this account no more sessions (${told})`;
  const isOurs = [...WRONG_CREDENTIALS, STATUSES.RBINDFAIL, STATUSES.RINVSYSTYP].includes(status);
  return `the SMS centre refused ${isOurs ? "the systemId, password or systemType" : "the bind"} (${told})`;
}

export function openSession({ clock, log }: Pick<Platform, "clock" | "log">, settings: SmppSettings): Session {
  const events = new EventEmitter().setMaxListeners(0);
  const closing = new AbortController();
  let latest: Connection | undefined;
  let current: Connection | undefined;
  let health: ReturnType<Session["health"]> = { isUp: null, at: null, error: null };

  function report(cause?: string): void {
    if (cause && cause !== health.error && !closing.signal.aborted)
      log.warn({ link: "sms", cause }, "SMS cannot be sent");
    health = { isUp: !cause, at: clock.now(), error: cause ?? null };
  }

  /** What a subscriber writes back is taken and dropped. Neither a phone number nor a text is logged. */
  function noteDelivery(pdu: Pdu): void {
    const told = reportIn(pdu);
    if (!told) return;
    const isLost = /^(UNDELIV|EXPIRED|REJECTD|DELETED)$/i.test(told.state);
    log[isLost ? "warn" : "debug"](
      { link: "sms", ...told },
      isLost ? "an SMS was not delivered" : "an SMS was reported on",
    );
  }

  function enquire(connection: Connection): void {
    void connection
      .request(COMMANDS.enquireLink)
      .then((answer) => answer || connection.end("timeout: no answer to enquire_link"));
  }

  /** Ends with the connection. It gives the status of the bind, if that was answered. */
  async function serve(): Promise<number | undefined> {
    const connection = openConnection(settings, noteDelivery);
    latest = connection;
    const command = settings.bind === "transceiver" ? COMMANDS.bindTransceiver : COMMANDS.bindTransmitter;
    const answer = await connection.request(command, writeBind({ ...settings, version: VERSION_3_4 }));
    let enquiries: NodeJS.Timeout | undefined;
    if (answer?.status === STATUSES.ROK && answer.command !== COMMANDS.genericNack) {
      current = connection;
      enquiries = setInterval(enquire, settings.enquireLinkSeconds * SECOND_MS, connection);
      report();
      events.emit("tried");
      events.emit("bound");
    } else if (answer) connection.end(refusalOfBind(answer.status));
    else if (connection.isOpen()) connection.end(`timeout: no answer to the bind in ${settings.timeoutMs} ms`);
    report(await connection.ended);
    clearInterval(enquiries);
    current = undefined;
    events.emit("tried");
    return answer?.status;
  }

  async function keepBound(): Promise<void> {
    for (let pauseMs = FIRST_PAUSE_MS; !closing.signal.aborted; pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)) {
      const status = await serve();
      if (status === STATUSES.ROK) pauseMs = FIRST_PAUSE_MS;
      const waitMs = WRONG_CREDENTIALS.includes(status ?? 0) ? PAUSE_AFTER_WRONG_CREDENTIALS_MS : pauseMs;
      await sleep(waitMs, undefined, { signal: closing.signal }).catch(() => {});
    }
  }

  const firstTry = once(events, "tried");
  const running = keepBound().catch((error: unknown) => {
    report(String(error));
    events.emit("tried");
  });

  return {
    ...{ firstTry, enquire, report, health: () => health },
    async bound() {
      if (!current?.isOpen() && !closing.signal.aborted)
        await once(events, "bound", { signal: AbortSignal.timeout(settings.timeoutMs) }).catch(() => {});
      return current?.isOpen() && !closing.signal.aborted ? current : undefined;
    },
    async close() {
      closing.abort();
      // Whoever waits for a connection finds that there will be none.
      events.emit("bound");
      await Promise.race([current?.request(COMMANDS.unbind), sleep(UNBIND_WAIT_MS, undefined, { ref: false })]);
      latest?.end("the link is closed");
      await running;
    },
  };
}
