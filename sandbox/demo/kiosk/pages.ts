import { html } from "hono/html";
import { parseXml, type VsePlatezhiPaymentState, type XmlElement } from "../../../agent-protocol/index.ts";
import { type Markup, page } from "../../web/page.ts";

export interface Exchange {
  path: string;
  request: string;
  answer: string;
}

/** One visit to the kiosk. */
export interface Visit {
  id: string;
  exchanges: Exchange[];
  accounts: string[];
  /** Of the whole visit: nothing was paid. */
  refusal?: string;
  /** Cash pays each phone by itself. By their places in `accounts`: those that were sent, and why any was refused. */
  sent: number[];
  refusals: Record<number, string>;
  payUrl?: string;
  qr?: { payload: string; png: Buffer };
  notifications: string[];
}

const MEANS = { cash: "Cash, from the agent's deposit", card: "Card", sbp: "SBP" } as const;

const STATUSES: Record<number, string> = {
  1: "Waiting for the payer",
  4: "Cancelled",
  5: "Paid",
  6: "Sent to the provider",
  7: "Credited",
  8: "Not credited",
  9: "Stopped",
  13: "Cancelled by the provider",
  14: "Returned",
  15: "To be sent again",
  16: "Being cancelled",
  17: "Annulled",
};

function kioskPage(body: Markup): Markup {
  const header = html`<header><h1>Demo kiosk</h1><p class="muted">An agent that speaks the VsePlatezhi protocol. No real money moves here.</p></header>`;
  return page("Demo kiosk", html`<main class="shop">${header}${body}</main>`);
}

export function formPage(): Markup {
  const choices = Object.entries(MEANS).map(
    ([value, label], index) =>
      html`<label class="tick"><input type="radio" name="means" value="${value}" ${index === 0 && "checked"}> ${label}</label>`,
  );
  return kioskPage(html`<div class="columns">
<section>
  <h2>Top up a phone</h2>
  <form method="post" action="/kiosk">
    <label>Phone<input name="account" value="9131234567" inputmode="numeric" required></label>
    <label>A second phone, for a basket of two<input name="account" inputmode="numeric"></label>
    <label>Roubles for each<input name="amount" type="number" value="300.00" min="0.01" step="0.01" required></label>
    <fieldset><legend>Pay by</legend>${choices}</fieldset>
    <button type="submit">Pay</button>
  </form>
</section>
<section>
  <h2>Test phones</h2>
  <table>
    <tr><td><code class="number">9130000000</code></td><td>Does not exist</td></tr>
    <tr><td><code class="number">9130000001</code></td><td>Accepted and then refused, so its money goes back</td></tr>
    <tr><td><code class="number">9130000002</code></td><td>Credited, but the provider's answer is lost</td></tr>
  </table>
  <p class="muted">The provider keeps <a href="/provider/book">its own book</a>. <a href="/">The demo shop</a> lists the test cards.</p>
</section>
</div>`);
}

function indented({ name, attributes, children, text }: XmlElement, margin = ""): string {
  const head = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${value}"`)].join(" ");
  const shown = text.length > 120 ? `${text.slice(0, 60)}…` : text;
  if (children.length === 0) return shown ? `${margin}<${head}>${shown}</${name}>` : `${margin}<${head}/>`;
  return [`${margin}<${head}>`, ...children.map((child) => indented(child, `${margin}  `)), `${margin}</${name}>`].join(
    "\n",
  );
}

function xml(text: string): Markup {
  const parsed = parseXml(Buffer.from(text));
  return html`<pre>${"root" in parsed ? indented(parsed.root) : text}</pre>`;
}

function nextStep({ payUrl, qr }: Visit): Markup | undefined {
  if (payUrl) return html`<p><a href="${payUrl}">Pay by card</a></p>`;
  return (
    qr &&
    html`<img class="qr" src="data:image/png;base64,${qr.png.toString("base64")}" alt="SBP QR code" width="300" height="300"><p><a href="/bank">Pay it in the bank's app</a></p>`
  );
}

/** A reload would cut short a link that the payer has just followed. */
const reloadIn = (delayMs: number): Markup => html`<script>
const timer = setTimeout(() => location.reload(), ${delayMs});
addEventListener("beforeunload", () => clearTimeout(timer));
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
</script>`;

function resultOf(visit: Visit, index: number, payment: VsePlatezhiPaymentState | undefined): Markup | string {
  if (payment) return `${STATUSES[payment.status]} (${payment.status})`;
  const refusal = visit.refusals[index];
  if (refusal) return html`<span class="bad">Refused: <span lang="ru">${refusal}</span></span>`;
  return "Not sent";
}

function headingOf(visit: Visit, payments: Payments, isSettled: boolean): string {
  if (payments.some((payment) => payment?.status === 1)) return "Waiting for the payer";
  const isRefused = visit.refusal !== undefined || Object.keys(visit.refusals).length > 0;
  if (isRefused && !payments.some(Boolean)) return "Refused";
  if (!isSettled) return "In progress";
  return isRefused ? "Partly refused" : "Finished";
}

/** In the order of the visit's accounts, with nothing for a payment that the gateway did not take. */
export type Payments = readonly (VsePlatezhiPaymentState | undefined)[];

export function visitPage(visit: Visit, payments: Payments, isSettled: boolean): Markup {
  const rows = payments.map(
    (payment, index) =>
      html`<tr><th>${payment && `Payment ${payment.serverTransactionId}, `}${visit.accounts[index]}</th><td>${resultOf(visit, index, payment)}</td></tr>`,
  );
  const notifications = visit.notifications.map(
    (body) => html`<tr><th>Notification</th><td><code>${body}</code></td></tr>`,
  );
  const exchanges = visit.exchanges.map(
    ({ path, request, answer }) =>
      html`<section><h2><code>POST ${path}</code></h2><div class="columns">${xml(request)}${xml(answer)}</div></section>`,
  );
  const isWaiting = payments.some((payment) => payment?.status === 1);
  return kioskPage(html`<section>
  <h2>${headingOf(visit, payments, isSettled)}</h2>
  ${visit.refusal && html`<p class="bad" lang="ru">${visit.refusal}</p>`}
  ${rows.length > 0 && html`<table>${rows}${notifications}</table>`}
  ${isWaiting && nextStep(visit)}
  <p><a href="/kiosk">Make another payment</a></p>
  ${!isSettled && reloadIn(isWaiting ? 3000 : 700)}
</section>${exchanges}`);
}
