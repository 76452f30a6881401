import { afterEach, describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../platform/clock.ts";
import { FISCAL } from "../../testing/api.ts";
import { backOfficeOf } from "../../testing/back-office.ts";
import { shopAtOperatorsAccount } from "../../testing/banks.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { issuerOf } from "../../testing/issuer.ts";
import { CARDS } from "../../testing/payer.ts";
import { decide } from "./index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "700" });
const { states, figuresOf, soon, raised, documentsOf } = issuerOf(gateway);
const office = backOfficeOf(gateway);

afterEach(() => gateway.issuerFaults({}));

/** It gives the way to cancel that capture. */
async function captured(payment, body) {
  await payment.do("capture", body);
  const { number } = (await payment.get()).transactions.findLast(({ kind }) => kind === "capture");
  return (part, headers) => payment.do(`captures/${number}/cancel`, part, headers);
}

test("a cancelled capture gives the payer its money and the merchant its fee, once", async () => {
  const shop = await gateway.shop();
  const payment = await shop.held();
  const cancel = await captured(payment, { amount: 80_00 });
  const once = () => cancel({}, { "idempotency-key": "k" });
  const cancelled = { http: 200, status: "cancelled", amountCaptured: 0, amountCapturable: 0, amountRefundable: 0 };
  expect([await once(), await once(), await cancel()]).toMatchObject([
    cancelled,
    cancelled,
    { code: "exceeds_remaining" },
  ]);
  expect(await figuresOf(payment)).toEqual({ net: 0, held: 0 });
  expect(await office.balances("RUB", [shop.partyId])).toEqual({});
  expect(await shop.eventTypes(payment.id)).toEqual(["payment.authorised", "payment.succeeded", "payment.cancelled"]);
});

test("a capture is cleared with its reversal, whether or not it had been presented", async () => {
  const shop = await gateway.shop();
  const [presented, fresh] = [await captured(await shop.held()), await captured(await shop.held())];
  await fresh();
  await office.close();
  await office.exchange();
  expect(await presented({ amount: 40_00 })).toMatchObject({ amountCaptured: 60_00 });
  await office.close();
  await office.exchange();
  expect(await office.mismatches()).toEqual([]);
  expect(await office.balances("RUB", [shop.partyId])).not.toHaveProperty("outgoing-suspense/visa");
});

describe.each(["tbank", "rbs"])("at %s", (type) => {
  const faults = (body) =>
    fetch(`${gateway.sandboxUrl}/${type}/faults`, { method: "POST", body: JSON.stringify(body) });
  const atBank = ({ link, bankId }) => gateway.deps.acquirers.find(({ name }) => name === link).standingOf(bankId);
  let shops = 0;
  const newShop = () => shopAtOperatorsAccount(gateway, type, `${type}${++shops}`);

  test("a whole capture, or its parts, go back, and the day's check agrees with the bank", async () => {
    const shop = await newShop();
    const [whole, inParts] = [await shop.paid({ capture: "manual" }), await shop.paid({ capture: "manual" })];
    const [cancelWhole, cancelPart] = [await captured(whole), await captured(inParts, { amount: 80_00 })];
    expect([await cancelWhole(), await cancelPart({ amount: 30_00 })]).toMatchObject([
      { status: "cancelled" },
      { amountCaptured: 50_00 },
    ]);
    expect([await atBank(whole), await atBank(inParts)]).toMatchObject([
      { chargedMinor: 0n },
      { chargedMinor: 50_00n },
    ]);
    await office.close();
    const checked = () =>
      gateway.sql`select finding from bank_checks where party_id = ${shop.partyId} and finding is not null`;
    await expect.poll(checked).toEqual([]);
  });

  test("a refund waits behind a reversal whose answer was lost, and each is made once", async () => {
    const payment = await (await newShop()).paid({ capture: "manual" });
    const cancel = await captured(payment);
    await faults({ mute: type === "rbs" ? ["refund"] : ["Cancel"] });
    await cancel({ amount: 30_00 });
    await faults({});
    await payment.do("refunds", { amount: 30_00 });
    gateway.clock.advance(60_000);
    await soon(async () => (await states(payment)).slice(2)).toEqual(["reversal approved", "refund approved"]);
    expect(await atBank(payment)).toMatchObject({ chargedMinor: 40_00n });
  });
});

test("an RBS bank cancels a capture by a refund, so a card that takes no reversal gets its money, and the fee is given back", async () => {
  const shop = await shopAtOperatorsAccount(gateway, "rbs", "refusing");
  const payment = await shop.paid({ capture: "manual" }, "card", CARDS.noReversals);
  expect(await (await captured(payment))()).toMatchObject({ status: "cancelled" });
  await soon(async () => (await states(payment)).slice(2)).toEqual(["reversal approved"]);
  expect(await office.balances("RUB", [shop.partyId])).toEqual({});
});

test("what is still held stays held, and what was cancelled cannot be captured again", async () => {
  const shop = await gateway.shop();
  const payment = await shop.held();
  const cancel = await captured(payment, { amount: 60_00, final: false });
  expect(await cancel()).toMatchObject({ status: "authorised", amountCaptured: 0, amountCapturable: 40_00 });
  expect(await figuresOf(payment)).toEqual({ net: 0, held: 40_00 });
  expect(await payment.do("capture", { amount: 40_01 })).toMatchObject({ code: "exceeds_hold" });
  expect(await payment.do("capture", { amount: 25_00 })).toMatchObject({ status: "succeeded", amountCaptured: 25_00 });
  expect(await figuresOf(payment)).toEqual({ net: 25_00, held: 0 });
  expect((await shop.eventTypes(payment.id)).slice(2)).toEqual(["payment.reduced", "payment.succeeded"]);
});

test.each([
  ["is cancelled", (payment) => payment.do("cancel"), "cancelled"],
  ["runs out", () => gateway.clock.advance(7 * DAY_MS), "expired"],
])("a hold whose captures were cancelled ends unpaid when its rest %s", async (_, end, status) => {
  const payment = await (await gateway.shop()).held();
  await (await captured(payment, { amount: 60_00, final: false }))();
  await end(payment);
  await expect.poll(payment.get).toMatchObject({ status, amountCapturable: 0 });
  await expect.poll(() => figuresOf(payment)).toEqual({ net: 0, held: 0 });
});

test("parts of one capture give back exactly its own fees and reserve, and leave the other capture alone", async () => {
  const tariff = { percent: "3.33", paidBy: "payer" };
  const shop = await gateway.shop({ tariff, product: { enrolmentDays: 1, reserve: { percent: "7", days: 30 } } });
  const payment = await shop.held({}, CARDS.visa, { agreedFee: "3.33" });
  await captured(payment, { amount: 30_00, final: false });
  const [books, { net }] = [await office.balances("RUB", [shop.partyId]), await figuresOf(payment)];
  const cancel = await captured(payment, { amount: 70_00 });
  const tries = await Promise.all([33_33, 33_33, 33_33].map((amount) => cancel({ amount })));
  expect(tries.map(({ http }) => http).sort()).toEqual([200, 200, 422]);
  expect(await cancel()).toMatchObject({ status: "succeeded", amountCaptured: 30_00, amountRefundable: 30_00 });
  await soon(() => figuresOf(payment)).toEqual({ net, held: 0 });
  expect(await office.balances("RUB", [shop.partyId])).toEqual(books);
});

test("the payer gets a refund receipt for that capture's lines, and a later refund has only the others", async () => {
  const shop = await gateway.shop({ terminal: FISCAL });
  const receiptOf = (...lines) => ({ contact: "anna@example.com", lines });
  const [tea, cup] = [
    { name: "Чай", price: 30_00, vat: "22" },
    { name: "Чашка", price: 70_00, vat: "22" },
  ];
  const payment = await shop.held({ receipt: receiptOf(tea, cup) });
  await captured(payment, { amount: 30_00, final: false, receipt: receiptOf(tea) });
  await (await captured(payment))();
  await payment.do("refunds");
  const receipts = (await shop.api(`GET /fiscal-receipts?paymentId=${payment.id}`)).data.reverse();
  expect(receipts.map(({ kind, lines }) => `${kind} ${lines.map(({ name }) => name)}`)).toEqual([
    ...["sale Чай", "sale Чашка", "refund Чашка", "refund Чай"],
  ]);
});

describe("it is refused", () => {
  test.each([
    ["after a refund", (payment) => payment.do("refunds", { amount: 1 }), "already_refunded"],
    ["after a chargeback", (payment, shop) => office.dispute(shop, payment, { amount: 1 }), "capture_not_cancellable"],
    ["once the money is paid out", (_, shop) => shop.api("POST /payouts", { amount: 90_00 }), "insufficient_funds"],
    ["a day after the capture", () => gateway.clock.advance(24 * HOUR_MS), "too_late_to_cancel"],
  ])("%s", async (_, happen, code) => {
    const shop = await gateway.shop();
    const payment = await shop.held();
    const cancel = await captured(payment);
    await happen(payment, shop);
    expect([await cancel(), await payment.get()]).toMatchObject([{ code }, { amountCaptured: 100_00 }]);
  });

  test("for a capture that was declined or is unanswered, and for any other transaction", async () => {
    const shop = await gateway.shop();
    expect(await (await captured(await shop.held({}, CARDS.noCaptures)))()).toMatchObject({
      code: "capture_not_cancellable",
    });
    const sale = await shop.paid();
    expect(await sale.do(`captures/${sale.transactions[0].number}/cancel`)).toMatchObject({ http: 404 });
    const payment = await shop.held();
    await gateway.issuerFaults({ lose: ["022"] });
    const cancel = await captured(payment);
    expect(await cancel()).toMatchObject({ code: "payment_busy" });
  });
});

test("the period runs from the capture, and the cabinet offers it only while it can be done", async () => {
  const shop = await gateway.shop();
  const payment = await shop.held();
  gateway.clock.advance(3 * DAY_MS);
  await captured(payment);
  const owner = await signedIn(gateway, "owner", shop);
  const offered = async () =>
    (await owner(`GET ~/payments/${payment.id}`)).timeline.filter((each) => each.amountCancellable);
  const [{ number, amountCancellable }] = await offered();
  expect(amountCancellable).toBe(100_00);
  expect(await owner(`POST ~/payments/${payment.id}/captures/${number}/cancel`, { amount: 1_00 })).toMatchObject({
    http: 200,
  });
  expect(await offered()).toMatchObject([{ amountCancellable: 99_00 }]);
  await payment.do("refunds", { amount: 1_00 });
  expect(await offered()).toEqual([]);
});

describe("the host", () => {
  test("is silent: it counts at once, and the repeat gives the money back once", async () => {
    const payment = await (await gateway.shop()).held();
    const cancel = await captured(payment);
    await gateway.issuerFaults({ lose: ["042"] });
    expect(await cancel({ amount: 40_00 })).toMatchObject({ http: 200, amountCaptured: 60_00 });
    await gateway.issuerFaults({});
    gateway.clock.advance(60_000);
    await soon(() => states(payment)).toEqual(["preauthorisation approved", "capture approved", "reversal approved"]);
    expect(await figuresOf(payment)).toEqual({ net: 60_00, held: 0 });
  });

  test("refuses: the payer is paid by a credit instead", async () => {
    const shop = await gateway.shop();
    const payment = await shop.held({}, CARDS.noReversals);
    expect(await (await captured(payment))()).toMatchObject({ http: 200, status: "cancelled" });
    await soon(async () => (await states(payment)).slice(2)).toEqual(["reversal declined", "return approved"]);
    expect(await figuresOf(payment)).toEqual({ net: 0, held: 0 });
    expect(await office.balances("RUB", [shop.partyId])).toEqual({});
  });

  test("refuses after a silence: nothing is paid a second way until the operator has asked", async () => {
    const payment = await (await gateway.shop()).held({}, CARDS.noReversals);
    const cancel = await captured(payment);
    await gateway.issuerFaults({ lose: ["042"] });
    await cancel();
    await gateway.issuerFaults({});
    gateway.clock.advance(60_000);
    const { party_id: partyId, id, order_id: orderId, state } = await raised(payment);
    expect([state, (await documentsOf(payment)).length]).toEqual(["unknown", 3]);
    await decide(gateway.deps, { partyId, id, orderId }, { outcome: "declined", by: "operator" });
    await soon(() => figuresOf(payment)).toEqual({ net: 0, held: 0 });
  });

  test("refuses the next capture, and then turns out to have taken it", async () => {
    const payment = await (await gateway.shop()).held();
    await (await captured(payment, { amount: 60_00, final: false }))();
    await gateway.issuerFaults({ lose: ["022"] });
    await payment.do("capture");
    const { party_id: partyId, id, order_id: orderId } = (await documentsOf(payment)).at(-1);
    const says = (outcome) => decide(gateway.deps, { partyId, id, orderId }, { outcome, by: "operator" });
    await says("declined");
    expect(await payment.get()).toMatchObject({ status: "failed", amountCaptured: 0 });
    await says("approved");
    expect(await payment.get()).toMatchObject({ status: "succeeded", amountCaptured: 40_00 });
  });
});
