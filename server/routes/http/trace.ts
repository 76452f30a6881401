// What a protocol's route notes about its request, for the party's request log.
import type { RequestLog } from "../../core/admin/index.ts";
import type { Call } from "./deps.ts";
import { maskBody, maskText } from "./masking.ts";

export interface Trace {
  /** Whom the request says that it is from, whether or not it can prove that. */
  from?: { partyId: number; protocol: string; terminal: string };
  body?: Buffer;
  /** For a list of cards, in which masking would miss a number that is mistyped or oddly spaced. */
  hidesBody?: boolean;
  /** For a protocol that refuses with HTTP 200. */
  isRefused?: boolean;
  /** For a signature that failed: the text that should have been signed, masked. */
  expected?: () => string;
}

const traces = new WeakMap<object, Trace>();

export function traceOf(c: Call): Trace {
  const trace = traces.get(c.env.incoming) ?? {};
  traces.set(c.env.incoming, trace);
  return trace;
}

const MAX_SHOWN = 8000;
/** Masking takes time, and a stranger can send a megabyte in any party's name. */
const MAX_MASKED_BYTES = 64 * 1024;

const cut = (text: string): string => (text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);

export const shownBody = (bytes: Buffer): string =>
  bytes.length > MAX_MASKED_BYTES ? `(${bytes.length} bytes, too many to show)` : maskBody(bytes);

/** After the answer is made. */
export function offerToLog(log: RequestLog, c: Call, addressOf: () => string): void {
  const { from, body = Buffer.alloc(0), hidesBody, expected, isRefused = false } = traces.get(c.env.incoming) ?? {};
  if (!from) return;
  const { status } = c.res;
  log.offer(from.partyId, status >= 400 || isRefused || expected !== undefined, async () => {
    // Only here, since an answer whose headers have been asked for is sent by a slower way.
    const { headers } = c.res;
    const cause = headers.get("x-sluice-error") ?? undefined;
    const [address, isData] = [addressOf(), /json|xml/.test(headers.get("content-type") ?? "")];
    const answer = isData ? shownBody(Buffer.from(await c.res.clone().arrayBuffer())) : "";
    const shown = hidesBody ? `(${body.length} bytes that may hold card numbers)` : shownBody(body);
    return {
      ...{ protocol: from.protocol, terminal: from.terminal, method: c.req.method, address, status },
      ...{ path: cut(maskText(c.env.incoming.url ?? "")), body: cut(shown), answer: cut(answer) },
      ...{ cause: cause && maskText(cause), expected: expected && cut(expected()) },
    };
  });
}
