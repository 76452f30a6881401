import { html } from "hono/html";
import { CHALLENGE_CODE, TEST_CARDS } from "../../test-cards.ts";
import { type Markup, page } from "../../web/page.ts";
import type { Fields, OrderStatus } from "./gateway-client.ts";
import { PERIODS } from "./periods.ts";

const MAX_RELOADS = 15;

const HEADLINES: Record<string, string> = {
  "0": "Not paid yet",
  "1": "The payment is in progress",
  "2": "Paid. Thank you!",
  "4": "The order was not paid",
};

export const roubles = (minor: number): string => (minor / 100).toFixed(2);

export function shopPage(body: Markup): Markup {
  const header = html`<header><h1>Demo shop</h1><p class="muted">A merchant in the Sluice sandbox. No real money moves here.</p></header>`;
  return page("Demo shop", html`<main class="shop">${header}${body}</main>`);
}

export function testCards(): Markup {
  const rows = TEST_CARDS.map(
    ({ number, description }) =>
      html`<tr><td><code class="number">${number.replace(/\d{4}(?=\d)/g, "$& ")}</code></td><td>${description}</td></tr>`,
  );
  return html`<section>
  <h2>Test cards</h2>
  <p class="muted">Any future expiry and any three-digit CVC. The challenge code is <code>${CHALLENGE_CODE}</code>.</p>
  <table>${rows}</table>
</section>`;
}

export function frontPage(notifications: readonly Fields[]): Markup {
  const rows = notifications.map(
    ({ orderId, amount, cardNumber }) =>
      html`<tr><td><a href="/shop/orders/${orderId}">${orderId}</a></td><td>${amount}</td><td><code>${cardNumber}</code></td></tr>`,
  );
  const periods = PERIODS.map(
    (period) =>
      html`<label class="tick"><input type="radio" name="period" value="${period}" ${period === "month" && "checked"}> ${period}</label>`,
  );
  return shopPage(html`<div class="columns">
<div class="stack">
  <section>
    <h2>Buy something</h2>
    <form method="post" action="/shop/orders">
      <label>Item<input name="description" value="Coffee beans, 1 kg" maxlength="255"></label>
      <label>Price in roubles<input name="amount" type="number" value="1490.00" min="0.01" max="9999999999" step="0.01" required></label>
      <label class="tick"><input type="checkbox" name="userid" value="demo-user"> I am signed in, so offer to remember my card</label>
      <div>
        <label class="tick"><input type="checkbox" name="subscribe" value="true"> Subscribe, and pay this price every</label>
        <div role="radiogroup" aria-label="Period" style="display: flex; flex-wrap: wrap; gap: 4px 14px; margin: 6px 0 0 20px">${periods}</div>
      </div>
      <label class="tick"><input type="checkbox" name="recurrent" value="true"> Let the shop charge my card again, with no calendar</label>
      <label class="tick"><input type="checkbox" name="instalments" value="optional"> Offer me instalments, on prices from 1,000 roubles</label>
      <button type="submit">Buy</button>
    </form>
    <p class="muted">The shop signs a form and your browser posts it to the gateway. Or <a href="/shop/widget">pay in the widget</a>, or <a href="/shop/banks">through T-Bank or an RBS bank</a>. <a href="/shop/basket">A basket from two sellers</a>, <a href="/shop/subscriptions">subscriptions</a> and instalments use the native API.</p>
  </section>
  <section>
    <h2>Verified notifications</h2>
    ${rows.length > 0 ? html`<table>${rows}</table>` : html`<p class="muted">None yet. Each paid order brings one.</p>`}
    <p class="muted">The issuer keeps <a href="/issuer/book">its own book</a> of what cards were charged. <a href="/bank">The bank's app</a> pays SBP codes, receipts come to <a href="/mail">the inbox</a>, and <a href="/kiosk">the kiosk</a> pays bills.</p>
  </section>
</div>
${testCards()}
</div>`);
}

function notificationSection(notification: Fields | undefined, isExpected: boolean): Markup {
  if (notification) {
    const rows = Object.entries(notification).map(
      ([name, value]) => html`<tr><th>${name}</th><td><code>${value}</code></td></tr>`,
    );
    return html`<p class="good">Notification verified: the signature is right, and a status request confirms it.</p><table>${rows}</table>`;
  }
  if (!isExpected) return html`<p class="muted">None. The gateway notifies only of paid orders.</p>`;
  // It may never come, as when the terminal's address for notifications has been changed.
  return html`<p class="muted" id="waiting" role="status">Waiting for it…</p>
<script>
const reloads = history.state?.reloads ?? 0;
const isWaiting = reloads < ${MAX_RELOADS};
history.replaceState(isWaiting ? { reloads: reloads + 1 } : null, "");
if (isWaiting) setTimeout(() => location.reload(), 1000);
else document.getElementById("waiting").textContent = "The shop has no notification of this order. Reload the page to look again.";
</script>`;
}

export function orderPage(
  orderId: string,
  result: string | undefined,
  status: OrderStatus | undefined,
  notification: Fields | undefined,
): Markup {
  const code = status?.orderStatusCode ?? "";
  return shopPage(html`<div class="columns">
<section>
  <h2>${HEADLINES[code] ?? "The gateway does not know this order"}</h2>
  <table>
    <tr><th>Order</th><td>${orderId}</td></tr>
    ${result !== undefined && html`<tr><th>The payer came back with</th><td><code>result=${result}</code></td></tr>`}
    ${status && html`<tr><th>The status request says</th><td>${code}, <span lang="ru">${status.orderStatusText}</span></td></tr>`}
  </table>
  ${status?.createdRecurrentTemplateId && html`<form method="post" action="/shop/orders/${orderId}/again"><button>Charge the card again</button></form>`}
  <p><a href="/">Buy something else</a></p>
</section>
<section><h2>Notification</h2>${notificationSection(notification, code === "1" || code === "2")}</section>
</div>`);
}
