import { expect } from "vitest";

/** What the ledger says that acquirers have taken from payers and not given back: for one shop, or for all. */
async function ledgerNet({ sql }, shop) {
  const [{ net }] = await sql`select coalesce(sum(amount), 0)::int as net
    from ledger_entries, lateral (values (debit, amount_minor), (credit, -amount_minor)) as side(account, amount)
    where account like 'outgoing-suspense/%' and ${shop ? sql`party_id = ${shop.partyId}` : true}`;
  return net;
}

const heldFor = async (shop) =>
  (await shop.api("GET /payments")).data.reduce((sum, { amountCapturable }) => sum + amountCapturable, 0);

/** Every result is final, `kind` was approved that many times, and both sides' books have these figures. */
export async function expectEnding({ gateway, driver }, shop, { kind, times, figures }) {
  const documents = await gateway.sql`select * from documents where party_id = ${shop.partyId}`;
  const invoices = await gateway.sql`select * from invoices where party_id = ${shop.partyId}`;
  const isOpen = ({ state, concern }) => concern || ["open", "pending", "unknown"].includes(state);
  const { refundsInFlight = 0 } = (await shop.balance()) ?? {};
  expect({
    open: [...documents, ...invoices].filter(isOpen).map(({ kind = "invoice", state }) => `${kind} ${state}`),
    times: documents.filter((each) => each.kind === kind && each.state === "approved" && !each.tags.AUTO).length,
    refundsInFlight,
    ours: { net: await ledgerNet(gateway, shop), held: await heldFor(shop) },
    twins: await driver.bookOf(gateway, { shop, documents, invoices }),
  }).toEqual({ open: [], times, refundsInFlight: 0, ours: figures, twins: figures });
}

/** The twin's totals also show money that moved under a number that we never stored. */
export async function expectWholeBooksToAgree({ gateway, driver }) {
  expect([await driver.netTotal(gateway), await gateway.brokenRules()]).toEqual([await ledgerNet(gateway), []]);
}
