import { Hono } from "hono";
import type { Call, Env, HttpDeps } from "../http/deps.ts";
import type { BusyAnswer } from "../http/gate.ts";
import { onFailure } from "../http/shell.ts";
import type { VsePlatezhiMerchantDeps } from "./deps.ts";
import { reportToGis } from "./gis.ts";
import { main, refuseWithPage } from "./main.ts";
import { recurrent } from "./recurrent.ts";
import { type Refusal, refuse } from "./request.ts";
import { status } from "./status.ts";
import { openUnsigned } from "./unsigned.ts";

export { writeCard } from "./fields.ts";
export { vsePlatezhiMailChannel, vsePlatezhiMailFormat } from "./mail.ts";
export { vsePlatezhiChannel, vsePlatezhiWebhookFormat } from "./notification.ts";
export { VSEPLATEZHI_SETTINGS } from "./settings.ts";

const INTERNAL_ERROR: Refusal = { status: 500, cause: "internal error; the same request may be sent again" };

function turnAway(deps: HttpDeps, c: Call, refusal: Refusal): Response | Promise<Response> {
  return ["/main", "/widget/open"].includes(c.req.path) ? refuseWithPage(deps, c, refusal) : refuse(c, refusal);
}

/** Always 503, which this protocol's clients repeat. They take any 4xx as final. */
export const vsePlatezhiBusy: BusyAnswer = (deps, c, { cause }) => turnAway(deps, c, { status: 503, cause });

export function vsePlatezhiMerchantRoutes(deps: VsePlatezhiMerchantDeps): Hono<Env> {
  return new Hono<Env>()
    .onError(onFailure(deps, (c) => turnAway(deps, c, INTERNAL_ERROR)))
    .post("/main", (c) => main(deps, c))
    .get("/widget/open", (c) => openUnsigned(deps, c))
    .post("/recurrent", (c) => recurrent(deps, c))
    .on("POST", ["/api/gis", "/api/gis/"], (c) => reportToGis(deps, c))
    .post("/api/order/status", (c) => status(deps, c, { extended: false }))
    .post("/api/order/status-ext", (c) => status(deps, c, { extended: true }));
}
