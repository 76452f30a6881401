import { expect, test } from "vitest";
import { feeFor, tariffInput } from "./index.ts";

test.each([
  { terms: { percent: "2.00" }, amount: 1000_00n, fee: 20_00n },
  { terms: { percent: "2.00" }, amount: 25n, fee: 1n },
  { terms: { percent: "2.00" }, amount: 24n, fee: 0n },
  { terms: { percent: "1.0", fixed: "0.003" }, amount: 30n, fee: 1n },
  { terms: { percent: "3", minimum: "3.00" }, amount: 30_00n, fee: 3_00n },
  { terms: { percent: "3", minimum: "3.00" }, amount: 1000_00n, fee: 30_00n },
  { terms: { percent: "3", fixed: "1", maximum: "25" }, amount: 1000_00n, fee: 25_00n },
  { terms: { percent: "2.5", fixed: "10" }, currency: "JPY", amount: 500n, fee: 23n },
  { terms: { percent: "2.1235" }, amount: 999_999_999_999n, fee: 21_235_000_000n },
])("$terms on $amount is $fee, rounded once and half up", ({ terms, amount, fee, currency = "RUB" }) => {
  expect(feeFor(tariffInput.parse({ code: "t", ...terms }), { amountMinor: amount, currency, source: "card" })).toEqual(
    { feeMinor: fee, payerFeeMinor: 0n },
  );
});

const STEPPED = tariffInput.parse({
  code: "t",
  percent: "3",
  rules: [
    { source: "sbp", percent: "0.4" },
    { scheme: "mir", upTo: "100.00", fixed: "1.00", paidBy: "payer" },
    { scheme: "mir", percent: "1.5" },
    { from: "1000.00", percent: "2" },
  ],
});

test.each([
  { scheme: "visa", amountMinor: 999_99n, feeMinor: 30_00n },
  { scheme: "visa", amountMinor: 1000_00n, feeMinor: 20_00n },
  { scheme: "mir", amountMinor: 100_00n, feeMinor: 1_00n, payerFeeMinor: 1_00n },
  { scheme: "mir", amountMinor: 100_01n, feeMinor: 1_50n },
  { scheme: undefined, amountMinor: 100_00n, feeMinor: 3_00n },
  { source: "sbp", amountMinor: 1000_00n, feeMinor: 4_00n },
  { scheme: "mir", amountMinor: 0n, feeMinor: 0n },
])(
  "the first rule that applies sets the price: $scheme $source $amountMinor",
  ({ feeMinor, payerFeeMinor = 0n, ...priced }) => {
    expect(feeFor(STEPPED, { currency: "RUB", source: "card", ...priced })).toEqual({ feeMinor, payerFeeMinor });
  },
);
