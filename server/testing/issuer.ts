import { expect, vi } from "vitest";
import { sluice } from "../../e2e/support/sluice-process.ts";
import { readPublicId } from "../platform/ids.ts";
import { openPage } from "./payer.ts";

/** What the sandbox's issuer has of a test gateway's payments, and the waiting that goes with a slow one. */
export function issuerOf(gateway) {
  const documentsOf = ({ id }) =>
    gateway.sql`select * from documents where order_id = ${readPublicId(id.split("_")[0], id)} order by created_at, number`;

  /** Like `expect.poll`, and spares each advice that the host has answered the wait for its repeat. */
  function soon(check) {
    return expect.poll(async () => {
      await gateway.sql`update documents set due_at = ${gateway.clock.now()}
        where state = 'pending' and (tags->>'harmlessTries')::int = tries`;
      gateway.deps.recovery.wake();
      return check();
    });
  }

  return {
    documentsOf,
    soon,
    states: async (order) => (await documentsOf(order)).map(({ kind, state }) => `${kind} ${state}`),
    /** What the cardholder is out of pocket, and what is held, over all of an order's messages. */
    async figuresOf(order) {
      const rrns = [...new Set((await documentsOf(order)).flatMap(({ rrn }) => rrn ?? []))];
      const entries = (await Promise.all(rrns.map((rrn) => gateway.book(`?rrn=${rrn}`)))).flatMap(
        (book) => book.transactions,
      );
      const sum = (part) => entries.reduce((total, entry) => total + part(entry), 0);
      return { net: sum(({ charged, credited = 0 }) => charged - credited), held: sum(({ held }) => held) };
    },
    /** A payout whose recipient has entered that card. */
    async payOut(shop, amount, card) {
      const created = await shop.api("POST /payouts", { amount });
      await openPage(created.url).receive(card);
      return { id: created.id, status: async () => (await shop.api(`GET /payouts/${created.id}`)).status };
    },
    /** The document, once the operator has been told of it. */
    raised: (order) => vi.waitUntil(async () => (await documentsOf(order)).find(({ concern }) => concern), 20_000),
    command: (...words) => sluice(["transaction", ...words], { env: gateway.environment }),
  };
}
