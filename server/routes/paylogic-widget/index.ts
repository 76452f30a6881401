import { createPublicKey } from "node:crypto";
import { Hono } from "hono";
import type { Call, Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import { balance } from "./balance.ts";
import type { PaylogicWidgetDeps } from "./deps.ts";
import { exchange, INTERNAL_ERROR, send } from "./exchange.ts";
import { register, registerPayout } from "./register.ts";
import { findPoint, ourKeyFor } from "./signature.ts";

export { pspBusy } from "./exchange.ts";
export { PSP_SETTINGS } from "./settings.ts";
export { pspChannel, pspWebhookFormat } from "./webhook.ts";

async function publicKey(deps: PaylogicWidgetDeps, c: Call): Promise<Response> {
  const point = await findPoint(deps, /^(\d+)\.pem$/.exec(c.req.param("file") ?? "")?.[1]);
  if (!point) return c.text("There is no such point", 404);
  const pem = createPublicKey(await ourKeyFor(deps, point)).export({ type: "spki", format: "pem" });
  return c.body(pem.toString(), 200, { "content-type": "application/x-pem-file" });
}

export function paylogicWidgetRoutes(deps: PaylogicWidgetDeps): Hono<Env> {
  return new Hono<Env>()
    .onError(onFailure(deps, () => send(INTERNAL_ERROR)))
    .post("/psp/payment-widget/register", (c) => exchange(deps, c, register))
    .post("/psp/payment-widget/register/payout", (c) => exchange(deps, c, registerPayout))
    .on(["GET", "POST"], "/psp/external/api/v2/balance", (c) => exchange(deps, c, balance))
    .get("/keys/psp/:file", (c) => publicKey(deps, c));
}
