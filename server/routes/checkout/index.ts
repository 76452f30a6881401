import { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { CARD } from "../../core/payments/index.ts";
import type { Call, Env, HttpDeps } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { onFailure } from "../http/shell.ts";
import { banks } from "./banks.ts";
import { bootOf } from "./boot.ts";
import { cancel } from "./cancel.ts";
import { continuePayment } from "./continue.ts";
import { deadLinkPage, unlistedSitePage, unsupportedFieldsPage } from "./dead-link.ts";
import type { CheckoutDeps } from "./deps.ts";
import { forget } from "./forget.ts";
import { closingPage, refusalPage } from "./html.ts";
import { invoice, refreshLatestInvoice } from "./invoice.ts";
import { paymentPage } from "./page.ts";
import { pay } from "./pay.ts";
import { visitLink } from "./payment-link.ts";
import { payout } from "./payout.ts";
import { quote } from "./quote.ts";
import { visitSubscription } from "./subscription.ts";
import { checkoutUrl, findVisit } from "./visit.ts";

export { deadLinkPage } from "./dead-link.ts";
export { CLOSE_HASH, ENTRY as CHECKOUT_ENTRY, refusalPage, SUBMIT_HASH } from "./html.ts";
export { paymentLinkUrl } from "./payment-link.ts";
export { subscriptionUrl } from "./subscription.ts";
export { checkoutUrl } from "./visit.ts";

const CALLS = { card: pay, continue: continuePayment, cancel, quote, forget, invoice, banks, payout };
const NO_SUCH_LINK = "this payment link is not valid";

/** The page takes a refused call as a lost connection, and keeps asking. */
const notNow = (deps: HttpDeps, c: Call, status: ContentfulStatusCode, cause: string): Response | Promise<Response> =>
  c.req.method === "POST" && c.req.path.startsWith("/pay/")
    ? c.json({ error: cause }, status)
    : refusalPage(deps, c, status, cause);

export const checkoutBusy: BusyAnswer = (deps, c, { status, cause }) => notNow(deps, c, status, cause);

export function checkoutRoutes(deps: CheckoutDeps): Hono<Env> {
  const app = new Hono<Env>();
  app.onError(onFailure(deps, (c) => notNow(deps, c, 500, "internal error")));
  app.get("/pay/:token", async (c) => {
    const visit = await findVisit(deps, c);
    if (!visit) return deadLinkPage(deps, c, "unknown");
    const unlisted = unlistedSitePage(deps, c, visit.terminal);
    if (unlisted) return unlisted;
    const boot = await bootOf(deps, c, visit);
    return unsupportedFieldsPage(deps, c, boot) ?? paymentPage(deps, c, boot, visit.terminal.widgetOrigins);
  });
  app.get("/pay/:token/done", async (c) => {
    const visit = await findVisit(deps, c);
    if (!visit) return deadLinkPage(deps, c, "unknown");
    if (!(await overRate(deps, c, visit.order.id))) await refreshLatestInvoice(deps, visit, CARD);
    return closingPage(deps, c, checkoutUrl(deps, visit.order) + new URL(c.req.url).search);
  });
  for (const [name, call] of Object.entries(CALLS)) {
    app.post(`/pay/:token/${name}`, async (c) => {
      const visit = await findVisit(deps, c);
      if (!visit) return c.json({ error: NO_SUCH_LINK }, 404);
      const busy = await overRate(deps, c, visit.order.id);
      return busy ? checkoutBusy(deps, c, busy) : call(deps, c, visit);
    });
  }
  app.on(["GET", "POST"], "/subscription/:token", (c) => visitSubscription(deps, c));
  app.on(["GET", "POST"], "/link/:token", (c) => visitLink(deps, c));
  // An address that was cut short or added to on its way to the payer.
  app.get("/subscription/*", (c) => deadLinkPage(deps, c, "unknown-subscription"));
  return app.on("GET", ["/pay/*", "/link/*"], (c) => deadLinkPage(deps, c, "unknown"));
}
