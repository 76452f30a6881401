import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import {
  answerType,
  DEFAULT_DIALECT,
  decode,
  encode,
  frame,
  frameReader,
  isRequest,
  type Message,
  packPrivate,
  sendFrame,
} from "../../../server/connectors/acquirers/iso8583/codec/index.ts";
import { type Quirk, testCard } from "../../test-cards.ts";
import type { Decision, Issuer } from "./issuer.ts";
import { type CardRequest, habitFor, isAdvice, kindOf, readRequest } from "./request.ts";
import { createSlowRequests, missesFor } from "./slow-requests.ts";

/** Ways to make the host misbehave, for tests. */
export interface HostFaults {
  /** Drops every connection and takes no new one. */
  offline: boolean;
  /** Message types, by their first three digits, that are lost before the issuer sees them. */
  lose: string[];
  /** Message types that are acted on but never answered. */
  mute: string[];
  /** Every card has these, beside its own. */
  quirks: Quirk[];
  /** How many reversals miss a slow request, in place of the usual number. */
  misses: number | null;
  /** By acquirer id: the percentage of its new payments that are answered with 96. */
  outOfOrder: Record<string, number>;
  /** How long it takes over each request. */
  delayMs: number;
}

export interface IssuerHost {
  server: Server;
  setFaults(faults: Partial<HostFaults>): HostFaults;
  close(): Promise<void>;
}

const ECHOED_FIELDS = [3, 4, 7, 11, 12, 13, 32, 37, 41, 42, 49, 70];

function answerTo({ mti, fields }: Message, { responseCode, authCode, transactionId }: Decision): Buffer {
  const echoed = Object.fromEntries(ECHOED_FIELDS.map((field) => [field, fields[field]]));
  const privateFields = packPrivate({ transactionId }, DEFAULT_DIALECT);
  const answer = { mti: answerType(mti), fields: { ...echoed, ...privateFields, 38: authCode, 39: responseCode } };
  return frame(encode(answer, DEFAULT_DIALECT), DEFAULT_DIALECT);
}

export function createIssuerHost(issuer: Issuer): IssuerHost {
  const faults: HostFaults = {
    offline: false,
    lose: [],
    mute: [],
    quirks: [],
    misses: null,
    outOfOrder: {},
    delayMs: 0,
  };
  const slow = createSlowRequests();
  const sockets = new Set<Socket>();

  function serve(socket: Socket): void {
    const read = frameReader(DEFAULT_DIALECT);
    // A late answer is held until its reversal comes. It is then late whatever the gateway's time-out is set to.
    const lateAnswers = new Map<string | undefined, Buffer>();
    let isSignedOn = false;

    async function decideAndAnswer(message: Message, request: CardRequest, quirks: readonly Quirk[]): Promise<void> {
      const isNew = !issuer.book.find(request.key);
      const decision = issuer.decide(request, quirks);
      const answer = answerTo(message, decision);
      await issuer.book.flushed();
      if (faults.delayMs > 0) await sleep(faults.delayMs);
      const habit = habitFor(request);
      if (habit === "late") lateAnswers.set(request.key, answer);
      if (habit === "late" || habit === "silent" || faults.mute.includes(message.mti.slice(0, 3))) return;
      const reversedKey = request.kind === "reversal" ? request.originalKey : undefined;
      const changesAnswer = quirks.includes("change-answer") && isNew && !isAdvice(request.kind) && decision.authCode;
      const answers = [
        lateAnswers.get(reversedKey),
        changesAnswer ? answerTo(message, { responseCode: "05" }) : undefined,
        answer,
        quirks.includes("answer-twice") ? answer : undefined,
      ];
      sendFrame(socket, Buffer.concat(answers.filter((each) => each !== undefined)));
      lateAnswers.delete(reversedKey);
    }

    async function handle(message: Message): Promise<void> {
      if (!isRequest(message.mti) || faults.lose.includes(message.mti.slice(0, 3))) return;
      const answerWith = (responseCode: string): void => sendFrame(socket, answerTo(message, { responseCode }));
      if (message.mti === "0800" && message.fields[70] === "001") isSignedOn = true;
      if (message.mti === "0800" || !isSignedOn) return answerWith(isSignedOn ? "00" : "91");
      const parsed = readRequest(message);
      if (!parsed) return answerWith(kindOf(message) ? "30" : "57");
      const request = {
        ...parsed,
        meetsMalfunction: randomInt(100) < (faults.outOfOrder[message.fields[32] ?? ""] ?? 0),
      };
      if (slow.has(request.key)) return;
      if (request.originalKey && slow.has(request.originalKey)) {
        answerWith("25");
        return slow.miss(request.originalKey);
      }
      const quirks = [...faults.quirks, ...(testCard(request.cardNumber).quirks ?? [])];
      const misses = issuer.book.find(request.key) ? undefined : missesFor(request, quirks);
      if (misses === undefined) return decideAndAnswer(message, request, quirks);
      slow.add(request.key, faults.misses ?? misses, () => {
        decideAndAnswer(message, request, quirks).catch(() => socket.destroy());
      });
    }

    sockets.add(socket.setNoDelay(true));
    socket.on("close", () => sockets.delete(socket)).on("error", () => socket.destroy());
    socket.on("data", (chunk: Buffer) => {
      const handleAll = async () => Promise.all(read(chunk).map((bytes) => handle(decode(bytes, DEFAULT_DIALECT))));
      handleAll().catch(() => socket.destroy());
    });
  }

  const server = createServer((socket) => (faults.offline ? socket.destroy() : serve(socket)));
  function dropAll(): void {
    for (const socket of sockets) socket.destroy();
  }
  return {
    server,
    setFaults(changes) {
      Object.assign(faults, changes);
      if (faults.offline) dropAll();
      return faults;
    },
    async close() {
      const closed = once(server.close(), "close");
      dropAll();
      slow.clear();
      await closed;
    },
  };
}
