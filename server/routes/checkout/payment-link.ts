import { findLink, isLinkOpen, orderForVisitor, type PaymentLink } from "../../core/payments/index.ts";
import { issueToken, readToken } from "../../platform/crypto/tokens.ts";
import type { Call, Site } from "../http/deps.ts";
import type { CheckoutDeps } from "./deps.ts";
import { onwardPage, refusalPage } from "./html.ts";
import { checkoutUrl } from "./visit.ts";

export function paymentLinkUrl({ keys, publicUrl }: Site, link: PaymentLink): string {
  return `${publicUrl}/link/${issueToken(keys, "payment-link", link)}`;
}

/** A GET only shows a page that posts back here. Messengers fetch every link that they see, and must open no order. */
export async function visitLink(deps: CheckoutDeps, c: Call): Promise<Response> {
  const key = readToken(deps.keys, "payment-link", c.req.param("token") ?? "");
  const link = key && (await findLink(deps, key));
  if (!link) return refusalPage(deps, c, 404, "this payment link is not valid");
  if (c.req.method !== "POST" && isLinkOpen(link, deps.clock.now())) return onwardPage(deps, c, link.description);
  const order = await orderForVisitor(deps, link);
  return order
    ? c.redirect(checkoutUrl(deps, order) + new URL(c.req.url).search, 303)
    : refusalPage(deps, c, 410, "this payment link has been deactivated or has expired");
}
