import { html } from "hono/html";
import type { Markup } from "../../web/page.ts";
import { shopPage, testCards } from "./pages.ts";

interface Terminal {
  merchant: string;
  terminal: string;
}

export function widgetPage(gatewayUrl: string, { merchant, terminal }: Terminal): Markup {
  return shopPage(html`<div class="columns">
<div class="stack">
  <section>
    <h2>Coffee beans, 1 kg</h2>
    <p>1490.00 roubles. Pay without leaving this page, or <a href="/">go to the gateway's own</a>.</p>
    <form id="modes">
      <button value="modal">Pay in a modal</button>
      <button value="inline">Pay inline</button>
      <button value="window">Pay in a window</button>
    </form>
    <p><a href="#" id="go-pay" data-merchant="${merchant}" data-terminal="${terminal}">Try goPay, with every source</a></p>
    <div id="checkout"></div>
  </section>
  <section><h2>Events</h2><ol id="events" aria-live="polite"></ol></section>
</div>
${testCards()}
</div>
<script src="${gatewayUrl}/widget.js"></script>
<script src="${gatewayUrl}/resources/js/widget-script.js"></script>
<script>
const note = (name) => (detail) => {
  const line = document.getElementById("events").appendChild(document.createElement("li"));
  line.textContent = [name, detail?.reason ?? detail?.transaction].join(" ");
};
let widget;
document.getElementById("modes").onsubmit = async (event) => {
  event.preventDefault();
  const { url } = await (await fetch("/shop/widget/orders", { method: "POST" })).json();
  widget?.close();
  widget = Sluice.open({
    url,
    mode: event.submitter.value,
    container: "#checkout",
    onReady: note("ready"),
    onSuccess: note("success"),
    onFailure: note("failure"),
    onClose: note("close"),
  });
};
document.getElementById("go-pay").onclick = (event) => {
  event.preventDefault();
  goPay({ ...event.target.dataset, amount: 1490, description: "Coffee beans, 1 kg", frame: true });
};
</script>`);
}
