import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { iso8583Settings, openIso8583Acquirer } from "../../../connectors/acquirers/iso8583/index.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { issuerOf } from "../../../testing/issuer.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway();
const { documentsOf, states } = issuerOf(gateway);
const office = backOfficeOf(gateway);
const links = {};

/** Each is a connection of its own to the sandbox's issuer. Mastercard goes by `alpha` and then by the others. */
beforeAll(async () => {
  const [sandbox] = gateway.setup.links.issuers;
  const own = {
    alpha: { counterparty: "alpha-bank" },
    beta: { counterparty: "beta-bank" },
    twin: { transactionIds: "shared" },
  };
  for (const [index, [name, settings]] of Object.entries(own).entries()) {
    const given = { ...sandbox, name, acquirerId: `50000${index}`, ...settings };
    links[name] = openIso8583Acquirer(gateway.deps, iso8583Settings(".").parse(given), 5000);
    await links[name].firstTry;
    // The one issuer behind them all tells their messages apart by RRN.
    for (let skipped = 0; skipped < 100 * (index + 1); skipped++) await gateway.deps.counters.next(`trace:${name}`);
    gateway.deps.acquirers.push(links[name]);
  }
  return () => Promise.all(Object.values(links).map((link) => link.close()));
});
afterEach(() => vi.restoreAllMocks());

const routeBy = (...names) =>
  gateway.apply({ binGroups: [{ code: "mastercard", scheme: "mastercard", ranges: ["51-55"], links: names }] });
const takeDown = (link) => vi.spyOn(link, "isUp").mockReturnValue(false);

test("each link's sales, captures and refunds are owed by its own counterparty, and by default by the scheme", async () => {
  const shop = await gateway.shop({ tariff: { percent: "0" } });
  await routeBy("alpha", "beta");
  const sale = await shop.paid({}, CARDS.mastercard);
  vi.spyOn(links.alpha, "send").mockResolvedValueOnce({ outcome: "not-sent" });
  await (await shop.held({ amount: 50_00 }, CARDS.mastercard)).do("capture");
  await sale.do("refunds", { amount: 30_00 });
  await shop.paid({ amount: 20_00 }, CARDS.visa);
  expect(await office.balances("RUB", [shop.partyId])).toEqual({
    "outgoing-suspense/alpha-bank": -70_00,
    "outgoing-suspense/beta-bank": -50_00,
    "outgoing-suspense/visa": -20_00,
    "merchant-receivable": 140_00,
  });

  vi.spyOn(gateway.deps.clearingLinks[0], "serves").mockReturnValue(true);
  await office.close();
  await office.exchange();
  expect(await gateway.sql`select counterparty from presentments order by 1`).toEqual(
    ["alpha-bank", "beta-bank", "visa"].map((counterparty) => ({ counterparty })),
  );
  expect(await gateway.sql`select from clearing_items where match_id is null`).toHaveLength(0);
  const dispute = await office.dispute(shop, sale, { counterparty: "alpha-bank" });
  expect(dispute).toMatchObject({ paymentId: sale.id });
});

test("the first transaction's id goes only on a link that knows it, and such a link is tried first", async () => {
  const shop = await gateway.shop();
  await routeBy("alpha");
  const { mandateId } = await shop.paid({ mandate: "recurring" }, CARDS.mastercard);
  async function chargeBy(...names) {
    await routeBy(...names);
    const answer = await shop.api(`POST /mandates/${mandateId}/charges`, { amount: 10_00 });
    const [{ link, rrn, stan }] = await documentsOf({ id: answer.paymentId ?? answer.id });
    const { transactions } = await gateway.book(`?rrn=${rrn}`);
    const { initiator, firstTransactionId } = transactions.findLast(({ key }) => key.slice(4, 10) === stan);
    return [link, initiator, firstTransactionId !== undefined];
  }
  expect(await chargeBy("beta", "alpha")).toEqual(["alpha", "M", true]);
  takeDown(links.alpha);
  expect(await chargeBy("alpha", "beta", "twin")).toEqual(["twin", "M", true]);
  expect(await chargeBy("alpha", "beta")).toEqual(["beta", "M", false]);
  // The sandbox refuses a charge that names no first transaction, which says nothing of the card.
  expect(await shop.api(`GET /mandates/${mandateId}`)).toMatchObject({ status: "active" });
});

test("reversals that wait on a silent link hold up none on another, even of the same merchant", async () => {
  const shop = await gateway.shop();
  await routeBy("alpha");
  const [stuck, healthy] = [await shop.held({}, CARDS.mastercard), await shop.held({}, CARDS.visa)];
  const { send } = links.alpha;
  const silence = {};
  const spoken = new Promise((resolve) => Object.assign(silence, { resolve }));
  const silentSend = vi.spyOn(links.alpha, "send").mockImplementation((request) => spoken.then(() => send(request)));
  const expire = ({ id }) =>
    gateway.sql`update deals set hold_expires_at = '2000-01-01' where replace(id::text, '-', '') = ${id.slice(4)}`;
  await expire(stuck);
  await expect.poll(() => silentSend).toHaveBeenCalled();
  await expire(healthy);
  await expect.poll(() => states(healthy)).toEqual(["preauthorisation approved", "reversal approved"]);
  expect(await states(stuck)).toEqual(["preauthorisation approved", "reversal pending"]);
  silence.resolve();
  await expect.poll(() => states(stuck)).toEqual(["preauthorisation approved", "reversal approved"]);
});
