// One socket to an SMS centre: it matches answers to our requests, and answers the centre's own.
import { connect as connectPlainly, isIP, type Socket } from "node:net";
import { connect as connectSecurely, rootCertificates } from "node:tls";
import { errorMessage } from "../../../platform/errors.ts";
import {
  COMMANDS,
  createPduReader,
  cString,
  isResponse,
  type Pdu,
  responseTo,
  STATUSES,
  writePdu,
} from "./codec/index.ts";
import type { SmppSettings } from "./settings.ts";

export interface Connection {
  /** Nothing if it is not answered in time. `onLate` gets an answer that comes after that. */
  request(command: number, body?: Buffer, onLate?: (answer: Pdu) => void): Promise<Pdu | undefined>;
  isOpen(): boolean;
  end(cause: string): void;
  /** Settles with why it has ended. */
  ended: Promise<string>;
}

const MAX_SEQUENCE = 0x7fff_ffff;
/** Requests that were never answered are forgotten, oldest first, beyond this many. */
const MAX_UNANSWERED = 1000;

function dial({ host, port, tls }: SmppSettings): Socket {
  if (!tls) return connectPlainly({ host, port, noDelay: true });
  const { ca, servername = isIP(host) ? undefined : host, ...identity } = tls;
  const trust = ca && { ca: [...rootCertificates, ca] };
  return connectSecurely({ host, port, servername, ...trust, ...identity, minVersion: "TLSv1.2" }).setNoDelay();
}

/** A request may be made at once. It leaves when the socket has connected, and the centre's certificate has passed. */
export function openConnection(settings: SmppSettings, onDelivery: (pdu: Pdu) => void): Connection {
  const socket = dial(settings);
  const read = createPduReader();
  const waiting = new Map<number, (answer: Pdu | undefined) => void>();
  let [sequence, cause] = [0, ""];
  const write = (pdu: Pdu): void => void (socket.writable && socket.write(writePdu(pdu)));

  function end(why: string): void {
    cause ||= why;
    socket.destroy();
  }

  function take(pdu: Pdu): void {
    if (isResponse(pdu)) {
      waiting.get(pdu.sequence)?.(pdu);
      waiting.delete(pdu.sequence);
    } else if (pdu.command === COMMANDS.deliverSm || pdu.command === COMMANDS.dataSm) {
      // A centre sends one again and again until it is taken, and may hold back everything else meanwhile.
      write(responseTo(pdu, STATUSES.ROK, cString("")));
      onDelivery(pdu);
    } else if (pdu.command === COMMANDS.enquireLink) write(responseTo(pdu));
    else if (pdu.command === COMMANDS.unbind) {
      write(responseTo(pdu));
      cause ||= "the SMS centre closed the session";
      socket.destroySoon();
    } else if (pdu.command !== COMMANDS.alertNotification)
      write({ ...responseTo(pdu, STATUSES.RINVCMDID), command: COMMANDS.genericNack });
  }

  socket.on("error", (error) => end(errorMessage(error)));
  socket.on("data", (chunk: Buffer) => {
    try {
      for (const pdu of read(chunk)) take(pdu);
    } catch (error) {
      // The standard demands this answer to a length that no PDU can have. Where the next one begins is then unknown.
      write({ command: COMMANDS.genericNack, status: STATUSES.RINVCMDLEN, sequence: 0, body: Buffer.alloc(0) });
      cause ||= errorMessage(error);
      socket.pause().destroySoon();
    }
  });
  const ended = new Promise<string>((resolve) =>
    socket.once("close", () => {
      for (const answer of waiting.values()) answer(undefined);
      waiting.clear();
      resolve(cause || "the SMS centre closed the connection");
    }),
  );

  return {
    request(command, body = Buffer.alloc(0), onLate) {
      if (!socket.writable) return Promise.resolve(undefined);
      const own = (sequence % MAX_SEQUENCE) + 1;
      sequence = own;
      if (waiting.size >= MAX_UNANSWERED) waiting.delete(waiting.keys().next().value ?? 0);
      return new Promise((resolve) => {
        const timer = setTimeout(() => {
          if (waiting.has(own)) waiting.set(own, (answer) => answer && onLate?.(answer));
          resolve(undefined);
        }, settings.timeoutMs);
        waiting.set(own, (answer) => {
          clearTimeout(timer);
          resolve(answer);
        });
        write({ command, status: STATUSES.ROK, sequence: own, body });
      });
    },
    isOpen: () => socket.writable,
    end,
    ended,
  };
}
