// YooKassa's API v3, for shops that already have code or a plug-in for it. docs/reference/yookassa.md says where it differs.
import { Hono } from "hono";
import type { Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import type { ApiDeps } from "../v1/index.ts";
import { dispatch } from "./dispatch.ts";
import type { Endpoint } from "./endpoint.ts";
import { refusal, refuse, undecided } from "./errors.ts";
import { INVOICE_ENDPOINTS } from "./invoices/endpoints.ts";
import { ME } from "./me.ts";
import { WEBHOOK_ENDPOINTS } from "./notifications/webhooks.ts";
import { PAYMENT_METHOD_ENDPOINTS } from "./payment-methods/endpoints.ts";
import { CREATE_PAYMENT } from "./payments/create.ts";
import { HOLD_ENDPOINTS } from "./payments/holds.ts";
import { PAYMENT_READS } from "./payments/read.ts";
import { PAYOUT_ENDPOINTS } from "./payouts/endpoints.ts";
import { RECEIPT_ENDPOINTS } from "./receipts/endpoints.ts";
import { REFUND_ENDPOINTS } from "./refunds/endpoints.ts";

export { yookassaBusy } from "./dispatch.ts";
export { yookassaChannel } from "./notifications/channel.ts";
export { yookassaWebhookFormat } from "./notifications/format.ts";
export { YOOKASSA_SETTINGS } from "./settings.ts";

const ENDPOINTS: readonly Endpoint[] = [
  ...[CREATE_PAYMENT, ...PAYMENT_READS, ...HOLD_ENDPOINTS, ...PAYMENT_METHOD_ENDPOINTS, ...INVOICE_ENDPOINTS],
  ...[...REFUND_ENDPOINTS, ...RECEIPT_ENDPOINTS, ...PAYOUT_ENDPOINTS, ...WEBHOOK_ENDPOINTS, ME],
];

/** The rest of the specification. YooKassa too answers 403 to a shop that lacks a product. */
const UNSUPPORTED: Record<string, string> = {
  deals: "safe deals",
  personal_data: "personal data for payouts",
  sbp_banks: "payouts by SBP",
};

/** Some clients end a path with a slash, and some add their own to an address that has one. */
const spellingsOf = (path: string): string[] => [`/v3${path}`, `/v3${path}/`, `/v3/${path}`, `/v3/${path}/`];

const patternOf = ({ path }: Endpoint): RegExp => new RegExp(`^/v3/?${path.replace(":id", "[^/]+")}/?$`);

function refuseOther(method: string, path: string): Response {
  const [, product] = Object.entries(UNSUPPORTED).find(([name]) => name === path.split(/\/+/)[2]) ?? [];
  if (product) return refuse(refusal("forbidden", `This gateway does not support ${product}`));
  return ENDPOINTS.some((each) => patternOf(each).test(path))
    ? refuse(refusal("invalid_request", `This path takes no ${method}`), 405)
    : refuse(refusal("not_found", "The API has no such path"));
}

export function yookassaRoutes(deps: ApiDeps): Hono<Env> {
  const app = new Hono<Env>().onError(onFailure(deps, () => refuse(undecided("Something failed on our side"))));
  for (const each of ENDPOINTS) app.on(each.method, spellingsOf(each.path), (c) => dispatch(deps, c, each));
  return app.all("/v3/*", (c) => refuseOther(c.req.method, c.req.path));
}
