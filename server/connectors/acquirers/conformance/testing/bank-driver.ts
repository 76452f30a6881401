// The driver of a bank that keeps payments and takes cards on its own page. Its `conformance.test.ts` gives:
//
//   name, capabilities              A name that the sandbox's links do not have, and what the connector declares.
//   linkOf(gateway)                 An account at the twin, as an entry of `acquirers`.
//   referenceOf(message)            For a request that acts: our order id if it registers a payment, and otherwise the bank's id
//                                   for the payment. Nothing for a question.
//   payInvoice(gateway, payload)    A payer types a good card on the bank's page.
//   totalsOf(gateway, prefix)       `{ net, held }` by the twin's book, for the account's payments whose order id begins so.
//   forgeCallbacks                  As in index.ts.
//   payUnwanted                     As in index.ts. Left out, the payer pays just after the merchant has cancelled.
import { Agent } from "undici";
import { forwardTo, openHttpWire } from "../../../../../chaos/wires/http-wire.ts";

/** Longer than a payer is kept waiting for an invoice that a dead node was lodging. */
const LODGING_MS = 10_000;

export function bankDriver({ linkOf, referenceOf, totalsOf, ...given }) {
  const { name, payInvoice } = given;

  async function openWire({ gateway, links, timeoutMs, carry }) {
    const link = await linkOf(gateway);
    const { origin, pathname } = new URL(link.url);
    const dispatcher = new Agent();
    const toBank = forwardTo(() => origin, dispatcher);
    const wire = await openHttpWire((message) => carry(referenceOf(message), () => toBank(message)));
    return {
      links: { acquirers: [...(links.acquirers ?? []), { ...link, name, url: wire.url + pathname, timeoutMs }] },
      hangUp: wire.hangUp,
      close: () => Promise.all([wire.close(), dispatcher.destroy()]),
    };
  }

  return {
    openWire,
    terminal: { routing: [{ acquirers: [name] }] },
    async pay(gateway, page) {
      const linkOfPage = async () => (await page.choose("card")).invoice.payload;
      await payInvoice(gateway, (await linkOfPage()) ?? (await linkOfPage()));
    },
    beforeSecondTries: (gateway) => gateway.clock.advance(LODGING_MS),
    async payUnwanted(gateway, payment) {
      const { invoice } = await payment.page.choose("card");
      await payment.do("cancel");
      await payInvoice(gateway, invoice.payload);
    },
    bookOf: (gateway, { shop }) => totalsOf(gateway, `${shop.partyId}-`),
    netTotal: async (gateway) => (await totalsOf(gateway, "")).net,
    ...given,
  };
}
