import { connect, createServer, type Socket } from "node:net";
import {
  answerType,
  DEFAULT_DIALECT,
  decode,
  encode,
  frame,
  frameReader,
  type Message,
} from "../../server/connectors/acquirers/iso8583/codec/index.ts";
import type { Fate, Fates } from "./fates.ts";
import { type Bound, bindToLoopback, LOOPBACK } from "./loopback.ts";

export interface IsoWire extends Bound {
  /** A response code that it gives is the answer, and the issuer never sees that request. */
  intercept?(request: Message): string | undefined | Promise<string | undefined>;
}

/** What a dead gateway has sent is still on its way, so the issuer's side of its connection stays open this long. */
const LINGER_MS = 10_000;

function pass(to: Socket, bytes: Buffer, delaysMs: readonly number[]): void {
  const write = (): unknown => to.writable && to.write(frame(bytes, DEFAULT_DIALECT));
  for (const delayMs of delaysMs) delayMs === 0 ? write() : setTimeout(write, delayMs).unref();
}

/** When each copy of the request is passed on, and each copy of its answer. */
function timesOf({ kind, delayMs }: Fate): Record<"request" | "answer", number[]> {
  const request: Partial<Record<Fate["kind"], number[]>> = { lost: [], "held up": [delayMs], repeated: [0, delayMs] };
  const answer: typeof request = { "answer lost": [], "answer held up": [delayMs], "answer repeated": [0, delayMs] };
  return { request: request[kind] ?? [0], answer: answer[kind] ?? [0] };
}

/** Stands between the gateways and the issuer. Sign-ons and echoes pass unharmed. */
export async function openIsoWire(issuerPort: number, fates: Fates): Promise<IsoWire> {
  function serve(gateway: Socket): void {
    const issuer = connect({ host: LOOPBACK, port: issuerPort, noDelay: true }).unref();
    const [readRequests, readAnswers] = [frameReader(DEFAULT_DIALECT), frameReader(DEFAULT_DIALECT)];
    const answerTimes = new Map<string | undefined, number[]>();

    async function forward(bytes: Buffer): Promise<void> {
      const request = decode(bytes, DEFAULT_DIALECT);
      const { mti, fields } = request;
      if (mti === "0800") return pass(issuer, bytes, [0]);
      const code = await wire.intercept?.(request);
      if (code) {
        const answer = { mti: answerType(mti), fields: { 4: fields[4], 11: fields[11], 37: fields[37], 39: code } };
        return pass(gateway, encode(answer, DEFAULT_DIALECT), [0]);
      }
      const times = timesOf(fates.next());
      answerTimes.set(fields[11], times.answer);
      pass(issuer, bytes, times.request);
    }

    gateway.on("data", (chunk: Buffer) => void readRequests(chunk).map(forward));
    gateway.on("close", () => setTimeout(() => issuer.destroy(), LINGER_MS).unref());
    issuer.on("error", () => {}).on("close", () => gateway.destroy());
    issuer.on("data", (chunk: Buffer) => {
      for (const bytes of readAnswers(chunk)) {
        const { mti, fields } = decode(bytes, DEFAULT_DIALECT);
        pass(gateway, bytes, mti === "0810" ? [0] : (answerTimes.get(fields[11]) ?? [0]));
        if (mti !== "0810") answerTimes.delete(fields[11]);
      }
    });
  }
  const server = createServer({ noDelay: true }, (socket) => (fates.isDown ? socket.destroy() : serve(socket)));
  const wire: IsoWire = await bindToLoopback(server);
  return wire;
}
