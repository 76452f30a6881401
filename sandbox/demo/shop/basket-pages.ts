import { html } from "hono/html";
import type { Markup } from "../../web/page.ts";
import { BASKET_TOTAL, COMMISSION_PERCENT, DELIVERY, DEMO_SELLERS, GOODS } from "../marketplace.ts";
import { roubles, shopPage, testCards } from "./pages.ts";

export interface Payment extends Record<"amountCaptured" | "amountRefunded" | "amountDisputed" | "fee", number> {
  id: string;
  status: string;
  checkoutUrl: string;
}

export interface Share extends Record<"amount" | "commission" | "amountRefundable" | "net" | "held", number> {
  sellerId: string;
  name: string;
}

export function basketPage(): Markup {
  const rows = [...GOODS, DELIVERY].map(
    ({ name, price }, index) =>
      html`<tr><td lang="ru">${name}</td><td>${DEMO_SELLERS[index]?.name ?? "The shop"}</td><td class="sum">${roubles(price)}</td></tr>`,
  );
  return shopPage(html`<div class="columns">
<section>
  <h2>A basket from two sellers</h2>
  <table>
    <tr><th>Item</th><th>Sold by</th><th>Roubles</th></tr>
    ${rows}
    <tr><th colspan="2">Total</th><td class="sum"><b>${roubles(BASKET_TOTAL)}</b></td></tr>
  </table>
  <form method="post">
    <label>Email for the receipt<input name="email" type="email" value="buyer@example.com" required></label>
    <label class="tick"><input type="checkbox" name="hold" value="true"> Keep each seller's money until it has delivered</label>
    <button type="submit">Buy</button>
  </form>
  <p class="muted">You pay once. The shop keeps ${COMMISSION_PERCENT}% of each seller's part, and pays the gateway's fee.</p>
</section>
${testCards()}
</div>`);
}

function sellerSection({ sellerId, name, amount, commission, amountRefundable, net, held }: Share): Markup {
  return html`<section aria-label="${name}">
  <h2>${name} has ${roubles(net)}</h2>
  <table>
    <tr><th>Its goods</th><td class="sum">${roubles(amount)}</td></tr>
    <tr><th>The shop's commission</th><td class="sum">${roubles(commission)}</td></tr>
    ${amountRefundable < amount && html`<tr><th>Gone back to you</th><td class="sum">${roubles(amount - amountRefundable)}</td></tr>`}
    ${held > 0 && html`<tr><th>Held until delivery</th><td class="sum">${roubles(held)}</td></tr>`}
  </table>
  <form method="post">
    <input type="hidden" name="seller" value="${sellerId}">
    ${held > 0 && html`<button>It has been delivered</button>`}
    ${amountRefundable > 0 && html`<button name="refund" value="${amountRefundable}">Return its goods</button>`}
  </form>
</section>`;
}

export function sharesPage(payment: Payment, shares: readonly Share[]): Markup {
  const { status, amountCaptured, amountRefunded, amountDisputed, fee } = payment;
  const keptMinor = amountCaptured - amountRefunded - amountDisputed;
  const ownMinor = shares.reduce((left, { net }) => left - net, keptMinor - fee);
  return shopPage(html`<div class="columns">
<section>
  <h2>${status === "succeeded" ? "Paid. Here is who got what" : `The payment's status is “${status}”`}</h2>
  ${
    amountCaptured > 0 &&
    html`<table>
    <tr><th>You paid, less what went back</th><td class="sum"><b>${roubles(keptMinor)}</b></td></tr>
    ${shares.map(({ name, net }) => html`<tr><th>${name}</th><td class="sum">${roubles(net)}</td></tr>`)}
    <tr><th>The shop: delivery and commissions, less the fee</th><td class="sum">${roubles(ownMinor)}</td></tr>
    <tr><th>The gateway's fee</th><td class="sum">${roubles(fee)}</td></tr>
  </table>`
  }
  <p><a href="/shop/basket">Buy it again</a>, or see Sellers in the merchant's cabinet.</p>
</section>
<div class="stack">${shares.map(sellerSection)}</div>
</div>`);
}
