import fc from "fast-check";
import { expect, test } from "vitest";
import { least, parseDecimal } from "../../money/index.ts";
import { costOf, linesFor, QUANTITY_SCALE, totalOf, vatOf } from "./lines.ts";

const costOfLine = ({ priceMinor, quantity }) => costOf(BigInt(priceMinor), parseDecimal(quantity, QUANTITY_SCALE));

function line(name, price, quantity = "1", more = {}) {
  const priced = { priceMinor: String(price), quantity };
  return { name, ...priced, amountMinor: String(costOfLine(priced)), unit: "piece", vat: "22", ...more };
}

test.each([
  ["22", 122_00, 22_00n],
  ["22/122", 122_00, 22_00n],
  ["22", 100_00, 18_03n],
  ["20/120", 3, 1n],
  ["10", 100_00, 9_09n],
  ["7/107", 100_00, 6_54n],
  ["5", 100_00, 4_76n],
  ["0", 100_00, 0n],
  ["none", 100_00, 0n],
])("VAT at %s on %i is %i", (vat, price, expected) => {
  expect(vatOf(line("a", price, "1", { vat }))).toBe(expected);
});

const [cups, beans] = [line("Cup", 300_00, "3"), line("Beans", 2000_00, "0.25", { unit: "kilogram" })];

test.each([
  ["all of it", 1400_00n, [], [cups, beans]],
  ["part of two lines, which would be a guess", 300_00n, [], undefined],
  ["all that is left", 1100_00n, [line("Cup", 300_00)], [line("Cup", 300_00, "2"), beans]],
  ["whole units of the only line left", 600_00n, [beans], [line("Cup", 300_00, "2")]],
  ["part of a piece", 100_00n, [beans], [line("Cup", 100_00)]],
  ["part of a weight", 200_00n, [cups], [{ ...beans, quantity: "0.1", amountMinor: "20000" }]],
  ["what is left after something that was never sold", 1300_00n, [line("Tea", 100_00)], undefined],
])("the lines for %s", (_, amountMinor, taken, expected) => {
  expect(linesFor(amountMinor, [cups, beans], taken)).toEqual(expected);
});

test("however a line is refunded in parts, each part adds up, and so do they all", () => {
  const quantities = fc.constantFrom("1", "3", "0.5", "1.337", "12.000001");
  const parts = fc.array(fc.bigInt(1n, 50_000n), { maxLength: 6 });
  const property = fc.property(fc.integer({ min: 2, max: 99_999 }), quantities, parts, (price, quantity, amounts) => {
    const sold = [line("a", price, quantity, { unit: quantity.includes(".") ? "litre" : "piece" })];
    const taken = [];
    for (const asked of [...amounts, totalOf(sold)]) {
      const left = totalOf(sold) - totalOf(taken);
      const amountMinor = least(asked, left);
      const lines = linesFor(amountMinor, sold, taken);
      expect([totalOf(lines), lines.map(costOfLine)]).toEqual([
        amountMinor,
        lines.map((one) => BigInt(one.amountMinor)),
      ]);
      taken.push(...lines);
    }
    expect(totalOf(taken)).toBe(totalOf(sold));
  });
  fc.assert(property, { seed: 54, numRuns: 300 });
});
