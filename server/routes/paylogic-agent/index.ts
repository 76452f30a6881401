import { Hono } from "hono";
import { PAYLOGIC_PATHS } from "../../../agent-protocol/paylogic/index.ts";
import type { ProtocolSettings } from "../../core/merchants/index.ts";
import type { Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { DATABASE_ERROR, exchange, send } from "./exchange.ts";
import { showGostCertificate, showRsaKey } from "./keys.ts";
import { PAYLOGIC_SERVICE_SETTINGS } from "./service-settings.ts";
import { POINTS_SETTINGS } from "./settings.ts";

export { paylogicChannels, paylogicWebhookFormat } from "./callback.ts";
export { paylogicAgentBusy } from "./exchange.ts";

export const PAYLOGIC_SETTINGS: ProtocolSettings[] = [POINTS_SETTINGS, PAYLOGIC_SERVICE_SETTINGS];

export function paylogicAgentRoutes(deps: PaylogicAgentDeps): Hono<Env> {
  const paths = Object.values(PAYLOGIC_PATHS).flatMap((path) => [path, `${path}/`]);
  const packets = new Hono<Env>()
    .onError(onFailure(deps, () => send(DATABASE_ERROR)))
    .on("POST", paths, (c) => exchange(deps, c));
  return new Hono<Env>()
    .route("/", packets)
    .get("/keys/paylogic/:file", (c) => showRsaKey(deps, c))
    .get("/keys/:file", (c) => showGostCertificate(deps, c));
}
