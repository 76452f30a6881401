// The payer's page: their subscriptions and payments, behind a link that expires. It is plain HTML forms, with no script.
import { Hono } from "hono";
import type { CheckoutDeps } from "../checkout/deps.ts";
import { checkoutBusy, deadLinkPage, refusalPage } from "../checkout/index.ts";
import type { Call, Env } from "../http/deps.ts";
import { overRate } from "../http/gate.ts";
import { onFailure } from "../http/shell.ts";
import { changeCard, returnFromCheckout } from "./card.ts";
import { home } from "./home.ts";
import { receipt } from "./payments.ts";
import { cancel } from "./subscription.ts";
import { openVisit, type Visit } from "./visit.ts";

const PAGE = "/portal/:token/:terms";

export function portalRoutes(deps: CheckoutDeps): Hono<Env> {
  const serve = (page: (visit: Visit) => Promise<Response>) => async (c: Call) => {
    const visit = await openVisit(deps, c);
    if (!("link" in visit)) return visit;
    const busy = await overRate(deps, c, visit.link.id);
    return busy ? checkoutBusy(deps, c, busy) : page(visit);
  };
  return (
    new Hono<Env>()
      .onError(onFailure(deps, (c) => refusalPage(deps, c, 500, "internal error")))
      .get(PAGE, serve(home))
      .get(`${PAGE}/payments/:id`, serve(receipt))
      .on(["GET", "POST"], `${PAGE}/subscriptions/:id/cancel`, serve(cancel))
      .post(`${PAGE}/subscriptions/:id/card`, serve(changeCard))
      // The page that tells of an expired link answers that POST too, and has a link to itself in the other language.
      .get(`${PAGE}/subscriptions/:id/card`, serve(home))
      .get("/card-change/:token", (c) => returnFromCheckout(deps, c))
      // An address that was cut short or added to on its way to the payer.
      .get("/portal/*", (c) => deadLinkPage(deps, c, "unknown-portal"))
  );
}
