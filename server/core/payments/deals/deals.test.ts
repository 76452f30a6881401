import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";

const gateway = useGateway();
const CREDIT = {};
const HOTEL = { capture: "manual" };
const SPLIT = { capture: "manual", shipments: 3 };

/** An operation is written as `action`, `action roubles` or `action roubles final|more`. */
function take(payment, operation) {
  const [action, roubles, mode] = operation.split(" ");
  const body = { amount: roubles && Math.round(roubles * 100), final: mode && mode === "final" };
  return payment.do(action === "refund" ? "refunds" : action, body);
}

// Each deal is for 100.00. All operations but the last succeed; `ends` is the last one's error, or the status after it.
// biome-ignore format: a table reads by its columns
test.each([
  { deal: CREDIT, operations: ["refund 40", "refund 60"],                   ends: "succeeded", charged: 0 },
  { deal: CREDIT, operations: ["refund 40", "refund 60.01"],                ends: "exceeds_remaining", charged: 60 },
  { deal: CREDIT, operations: ["refund", "refund"],                         ends: "exceeds_remaining", charged: 0 },
  { deal: CREDIT, operations: ["cancel"],                                   ends: "cancelled", charged: 0 },
  { deal: CREDIT, operations: ["cancel 30", "cancel 20"],                   ends: "succeeded", charged: 50 },
  { deal: CREDIT, operations: ["cancel 30", "refund 70.01"],                ends: "exceeds_remaining", charged: 70 },
  { deal: CREDIT, operations: ["cancel", "refund 1"],                       ends: "exceeds_remaining", charged: 0 },
  { deal: CREDIT, operations: ["refund 1", "cancel"],                       ends: "already_refunded", charged: 99 },
  { deal: CREDIT, operations: ["capture"],                                  ends: "not_a_hold", charged: 100 },
  { deal: CREDIT, operations: ["increment 1"],                              ends: "not_a_hold", charged: 100 },
  { deal: CREDIT, operations: ["refund 1"], terminal: { refunds: false },   ends: "not_enabled", charged: 100 },
  { deal: HOTEL,  operations: ["capture"],                                  ends: "succeeded", charged: 100 },
  { deal: HOTEL,  operations: ["capture 60", "capture 1"],                  ends: "hold_closed", charged: 60 },
  { deal: HOTEL,  operations: ["capture 60 more", "capture 30 more"],       ends: "succeeded", charged: 90, held: 10 },
  { deal: HOTEL,  operations: ["capture 60 more", "capture 40.01"],         ends: "exceeds_hold", charged: 60, held: 40 },
  { deal: HOTEL,  operations: ["increment 50", "increment 5", "capture"],   ends: "succeeded", charged: 155 },
  { deal: HOTEL,  operations: ["increment 50", "cancel"],                   ends: "cancelled", charged: 0 },
  { deal: HOTEL,  operations: ["cancel 30", "capture 70.01"],               ends: "exceeds_hold", charged: 0, held: 70 },
  { deal: HOTEL,  operations: ["cancel 100.01"],                            ends: "exceeds_hold", charged: 0, held: 100 },
  { deal: HOTEL,  operations: ["cancel", "capture"],                        ends: "hold_closed", charged: 0 },
  { deal: HOTEL,  operations: ["refund 1"],                                 ends: "not_captured", charged: 0, held: 100 },
  { deal: HOTEL,  operations: ["capture 60 more", "refund 60.01"],          ends: "exceeds_remaining", charged: 60, held: 40 },
  { deal: HOTEL,  operations: ["capture 60 more", "refund", "capture"],     ends: "succeeded", charged: 40 },
  { deal: HOTEL,  operations: ["capture 60 more", "cancel"],                ends: "succeeded",        charged: 60, held: 0 },
  { deal: HOTEL,  operations: ["capture 60", "cancel"],                     ends: "already_captured", charged: 60, held: 0 },
  { deal: HOTEL,  operations: ["capture 60 more", "increment 1"],           ends: "already_captured", charged: 60, held: 40 },
  { deal: HOTEL,  operations: ["capture 60 more"], terminal: { multipleCaptures: false }, ends: "not_enabled", charged: 0, held: 100 },
  { deal: HOTEL,  operations: ["capture 115"], terminal: { overCapturePercent: 15 },      ends: "succeeded", charged: 115 },
  { deal: HOTEL,  operations: ["capture 115.01"], terminal: { overCapturePercent: 15 },   ends: "exceeds_hold", charged: 0, held: 100 },
  { deal: SPLIT,  operations: ["capture 10", "capture 20"],                 ends: "succeeded", charged: 30, held: 70 },
  { deal: SPLIT,  operations: ["capture 10", "capture 20", "capture 30 more", "capture 1"], ends: "hold_closed", charged: 60 },
  { deal: SPLIT,  operations: ["capture 10", "cancel"],                     ends: "succeeded", charged: 10 },
  { deal: SPLIT,  operations: ["capture 10", "cancel 50"],                  ends: "whole_remainder_only", charged: 10, held: 90 },
  { deal: SPLIT,  operations: ["increment 1"],                              ends: "single_authorisation", charged: 0, held: 100 },
])("$deal: $steps ends $ends", async ({ deal, operations, terminal, ends, charged, held = 0 }) => {
  const shop = await gateway.shop({ terminal: { partialShipments: true, ...terminal } });
  const payment = await shop.paid(deal);
  for (const operation of operations.slice(0, -1)) expect((await take(payment, operation)).http, operation).toBeLessThan(300);
  const last = await take(payment, operations.at(-1));
  const now = await payment.get();
  expect(last.code ?? now.status).toBe(ends);
  expect([now.amountCaptured - now.amountRefunded, now.amountCapturable]).toEqual([charged * 100, held * 100]);
  const [atIssuer] = (await gateway.book(`?rrn=${payment.transactions[0].rrn}`)).transactions;
  expect(atIssuer).toMatchObject({ charged: charged * 100, held: held * 100 });
});

test("a hold carries its number of shipments, and an operation that a rule refuses is a document too", async () => {
  const shop = await gateway.shop({ terminal: { partialShipments: true } });
  const payment = await shop.paid({ ...SPLIT, reference: "r" });
  for (const operation of ["capture 30", "refund 10", "capture 99"]) await take(payment, operation);
  expect((await shop.documents({ orderId: "r" })).map(({ state, tags }) => ({ state, ...tags }))).toEqual([
    { state: "approved", PREAUTH: "Y", CLR_RM_COUNT: "3" },
    { state: "approved", awaitsHost: true },
    { state: "approved" },
    { state: "declined", refusal: "exceeds-hold" },
  ]);
});

test("a refund keeps the fee, and reversals give it back in shares that add up", async () => {
  const shop = await gateway.shop({ tariff: { fixed: "1.00" } });
  await take(await shop.paid(), "refund");
  expect((await shop.balance()).amount).toBe(-1_00);
  const payment = await shop.paid();
  for (const operation of ["cancel 33.33", "cancel 33.33", "cancel"]) await take(payment, operation);
  expect((await payment.get()).transactions.map(({ fee }) => fee)).toEqual([100, 33, 34, 33]);
  expect((await shop.balance()).amount).toBe(-1_00);
});

test("a refund can be cancelled once, and the sale can then be refunded again but not reversed", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  const before = await gateway.charged();
  const { id } = await take(payment, "refund");
  const answers = await Promise.all([1, 2, 3].map(() => payment.do(`refunds/${id}/cancel`)));
  expect(answers.map(({ code, status }) => code ?? status).sort()).toEqual([
    "cancelled",
    "refund_not_cancellable",
    "refund_not_cancellable",
  ]);
  expect([await gateway.charged(), (await shop.balance()).amount]).toEqual([before, 98_00]);
  expect(await take(payment, "cancel")).toMatchObject({ code: "already_refunded" });
  expect(await take(payment, "refund")).toMatchObject({ status: "succeeded" });
});

test("a BIN group can forbid the reversal of a refund", async () => {
  await gateway.apply({ binGroups: [{ code: "firm", scheme: "visa", ranges: ["424242"], creditReversals: false }] });
  const payment = await (await gateway.shop()).paid({}, "4242424242424242");
  expect(await payment.do(`refunds/${(await take(payment, "refund")).id}/cancel`)).toMatchObject({
    code: "refund_not_cancellable",
  });
});

test("a purchase can be refunded at another of the merchant's terminals", async () => {
  const shop = await gateway.shop({ terminal: { refunds: false } });
  const secretKey = `sk_${"b".repeat(32)}`;
  await shop.configure({ otherTerminals: [{ number: "1002", api: { secretKey } }] });
  expect(await (await shop.paid()).do("refunds", {}, { authorization: `Bearer ${secretKey}` })).toMatchObject({
    status: "succeeded",
  });
});

test("twenty refunds of 7.00 at once never exceed a payment of 100.00", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  const before = await gateway.charged();
  const answers = await Promise.all(Array.from({ length: 20 }, () => take(payment, "refund 7")));
  expect(answers.map(({ http }) => http).sort()).toEqual([...Array(14).fill(201), ...Array(6).fill(422)]);
  expect(await payment.get()).toMatchObject({ amountRefunded: 98_00, amountRefundable: 2_00 });
  expect(before - (await gateway.charged())).toBe(98_00);
});

test.each([
  { deal: CREDIT, operations: ["refund 70", "refund 70"] },
  { deal: CREDIT, operations: ["refund", "cancel"] },
  { deal: HOTEL, operations: ["capture", "cancel"] },
  { deal: HOTEL, operations: ["capture 70 more", "capture 70 more"] },
])("of $steps at once, exactly one succeeds", async ({ deal, operations }) => {
  const payment = await (await gateway.shop()).paid(deal);
  const answers = await Promise.all(operations.map((operation) => take(payment, operation)));
  expect(answers.filter(({ http }) => http < 300)).toHaveLength(1);
});

test("the database itself refuses counters past their limits", async () => {
  const shop = await gateway.shop();
  await shop.paid();
  await expect(gateway.sql`update deals set refunding_minor = 10001 where party_id = ${shop.partyId}`).rejects.toThrow(
    "deals_refunds_within_payment",
  );
  await expect(gateway.sql`update deals set captured_minor = 10001 where party_id = ${shop.partyId}`).rejects.toThrow(
    "deals_captures_within_hold",
  );
});

test("after the terminal's period a sale cannot be reversed, but can be refunded", async () => {
  const payment = await (await gateway.shop()).paid();
  gateway.clock.advance(24 * HOUR_MS);
  expect(await take(payment, "cancel")).toMatchObject({ code: "too_late_to_cancel" });
  expect(await take(payment, "refund")).toMatchObject({ status: "succeeded" });
});

test("when the capture period ends, what is still held goes back to the payer", async () => {
  const shop = await gateway.shop({ terminal: { capturePeriodDays: 2 } });
  const [unused, used] = [await shop.held(), await shop.held()];
  await take(used, "capture 60 more");
  const atIssuer = async ({ transactions }) => (await gateway.book(`?rrn=${transactions[0].rrn}`)).transactions[0];
  gateway.clock.advance(2 * DAY_MS);
  expect(await take(unused, "capture")).toMatchObject({ code: "hold_closed" });
  await expect
    .poll(() => Promise.all([unused, used].map(atIssuer)))
    .toMatchObject([
      { held: 0, charged: 0 },
      { held: 0, charged: 60_00 },
    ]);
  expect([await unused.get(), await used.get()]).toMatchObject([
    { status: "expired" },
    { status: "succeeded", amountCapturable: 0 },
  ]);
  expect(await shop.eventTypes(unused.id)).toEqual(["payment.authorised", "payment.expired"]);
});
