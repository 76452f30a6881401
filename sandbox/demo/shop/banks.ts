// The demo shop's page for paying through a bank's HTTP API.
import { type Context, Hono } from "hono";
import { html } from "hono/html";
import type { Markup } from "../../web/page.ts";
import { DEMO_ACCOUNTS } from "../bank-accounts.ts";
import { type Api, call, minorOf, notice, paymentWith } from "./api-client.ts";
import { roubles, shopPage, testCards } from "./pages.ts";

interface Payment {
  id: string;
  status: string;
  checkoutUrl: string;
  mandateId: string | null;
  amountCapturable: number;
  amountCaptured: number;
  amountRefunded: number;
}

const KINDS: Record<string, { label: string; fields: object }> = {
  sale: { label: "Pay now", fields: {} },
  hold: { label: "Hold the money, for the shop to capture", fields: { capture: "manual" } },
  mandate: { label: "Pay, and let the shop charge me again", fields: { mandate: "recurring" } },
  instalments: { label: "Pay by instalments", fields: { instalments: "required" } },
};

const choice = (name: string, value: string, label: string, index: number): Markup =>
  html`<label class="tick"><input type="radio" name="${name}" value="${value}" ${index === 0 && "checked"}> ${label}</label>`;

function choicePage(): Markup {
  return shopPage(html`<div class="columns">
<section>
  <h2>Pay through a bank's API</h2>
  <form method="post">
    <h3>The shop's bank</h3>
    ${DEMO_ACCOUNTS.map(({ name, label }, index) => choice("account", name, label, index))}
    <h3>The payment</h3>
    ${Object.entries(KINDS).map(([kind, { label }], index) => choice("kind", kind, label, index))}
    <label>Price in roubles<input name="amount" type="number" value="1490.00" min="0.01" max="999999" step="0.01" required></label>
    <button type="submit">Buy</button>
  </form>
  <p class="muted">The sandbox plays the banks. Each keeps its own book: <a href="/tbank/book">T-Bank's</a>, <a href="/rbs/book">the RBS bank's</a>, <a href="/yookassa/book">YooKassa's</a> and <a href="/stripe/book">Stripe's</a>.</p>
</section>
${testCards()}
</div>`);
}

function paymentPage({ status, mandateId, amountCapturable, amountCaptured, amountRefunded }: Payment): Markup {
  return shopPage(html`<section>
  <h2>The payment's status is “${status}”</h2>
  <table>
    <tr><th>Held</th><td>${roubles(amountCapturable)}</td></tr>
    <tr><th>Charged</th><td>${roubles(amountCaptured)}</td></tr>
    <tr><th>Refunded</th><td>${roubles(amountRefunded)}</td></tr>
  </table>
  <form method="post">
    ${amountCapturable > 0 && html`<button name="action" value="capture">Capture</button>`}
    ${amountCaptured > amountRefunded && html`<button name="action" value="refunds">Refund</button>`}
    ${mandateId && html`<button name="action" value="again">Charge 100 roubles more</button>`}
  </form>
  <p><a href="/shop/banks">Buy something else</a></p>
</section>`);
}

export function bankRoutes(webUrl: string, apiOf: (account: string) => Api, newReference: () => string): Hono {
  const pathOf = (account: string, reference: string): string =>
    `/shop/banks/${encodeURIComponent(account)}/${reference}`;
  const paymentIn = (c: Context) => paymentWith<Payment>(apiOf(c.req.param("account") ?? ""), c.req.param("reference"));

  return new Hono()
    .get("/", (c) => c.html(choicePage()))
    .post("/", async (c) => {
      const [form, reference] = [new URLSearchParams(await c.req.text()), newReference()];
      const account = form.get("account") ?? "";
      const created = await call<Payment>(apiOf(account), "/payments", {
        ...{ reference, amount: minorOf(form.get("amount")), description: "Coffee beans, 1 kg" },
        ...{ returnUrl: webUrl + pathOf(account, reference), ...KINDS[form.get("kind") ?? ""]?.fields },
      });
      return "body" in created ? c.redirect(created.body.checkoutUrl, 303) : c.html(notice(created.problem), 422);
    })
    .get("/:account/:reference", async (c) => {
      const payment = await paymentIn(c);
      return c.html("body" in payment ? paymentPage(payment.body) : notice(payment.problem));
    })
    .post("/:account/:reference", async (c) => {
      const [payment, account] = [await paymentIn(c), c.req.param("account")];
      if ("problem" in payment) return c.html(notice(payment.problem), 404);
      const [action, reference] = [new URLSearchParams(await c.req.text()).get("action"), newReference()];
      const done = await (action === "again"
        ? call(apiOf(account), `/mandates/${payment.body.mandateId}/charges`, { amount: 100_00, reference })
        : call(apiOf(account), `/payments/${payment.body.id}/${action === "capture" ? action : "refunds"}`, {}));
      if ("problem" in done) return c.html(notice(done.problem), 422);
      return c.redirect(action === "again" ? pathOf(account, reference) : c.req.path, 303);
    });
}
