import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, CVC, openPage } from "../../../testing/payer.ts";

const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
const postForm = (url, fields) => fetch(url, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });

/** Types a card on the bank's page, and the code if it asks for one. Gives where the bank sends the payer, if it does. */
export async function payAtBank(pageUrl, number = CARDS.visa, codes = ["123456"]) {
  let answer = await postForm(pageUrl, { number, expiry: "12/40", cvc: CVC });
  for (const code of codes) {
    const html = answer.status === 200 ? await answer.text() : "";
    if (html.includes("one-time-code"))
      answer = await postForm(new URL(/action="([^"]+)"/.exec(html)[1], pageUrl), { code });
  }
  return answer.headers.get("location");
}

/** A gateway that has these accounts at the sandbox's RBS bank: for each name, its kind and any settings to change. */
export function useRbs(accounts) {
  const gateway = useGateway();
  const links = {};
  const withAccounts = createServer(async (request, response) => {
    const setup = await (
      await fetch(`${gateway.sandboxUrl}/setup`, { method: "POST", body: await text(request) })
    ).json();
    setup.links.acquirers = [...(setup.links.acquirers ?? []), ...Object.values(links)];
    response.end(JSON.stringify(setup));
  });
  const faults = (switches) => post(`${gateway.sandboxUrl}/rbs/faults`, switches);

  beforeAll(async () => {
    for (const [name, { kind, ...changes }] of Object.entries(accounts)) {
      const link = await (await fetch(`${gateway.sandboxUrl}/rbs/links/${kind}?name=${name}`)).json();
      links[name] = { ...link, timeoutMs: 5000, ...changes };
    }
    await once(withAccounts.listen(0, "127.0.0.1"), "listening");
    gateway.environment.SLUICE_SANDBOX_URL = `http://127.0.0.1:${withAccounts.address().port}`;
    await gateway.restart();
  });
  afterEach(() => faults({}));
  afterAll(() => void withAccounts.close());

  async function shopAt(...acquirers) {
    const [currency = "RUB"] = links[acquirers[0]]?.currencies ?? [];
    const shop = await gateway.shop({ merchant: { currency }, terminal: { routing: [{ acquirers }] } });
    async function create(fields) {
      const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00, ...fields });
      const get = () => shop.api(`GET /payments/${id}`);
      /** The bank's own record of the payment's latest order. */
      async function atBank() {
        const [{ reference }] = await gateway.sql`
          select coalesce(i.reference, d.issuer_reference) as reference from orders o
          left join invoices i on i.order_id = o.id left join documents d on d.order_id = o.id
          where o.party_id = ${shop.partyId} and o.reference = ${(await get()).reference}
          order by i.created_at desc limit 1`;
        const { orders } = await (await fetch(`${gateway.sandboxUrl}/rbs/book`)).json();
        return orders.find(({ orderId }) => orderId === reference);
      }
      return {
        ...{ id, get, atBank, page: openPage(checkoutUrl) },
        do: (action, body) => shop.api(`POST /payments/${id}/${action}`, body),
        /** Lets the gateway's time pass, so that what is due is asked about, until the payment looks so. */
        becomes: (expected) =>
          expect
            .poll(() => {
              gateway.clock.advance(1000);
              return get();
            })
            .toMatchObject(expected),
      };
    }
    async function paid(fields, number) {
      const payment = await create(fields);
      await payAtBank((await payment.page.choose("card")).invoice.payload, number);
      await expect.poll(async () => (await payment.get()).status).not.toBe("pending");
      return payment;
    }
    return { ...shop, create, paid };
  }

  return {
    ...{ gateway, links, faults, shopAt },
    acquirer: (name) => gateway.deps.acquirers.find((each) => each.name === name),
    inCabinet: (operation) => post(`${gateway.sandboxUrl}/rbs/cabinet`, operation),
    totalsOf: async (name) =>
      (await (await fetch(`${gateway.sandboxUrl}/rbs/book?userName=${links[name].userName}`)).json()).totals.RUB,
  };
}
