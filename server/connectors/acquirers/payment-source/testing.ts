import { createHmac } from "node:crypto";
import { Agent } from "undici";
import { forwardTo, openHttpWire } from "../../../../chaos/wires/http-wire.ts";

/** The conformance driver of any acquirer that speaks the common interface, whose twin is the sandbox's bank. */
export function sourceDriver({ name, capabilities }) {
  async function openWire({ links: { sources }, timeoutMs, carry }) {
    const link = sources.find(({ source }) => source === name);
    const { origin, pathname } = new URL(link.url);
    const dispatcher = new Agent();
    const toBank = forwardTo(() => origin, dispatcher);
    const wire = await openHttpWire((message) =>
      carry(message.method === "PUT" ? message.path.split("/").at(-1) : undefined, () => toBank(message)),
    );
    return {
      links: {
        sources: sources.map((each) => (each === link ? { ...link, url: wire.url + pathname, timeoutMs } : each)),
      },
      hangUp: wire.hangUp,
      close: () => Promise.all([wire.close(), dispatcher.destroy()]),
    };
  }

  const pay = async (gateway, page, choice) => gateway.bank.pay((await page.choose(name)).invoice.payload, choice);

  return {
    ...{ name, capabilities, openWire, pay },
    payInvoice: (gateway, payload) => gateway.bank.pay(payload),
    payUnwanted: (gateway, { page }) => pay(gateway, page, { amount: 99_00 }),
    /** Unsigned, signed with another key, and with the signature of another invoice's callback. */
    async forgeCallbacks(gateway, payload, genuine) {
      const path = new URL((await gateway.bank.record(payload)).callbackUrl).pathname;
      const { "x-signature": signature, ...unsigned } = genuine.headers;
      const text = `${unsigned["x-timestamp"]}.POST.${path}.${genuine.body}`;
      const signed = [createHmac("sha256", "another key").update(text).digest("hex"), signature].map((each) => ({
        ...unsigned,
        "x-signature": each,
      }));
      return [unsigned, ...signed].map((headers) => ({ ...genuine, path, headers }));
    },
    async bookOf(gateway, { invoices }) {
      const { payments } = await gateway.bank.book();
      const paid = payments.filter(({ id, status }) => status === "paid" && invoices.some((each) => each.id === id));
      return { net: paid.reduce((sum, { amount, refunded }) => sum + amount - refunded, 0), held: 0 };
    },
    async netTotal(gateway) {
      const { received, refunded } = (await gateway.bank.book()).totals.RUB;
      return received - refunded;
    },
  };
}
