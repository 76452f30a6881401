import { html } from "hono/html";
import { CHALLENGE_CODE } from "../../test-cards.ts";
import { type Markup, page } from "../../web/page.ts";
import type { Order } from "./book.ts";

const BANK = "Sandbox RBS Bank";
export const CURRENCIES: Record<string, string> = { 643: "RUB", 810: "RUB", 840: "USD", 978: "EUR" };

function frame({ amount, currency, description }: Order, title: string, body: Markup): Markup {
  const sum = new Intl.NumberFormat("en", { style: "currency", currency: CURRENCIES[currency] }).format(amount / 100);
  return page(
    BANK,
    html`<main class="bank">
  <p class="brand">${BANK}</p>
  <h1>${title}</h1>
  <p>${description}<br><b>${sum}</b></p>
  ${body}
</main>`,
  );
}

export function cardPage(order: Order, problem?: string): Markup {
  return frame(
    order,
    "Pay by card",
    html`<form method="post" action="/rbs/payment/merchants/pay?mdOrder=${order.id}">
    <label>Card number <input name="number" autocomplete="cc-number" inputmode="numeric" required></label>
    <label>Expiry, as MM/YY <input name="expiry" autocomplete="cc-exp" inputmode="numeric" required></label>
    <label>CVC <input name="cvc" autocomplete="cc-csc" inputmode="numeric" maxlength="4" required></label>
    ${problem ? html`<p class="bad" role="alert">${problem}</p>` : html`<p class="muted">This is a test bank. Use a test card.</p>`}
    <button type="submit">Pay</button>
  </form>
  <a href="${order.failUrl ?? order.returnUrl}">Back to the shop</a>`,
  );
}

export function challengePage(order: Order): Markup {
  const { id, wrongCodes = 0 } = order.threeDs ?? {};
  return frame(
    order,
    "Confirm your purchase",
    html`<form method="post" action="/rbs/acs/challenge/${id}">
    <label>Code from the text message <input name="code" autocomplete="one-time-code" inputmode="numeric" maxlength="6" required></label>
    ${wrongCodes > 0 ? html`<p class="bad" role="alert">Wrong code.</p>` : html`<p class="muted">This is a test bank. The code is ${CHALLENGE_CODE}.</p>`}
    <button type="submit">Confirm</button>
  </form>`,
  );
}

/** The payer's banking app, for SBP and SberPay. */
export function appPage(order: Order, isPayable: boolean): Markup {
  const form = html`<form method="post" action="/rbs/app/${order.id}"><button type="submit">Pay</button></form>`;
  const outcome = html`<p role="status">${order.approved > 0 ? "Paid." : "This payment is closed."}</p>
  <a href="${order.returnUrl}">Back to the shop</a>`;
  return frame(order, "Pay from your account", isPayable ? form : outcome);
}
