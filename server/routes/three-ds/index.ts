import { Hono } from "hono";
import type { CheckoutDeps } from "../checkout/deps.ts";
import type { Env } from "../http/deps.ts";
import type { BusyAnswer } from "../http/gate.ts";
import { onFailure } from "../http/shell.ts";
import { browserReturn } from "./browser-return.ts";
import { erro, receiveResults } from "./results.ts";

export { threeDsUrls } from "./addresses.ts";
export { challengePost, methodPost } from "./browser-posts.ts";
export { SCRIPT_HASH as BANK_RETURN_HASH } from "./browser-return.ts";

export const threeDsBusy: BusyAnswer = (_deps, c, { cause }) => c.json(erro("403", cause), 503);

export function threeDsRoutes(deps: CheckoutDeps): Hono<Env> {
  return new Hono<Env>()
    .onError(onFailure(deps, (c) => c.json(erro("403", "try again"), 500)))
    .on(["GET", "POST"], "/3ds/method/:token", (c) => browserReturn(deps, c, "method"))
    .on(["GET", "POST"], "/3ds/challenge/:token", (c) => browserReturn(deps, c, "challenge"))
    .post("/3ds/results/:token", (c) => receiveResults(deps, c));
}
