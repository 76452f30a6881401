import { Hono } from "hono";
import { writeRecord } from "../../../agent-protocol/xml/index.ts";
import type { Call, Env } from "../http/deps.ts";
import type { BusyAnswer } from "../http/gate.ts";
import { causeHeader, onFailure } from "../http/shell.ts";
import { traceOf } from "../http/trace.ts";
import { cancelRebill } from "./cancel-rebill.ts";
import { type Answer, statusElements } from "./codes.ts";
import type { ChronopayDeps } from "./deps.ts";
import { rebill } from "./rebill.ts";
import { readRequest } from "./request.ts";

export { CHRONOPAY_SETTINGS, customerOf } from "./settings.ts";

const OPERATIONS = { "3": rebill, "7": cancelRebill };

function respond(c: Call, { code, cause, elements }: Answer): Response {
  traceOf(c).isRefused = code !== "000";
  return c.body(writeRecord("response", elements ?? statusElements(code)), 200, {
    "content-type": "text/xml; charset=UTF-8",
    ...causeHeader(cause),
  });
}

export const chronopayBusy: BusyAnswer = (_deps, c, { cause }) => respond(c, { code: "406", cause });

export function chronopayRoutes(deps: ChronopayDeps): Hono<Env> {
  return new Hono<Env>()
    .onError(onFailure(deps, (c) => respond(c, { code: "406" })))
    .on(["POST", "PUT"], ["/", "/chronopay"], async (c) => {
      const request = await readRequest(deps, c, Object.keys(OPERATIONS));
      return respond(
        c,
        "code" in request ? request : await OPERATIONS[request.opcode as keyof typeof OPERATIONS](deps, request),
      );
    });
}
