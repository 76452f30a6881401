import { connect, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import type { Log } from "../../../platform/log.ts";
import { answerType, decode, encode, frame, frameReader, isRequest, type Message, sendFrame } from "./codec/index.ts";
import type { Iso8583Settings } from "./settings.ts";

export type Reply = Message | "unknown" | "not-sent";

/** One socket, with any number of requests in flight on it. */
export interface Connection {
  /** False if the socket closed first. */
  opened: Promise<boolean>;
  closed: Promise<void>;
  request(message: Message, timeoutMs: number): Promise<Reply>;
  close(): void;
}

interface Waiter {
  rrn: string | undefined;
  settle(reply: Reply): void;
}

/** Hosts answer in any order, and not all of them send the RRN back, so it is the STAN that finds the request. */
export const matchKey = (mti: string, { fields }: Message): string => `${mti.slice(0, 3)}:${fields[11]}`;

/** `onUnexpected` gets each answer that no request is waiting for. */
export function openConnection(
  { host, port, tls, dialect }: Iso8583Settings,
  log: Log,
  onUnexpected: (answer: Message) => void,
): Connection {
  const socket: Socket = tls ? connectTls({ host, port, minVersion: "TLSv1.2", ...tls }) : connect({ host, port });
  const waiting = new Map<string, Waiter>();
  const read = frameReader(dialect);
  const toWire = (message: Message): Buffer => frame(encode(message, dialect), dialect);

  function receive(bytes: Buffer): void {
    const message = decode(bytes, dialect);
    const { mti, fields } = message;
    if (mti === "0800") {
      socket.write(toWire({ mti: "0810", fields: { 7: fields[7], 11: fields[11], 39: "00", 70: fields[70] } }));
      return;
    }
    const waiter = waiting.get(matchKey(mti, message));
    if (isRequest(mti)) log.warn({ mti, stan: fields[11], rrn: fields[37] }, "a request from the host was dropped");
    else if (waiter && (fields[37] ?? waiter.rrn) === waiter.rrn) waiter.settle(message);
    else onUnexpected(message);
  }

  socket.setNoDelay(true).setKeepAlive(true);
  socket.on("error", (err) => log.warn({ err }, "issuer link failed"));
  socket.on("data", (chunk: Buffer) => {
    try {
      // One unreadable message costs only its own request. An unreadable frame leaves no way to find the next.
      for (const bytes of read(chunk)) {
        try {
          receive(bytes);
        } catch (err) {
          log.error({ err }, "an unreadable message was dropped");
        }
      }
    } catch (error) {
      socket.destroy(error as Error);
    }
  });
  const closed = new Promise<void>((resolve) => socket.once("close", () => resolve())).then(() => {
    for (const { settle } of waiting.values()) settle("unknown");
  });

  return {
    closed,
    opened: Promise.race([
      new Promise<boolean>((resolve) => socket.once(tls ? "secureConnect" : "connect", () => resolve(true))),
      closed.then(() => false),
    ]),
    async request(message, timeoutMs) {
      const key = matchKey(answerType(message.mti), message);
      if (!socket.writable || waiting.has(key)) return "not-sent";
      const bytes = toWire(message);
      return new Promise((resolve) => {
        const rrn = message.fields[37];
        const timer = setTimeout(() => settle("unknown"), timeoutMs);
        function settle(reply: Reply): void {
          clearTimeout(timer);
          waiting.delete(key);
          resolve(reply);
        }
        waiting.set(key, { rrn, settle });
        sendFrame(socket, bytes);
      });
    },
    close: () => void socket.destroy(),
  };
}
