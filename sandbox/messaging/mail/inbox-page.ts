import { html } from "hono/html";
import { type Markup, page } from "../../web/page.ts";
import type { Mail } from "./mailbox.ts";

export function inboxPage(messages: readonly Mail[]): Markup {
  const letters = messages.map(
    ({ from, to, subject, text, date, attachments }) => html`<section>
  <h2>${subject || "(no subject)"}</h2>
  <p class="muted">From ${from} to ${to.join(", ")}<br>${date}</p>
  <p class="letter">${text.trimEnd()}</p>
  ${attachments.map(({ name, content }) => html`<p><a download="${name}" href="data:application/octet-stream;base64,${content}">${name}</a></p>`)}
</section>`,
  );
  const body = html`<main class="shop inbox">
<header><h1>Inbox</h1><p class="muted">Mail that the gateway has sent. None of it leaves the sandbox.</p></header>
${letters.length > 0 ? letters : html`<section><p class="muted">No mail yet.</p></section>`}
</main>`;
  return page("Sandbox inbox", body);
}
