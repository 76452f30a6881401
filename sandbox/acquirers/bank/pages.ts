import currencyCodes from "currency-codes";
import { html } from "hono/html";
import { type Markup, page } from "../../web/page.ts";
import type { Payment } from "./book.ts";
import { pagePath } from "./links.ts";
import type { Status } from "./payments.ts";
import { SOURCE_NAMES } from "./sources.ts";

const HEADLINES: Record<Status, [text: string, style: string]> = {
  waiting: ["Confirm the payment", ""],
  paid: ["Paid", "good"],
  rejected: ["Payment refused", "bad"],
  expired: ["This payment has expired", "bad"],
};

function money(amountMinor: number, currency: string): string {
  const digits = currencyCodes.code(currency)?.digits ?? 2;
  return `${(amountMinor / 10 ** digits).toLocaleString("en", { minimumFractionDigits: digits })} ${currency}`;
}

function appPage(body: Markup): Markup {
  const header = html`<header><a href="/bank">Sandbox Bank</a><p class="muted">No real money moves here.</p></header>`;
  return page("Sandbox Bank", html`<main class="app">${header}${body}</main>`);
}

export function homePage(waiting: Payment[], link: string, problem?: string): Markup {
  const rows = waiting.map(
    ({ code, merchant, source, purpose, amount, currency }) => html`<a class="row" href="${pagePath(code)}">
    <b>${merchant.name}</b><b>${money(amount, currency)}</b>
    <span class="muted">${purpose}</span><span class="muted">${SOURCE_NAMES[source]}</span>
  </a>`,
  );
  return appPage(html`<section>
  <h1>Pay by link</h1>
  <form action="/bank">
    <label>Payment link<input name="link" value="${link}" placeholder="https://qr.nspk.ru/…" autocomplete="off" required></label>
    ${problem && html`<p class="bad" role="alert">${problem}</p>`}
    <button type="submit">Open</button>
  </form>
</section>
<section>
  <h2>Waiting payments</h2>
  ${rows.length > 0 ? rows : html`<p class="muted">Nothing is waiting to be paid.</p>`}
</section>`);
}

export function paymentPage(payment: Payment, status: Status): Markup {
  const { code, source, merchant, purpose, payer = {}, transactionId, returnUrl } = payment;
  const [headline, style] = HEADLINES[status];
  const details = Object.entries({
    Source: SOURCE_NAMES[source],
    Merchant: merchant.name,
    Purpose: purpose,
    Payer: [payer.name, payer.email, payer.phone, payer.country].filter(Boolean).join(", "),
    Transaction: transactionId,
  }).map(([name, value]) => value && html`<tr><th scope="row">${name}</th><td>${value}</td></tr>`);
  const buttons = html`<form method="post" action="${pagePath(code)}/pay">
    <button type="submit">Pay</button>
    <button class="quiet" formaction="${pagePath(code)}/refuse">Refuse</button>
  </form>`;
  const wayBack = returnUrl && html`<a class="button" href="${returnUrl}">Return to the shop</a>`;
  return appPage(html`<section>
  <h1 class="${style}">${headline}</h1>
  <p class="sum">${money(status === "paid" ? payment.received : payment.amount, payment.currency)}</p>
  <table>${details}</table>
  ${status === "waiting" ? buttons : wayBack}
</section>`);
}
