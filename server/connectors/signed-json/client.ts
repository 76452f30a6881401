// JSON over HTTP, signed with a shared secret: the transport of every interface that is our own.

import { createHmac, timingSafeEqual } from "node:crypto";
import { Agent } from "undici";
import type { z } from "zod";
import type { SignedMessage } from "../../core/payments/index.ts";
import { MINUTE_MS, SECOND_MS } from "../../platform/clock.ts";
import { errorMessage } from "../../platform/errors.ts";
import { problemsOf } from "../../platform/files/json-file.ts";
import { callHttp, jsonIn } from "../../platform/net/http-call.ts";
import type { Platform } from "../../platform/platform.ts";
import type { EndpointSettings } from "./settings.ts";

/** `refused` is the other side's definite no. Nothing means that it is not known what the other side did. */
export type Reply<Body> = Body | "refused" | "not-found" | undefined;

type Call<Unsent> = <Body extends object>(
  method: "GET" | "POST" | "PUT" | "DELETE",
  path: string,
  answer: z.ZodType<Body>,
  body?: object,
) => Promise<Reply<Body> | Unsent>;

export interface JsonClient {
  call: Call<never>;
  /** The same, for a caller that needs to know when not one byte has left. */
  send: Call<"not-sent">;
  /** Reads the entries of a list in an answer one by one. One that is malformed is logged, counted and left out. */
  readEach<Entry>(
    path: string,
    entry: z.ZodType<Entry>,
    given: readonly unknown[],
  ): { entries: Entry[]; skipped: number };
  isGenuine(message: SignedMessage): boolean;
  /** How its last call went. */
  health(): { isUp: boolean | null; at: Date | null; error: string | null };
  close(): Promise<void>;
}

export const bodyOf = <Body extends object>(reply: Reply<Body>): Body | undefined =>
  typeof reply === "object" ? reply : undefined;

const MAX_ANSWER_BYTES = 2 * 1024 * 1024;
const MAX_AGE_MS = 5 * MINUTE_MS;
const REFUSALS = [409, 422];
const GOING_ON = ["processing", "pending", "needs-data", "succeeded"];

/** A 409 may also mean "I have this already". If its body says that the work goes on or is done, the body counts. */
function isRefusal(status: number, body: Buffer): boolean {
  if (!REFUSALS.includes(status)) return false;
  try {
    return !GOING_ON.includes(String(Reflect.get(Object(jsonIn(body)), "status")).toLowerCase());
  } catch {
    return true;
  }
}

export function createJsonClient(
  { clock, log }: Pick<Platform, "clock" | "log">,
  link: string,
  { url, secret, tls, timeoutMs }: EndpointSettings,
): JsonClient {
  // A call's time-out does not interrupt connecting, so that has one of its own.
  const connect = { ...tls, minVersion: "TLSv1.2", timeout: timeoutMs } as const;
  const dispatcher = new Agent({ connect });
  const sign = (timestamp: string, method: string, path: string, body: string | Buffer): Buffer =>
    createHmac("sha256", secret).update(`${timestamp}.${method}.${path}.`).update(body).digest();

  let health: ReturnType<JsonClient["health"]> = { isUp: null, at: null, error: null };

  const send: JsonClient["send"] = async (method, path, answer, message) => {
    if (dispatcher.destroyed) return "not-sent";
    const address = new URL(url + path);
    const body = message ? JSON.stringify(message) : "";
    const timestamp = String(Math.floor(clock.now().getTime() / SECOND_MS));
    const signature = sign(timestamp, method, address.pathname + address.search, body).toString("hex");
    const headers = { "content-type": "application/json", "x-timestamp": timestamp, "x-signature": signature };
    const call = { url: address, method, headers, body: body || undefined, timeoutMs, maxBytes: MAX_ANSWER_BYTES };
    const reply = await callHttp(dispatcher, call);
    try {
      if (reply.status === undefined || reply.error) throw reply.error;
      health = { isUp: true, at: clock.now(), error: null };
      if (reply.status === 404) return "not-found";
      if (isRefusal(reply.status, reply.body)) return "refused";
      if (reply.status !== 200 && !REFUSALS.includes(reply.status)) throw new Error(`HTTP ${reply.status}`);
      return answer.parse(jsonIn(reply.body));
    } catch (err) {
      // The parser's message quotes an answer that is not JSON, and an account updater's holds card numbers.
      const error = err instanceof SyntaxError ? "the answer is not JSON" : errorMessage(err).slice(0, 200);
      health = { isUp: false, at: clock.now(), error };
      if (!dispatcher.destroyed) log.warn({ err, link, method, path }, "a link gave no usable answer");
      return reply.status !== undefined || reply.hasLeft ? undefined : "not-sent";
    }
  };

  return {
    send,
    async call(...message) {
      const reply = await send(...message);
      return reply === "not-sent" ? undefined : reply;
    },
    readEach(path, entry, given) {
      const entries = given.flatMap((each, index) => {
        const { data, error } = entry.safeParse(each);
        if (!error) return [data];
        log.warn({ link, path, index, problems: problemsOf(error).slice(0, 5) }, "a link listed a malformed entry");
        return [];
      });
      return { entries, skipped: given.length - entries.length };
    },
    isGenuine({ method, path, header, body }) {
      const [timestamp = "", signature = ""] = [header("x-timestamp"), header("x-signature")];
      const isFresh = Math.abs(clock.now().getTime() - Number(timestamp) * SECOND_MS) <= MAX_AGE_MS;
      return (
        isFresh &&
        /^[0-9a-f]{64}$/i.test(signature) &&
        timingSafeEqual(Buffer.from(signature, "hex"), sign(timestamp, method, path, body))
      );
    },
    health: () => health,
    close: () => dispatcher.destroy(),
  };
}
