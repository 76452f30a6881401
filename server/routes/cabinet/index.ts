import { Hono } from "hono";
import { html } from "hono/html";
import { languageOf } from "../checkout/html.ts";
import type { Call, Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import { fail, refuse } from "../v1/index.ts";
import { APPLICATION_ROUTES } from "./applications.ts";
import { BANK_ROUTES } from "./bank-statements.ts";
import { BILL_ROUTES } from "./bill-payments.ts";
import { BOOKING_ROUTES } from "./bookings.ts";
import { BOOK_ROUTES } from "./books.ts";
import { CASE_ROUTES } from "./cases.ts";
import { CASH_REGISTER_ROUTES } from "./cash-register.ts";
import { CHOICE_ROUTES } from "./choices.ts";
import { CORRECTION_ROUTES } from "./corrections.ts";
import { CREDENTIAL_ROUTES } from "./credentials.ts";
import { DAY_ROUTES } from "./day.ts";
import type { CabinetDeps } from "./deps.ts";
import { DEVELOPER_ROUTES } from "./developers.ts";
import { askForLink, setPassword } from "./forgotten.ts";
import { GATEWAY_OVERVIEW_ROUTES } from "./gateway-overview.ts";
import { handle } from "./guard.ts";
import { MERCHANT_ROUTES } from "./merchant.ts";
import { MONEY_ROUTES } from "./money.ts";
import { NATIVE_ROUTES } from "./native.ts";
import { OPERATION_ROUTES } from "./operations.ts";
import { OWN_ACCOUNT_ROUTES } from "./own-accounts.ts";
import { PAYMENT_ROUTES } from "./payments.ts";
import { PAYOUT_ROUTES } from "./payouts.ts";
import { PROVIDER_ROUTES } from "./provider-deposits.ts";
import { REVIEW_ROUTES } from "./reviews.ts";
import { RISK_RULE_ROUTES } from "./risk-rules.ts";
import { ROUTING_ROUTES } from "./routing.ts";
import { logIn, SELF_ROUTES } from "./self.ts";
import { SELLER_APPROVAL_ROUTES } from "./seller-approval.ts";
import { SELLER_VIEW_ROUTES } from "./seller-views.ts";
import { SELLER_ROUTES } from "./sellers.ts";
import { SETTINGS_ROUTES } from "./settings.ts";
import { TARIFF_ROUTES } from "./tariffs.ts";
import { TERMINAL_ROUTES } from "./terminals.ts";
import { TEST_KEY_ROUTES } from "./test-mode.ts";
import { UNDECIDED_ROUTES } from "./undecided.ts";
import { USER_ROUTES } from "./users.ts";

const ROUTES = [
  ...[SELF_ROUTES, USER_ROUTES, PAYMENT_ROUTES, NATIVE_ROUTES, MONEY_ROUTES, BILL_ROUTES],
  ...[TERMINAL_ROUTES, CREDENTIAL_ROUTES, SETTINGS_ROUTES, OPERATION_ROUTES, BOOK_ROUTES, APPLICATION_ROUTES],
  ...[CHOICE_ROUTES, ROUTING_ROUTES, TARIFF_ROUTES, GATEWAY_OVERVIEW_ROUTES, DAY_ROUTES],
  ...[UNDECIDED_ROUTES, OWN_ACCOUNT_ROUTES, BOOKING_ROUTES, CASH_REGISTER_ROUTES, PROVIDER_ROUTES],
  ...[PAYOUT_ROUTES, BANK_ROUTES, CORRECTION_ROUTES, CASE_ROUTES, TEST_KEY_ROUTES, DEVELOPER_ROUTES, MERCHANT_ROUTES],
  ...[RISK_RULE_ROUTES, REVIEW_ROUTES, SELLER_ROUTES, SELLER_VIEW_ROUTES, SELLER_APPROVAL_ROUTES],
].flat();

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The same for every address and every visitor. The page asks who is signed in. */
function page({ assets }: CabinetDeps, c: Call): Response | Promise<Response> {
  const { script, styles } = assets.entry("cabinet/main.ts");
  c.header("content-security-policy", POLICY);
  c.header("cross-origin-opener-policy", "same-origin");
  return c.html(html`<!doctype html>
<html lang="${languageOf(c)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Sluice</title>
<link rel="icon" href="data:,">
${styles.map(({ path, integrity }) => html`<link rel="stylesheet" href="${path}" integrity="${integrity}">`)}
<script type="module" src="${script.path}" integrity="${script.integrity}"></script>
</head>
<body><noscript>Включите JavaScript. Please turn on JavaScript.</noscript></body>
</html>`);
}

export function cabinetRoutes(deps: CabinetDeps): Hono<Env> {
  const app = new Hono<Env>().onError(onFailure(deps, () => refuse(deps, fail("internal_error"))));
  app.post("/cabinet/api/login", (c) => logIn(deps, c));
  app.post("/cabinet/api/forgotten", (c) => askForLink(deps, c));
  app.post("/cabinet/api/password", (c) => setPassword(deps, c));
  for (const route of ROUTES) {
    const [method = "", path] = route.at.split(" ");
    app.on(method, `/cabinet/api${path}`, (c) => handle(deps, c, route));
  }
  return app.all("/cabinet/api/*", () => refuse(deps, fail("not_found"))).get("/cabinet/*", (c) => page(deps, c));
}
