import { Hono } from "hono";
import { VSEPLATEZHI_BASE_PATH } from "../../../agent-protocol/vseplatezhi/index.ts";
import type { Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import { refuse, send } from "./answer.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { exchange, readPath } from "./exchange.ts";
import { redirectToBank } from "./qr.ts";

export { vsePlatezhiAgentBusy } from "./exchange.ts";
export { fineWebhookFormat, ORDER_WEBHOOK_FORMATS, vsePlatezhiAgentChannels } from "./notifications.ts";
export { VSEPLATEZHI_AGENT_SETTINGS } from "./settings.ts";

export function vsePlatezhiAgentRoutes(deps: VsePlatezhiAgentDeps): Hono<Env> {
  // The code is one that is not fatal: the request may have taken effect, and may be sent again.
  const requests = new Hono<Env>()
    .onError(onFailure(deps, (c) => send(refuse("try-later"), readPath(c.req.path).version)))
    .post(`${VSEPLATEZHI_BASE_PATH}/*`, (c) => exchange(deps, c));
  return new Hono<Env>().route("/", requests).get("/r/:token", (c) => redirectToBank(deps, c));
}
