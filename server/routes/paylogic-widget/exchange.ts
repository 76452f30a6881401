import { MAX_BODY_BYTES, readBody } from "../http/body.ts";
import { addressRefusal, type Call } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { maskText } from "../http/masking.ts";
import { inRussian } from "../http/russian.ts";
import { shownBody, traceOf } from "../http/trace.ts";
import type { PaylogicWidgetDeps } from "./deps.ts";
import { PAYMENTS, pointKey } from "./settings.ts";
import { findPoint, isSignedByPoint, type Point, signedText, signFor } from "./signature.ts";

/** The vendor defines only 0, and 1 by example. The rest are ours. Each has its HTTP status. */
const ERRORS = {
  "bad-field": [1, 200],
  unauthenticated: [2, 401],
  "forbidden-address": [3, 403],
  "id-in-use": [4, 200],
  "over-limit": [5, 200],
  "insufficient-funds": [6, 200],
  "not-allowed": [7, 200],
  internal: [99, 500],
  busy: [99, 503],
} as const;

export interface Reply {
  status?: number;
  body: object;
}

export function refusal(cause: keyof typeof ERRORS, errorMessage: string): Reply {
  const [error, status] = ERRORS[cause];
  return { status, body: { error, errorDetail: 0, errorMessage: inRussian(errorMessage) } };
}

export type Operation = (deps: PaylogicWidgetDeps, point: Point, body: Buffer) => Promise<Reply>;

/** As it was sent, since any tidying of it would change what was signed. */
const pathOf = (c: Call): string => c.env.incoming.url ?? "";

async function replyTo(deps: PaylogicWidgetDeps, c: Call, point: Point, operation: Operation): Promise<Reply> {
  const cause = addressRefusal(deps, c, point.settings.allowedIps);
  if (cause) return refusal("forbidden-address", cause);
  const body = await readBody(c);
  if (!body) return refusal("bad-field", `the body is larger than ${MAX_BODY_BYTES} bytes`);
  if (
    !isSignedByPoint(point, signedText(c.req.method, pathOf(c), body), c.req.header("psp-sign") ?? "", deps.clock.now())
  ) {
    traceOf(c).expected = () => c.req.method + maskText(pathOf(c)) + shownBody(body);
    return refusal(
      "unauthenticated",
      "в PSP-Sign должна быть подпись SHA256withRSA метода, пути с параметрами и тела запроса, в кодировке base64",
    );
  }
  const busy = await overRate(deps, c, pointKey(point.settings.point));
  if (busy) return refusal("busy", busy.cause);
  try {
    return await operation(deps, point, body);
  } catch (err) {
    deps.log.error({ err, point: point.settings.point }, "request failed");
    return INTERNAL_ERROR;
  }
}

export const INTERNAL_ERROR: Reply = refusal("internal", "internal error; the same request may be sent again");

export function send({ status = 200, body }: Reply, headers: Record<string, string> = {}): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: { "content-type": "application/json; charset=UTF-8", ...headers },
  });
}

/** It is not signed: a signature costs more than a gateway that is turning callers away can spare. */
export const pspBusy: BusyAnswer = (_deps, _c, { cause }) => send(refusal("busy", cause));

/** Authenticates a request, and signs the answer in the same way with that point's own key. */
export async function exchange(deps: PaylogicWidgetDeps, c: Call, operation: Operation): Promise<Response> {
  const point = await findPoint(deps, c.req.header("psp-point"));
  if (!point) return send(refusal("unauthenticated", "в PSP-Point указана неизвестная точка"));
  traceOf(c).from = { partyId: point.terminal.partyId, protocol: PAYMENTS, terminal: point.terminal.number };
  const reply = await replyTo(deps, c, point, operation);
  traceOf(c).isRefused = "errorMessage" in reply.body;
  return send(reply, {
    "psp-sign": await signFor(deps, point, signedText(c.req.method, pathOf(c), JSON.stringify(reply.body))),
  });
}
