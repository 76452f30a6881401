import { type Problem, repeatedKeyIn } from "../../platform/files/json-file.ts";
import type { Call } from "./deps.ts";
import { excessIn } from "./json-size.ts";
import { traceOf } from "./trace.ts";

export const MAX_BODY_BYTES = 64 * 1024;

async function receive(c: Call, maxBytes: number): Promise<Buffer | undefined> {
  const stated = c.req.header("content-length");
  if (stated !== undefined) return Number(stated) > maxBytes ? undefined : Buffer.from(await c.req.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of c.req.raw.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The bytes as received, or nothing if there are more than `maxBytes` or the client left before the last. */
export async function readBody(c: Call, maxBytes = MAX_BODY_BYTES): Promise<Buffer | undefined> {
  const body = await receive(c, maxBytes).catch((error: unknown) => {
    if (!c.env.incoming.destroyed) throw error;
    return undefined;
  });
  traceOf(c).body = body;
  return body;
}

/** Nothing if the body is too large or is not JSON. */
export async function readJson(c: Call): Promise<unknown> {
  const body = await readBody(c);
  return body && parseJson(body);
}

/** The value, or what is wrong and where. The parser's own message is never used: it quotes the body. */
export function decodeJson(body: Buffer): { value: unknown } | Problem | undefined {
  const excess = excessIn(body);
  if (excess) return { path: "", message: excess };
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(body);
    const value: unknown = JSON.parse(text);
    const repeated = repeatedKeyIn(text);
    return repeated ? { path: repeated.path, message: "is given twice" } : { value };
  } catch {
    return undefined;
  }
}

/** Nothing unless it is JSON in UTF-8, within the limits, with no key given twice. */
export function parseJson(body: Buffer): unknown {
  const json = decodeJson(body);
  return json && "value" in json ? json.value : undefined;
}
