import { expect, test } from "vitest";
import { DAY_MS } from "../../platform/clock.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";

const gateway = useGateway();
const TARIFF = { percent: "2", paidBy: "payer" };
const atIssuer = async ({ transactions }) => (await gateway.book(`?rrn=${transactions[0].rrn}`)).transactions[0];
const feeOf = ({ transactions }) => transactions.reduce((sum, { fee }) => sum + fee, 0);
const PART = { amount: 30_00, final: false };

// biome-ignore format: a table reads by its columns
test.each([
  { hold: 100_00,    steps: [["capture"]],                                        captured: 100_00,     fee: 2_00,     payerFee: 2_00 },
  { hold: 1_00,      steps: [["increment", { amount: 100_000_00 }], ["capture"]], captured: 100_001_00, fee: 2_000_02, payerFee: 2 },
  { hold: 10_000_00, steps: [["cancel", { amount: 9_999_00 }], ["capture"]],      captured: 1_00,       fee: 2,        payerFee: 2 },
  { hold: 100_00,    steps: [["capture", PART], ["capture", { amount: 20_00 }]],  captured: 50_00,      fee: 1_00,     payerFee: 1_00 },
  { hold: 100_00,    steps: [["capture", PART], ["capture", { amount: 90_00 }]],  captured: 120_00,     fee: 2_40,     payerFee: 2_00 },
])("a hold of $hold with $captured captured costs $fee, and the payer $payerFee of that", async (row) => {
  const { hold, steps, captured, fee, payerFee } = row;
  const shop = await gateway.shop({ tariff: TARIFF, terminal: { overCapturePercent: 20 } });
  const payment = await shop.held({ amount: hold }, CARDS.visa, { agreedFee: (hold / 5000).toFixed(2) });
  for (const [action, body] of steps) expect((await payment.do(action, body)).http).toBe(200);
  const now = await payment.get();
  expect([feeOf(now), now.payerFee, (await shop.balance()).amount]).toEqual([fee, payerFee, captured + payerFee - fee]);
  expect(await atIssuer(payment)).toMatchObject({ charged: captured + payerFee, held: 0 });
});

test("the part of a payer's fee that no capture took goes back when the hold expires", async () => {
  const payment = await (await gateway.shop({ tariff: TARIFF })).held({}, CARDS.visa, { agreedFee: "2.00" });
  await payment.do("capture", PART);
  expect(await atIssuer(payment)).toMatchObject({ charged: 30_60, held: 71_40 });
  gateway.clock.advance(7 * DAY_MS);
  await expect.poll(() => atIssuer(payment)).toMatchObject({ charged: 30_60, held: 0 });
  expect(await payment.get()).toMatchObject({ payerFee: 60 });
});

test("the fee on a charge without the payer is the merchant's", async () => {
  const shop = await gateway.shop({ tariff: TARIFF });
  const payment = await shop.paid({ mandate: "recurring" }, CARDS.visa, { agreedFee: "2.00" });
  const charge = (fields) => shop.api(`POST /mandates/${payment.mandateId}/charges`, { amount: 50_00, ...fields });
  for (const charged of [
    await charge(),
    await payment.do("charges", { kind: "delayed", amount: 50_00 }),
    await shop.api(`POST /payments/${(await charge({ capture: "manual" })).id}/capture`),
  ]) {
    expect([charged.payerFee, feeOf(charged), (await atIssuer(charged)).charged]).toEqual([0, 1_00, 50_00]);
  }
  expect((await shop.balance()).amount).toBe(100_00 + 3 * 49_00);
});

test("captures and the payer's fee together must fit the twelve digits of a message", async () => {
  const shop = await gateway.shop({ tariff: { fixed: "1.00", paidBy: "payer" }, terminal: { overCapturePercent: 20 } });
  const payment = await shop.held({ amount: 900_000_000_000 }, CARDS.visa, { agreedFee: "1.00" });
  expect(await payment.do("capture", { amount: 999_999_999_900 })).toMatchObject({ code: "amount_too_large" });
  expect(await payment.do("capture", { amount: 999_999_999_899 })).toMatchObject({ status: "succeeded" });
  expect(await atIssuer(payment)).toMatchObject({ charged: 999_999_999_999 });
});
