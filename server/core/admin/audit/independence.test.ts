// A slip that the code makes in both the document and the ledger agrees with itself. The audit must still find it.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { allowChanges } from "../../../testing/database.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { feeFor } from "../../merchants/tariffs/index.ts";
import { feeByTariff } from "./tariff.ts";

const gateway = useGateway();

beforeAll(async () => {
  const shop = await gateway.shop({ product: { reserve: { percent: "10", days: 30 } } });
  await (await shop.paid()).do("cancel", { amount: 25_00 });
  await allowChanges(gateway.sql, "ledger_entries");
});

test.each([
  { document: "sale", column: "fee_minor", entry: "fee", rule: /tariff version gives/ },
  { document: "sale", column: "reserve_minor", entry: "reserve", rule: /product's share/ },
  { document: "reversal", column: "fee_minor", entry: "fee-return", rule: /gives back its share/ },
])("a $document whose $entry is a kopeck out everywhere is found", async ({ document, column, entry, rule }) => {
  async function shiftBy(kopecks) {
    await gateway.sql.unsafe(`update documents set ${column} = ${column} + $1 where kind = $2`, [kopecks, document]);
    await gateway.sql`update ledger_entries set amount_minor = amount_minor + ${kopecks} where kind = ${entry}`;
  }
  await shiftBy(1);
  const broken = await gateway.brokenRules().finally(() => shiftBy(-1));
  expect(broken.map((each) => each.rule)).toContainEqual(expect.stringMatching(rule));
});

test("the audit's arithmetic and the tariff's own give the same fee", () => {
  const sum = fc.integer({ min: 0, max: 5_000_000 }).map((units) => (units / 10_000).toFixed(4));
  const price = fc.record(
    { percent: fc.constantFrom("0", "1.5", "2.3456"), fixed: sum, minimum: sum },
    { requiredKeys: ["percent", "fixed"] },
  );
  const conditions = fc.record(
    { scheme: fc.constantFrom("visa", "mir"), from: sum, upTo: sum, maximum: fc.constant("600") },
    { requiredKeys: [] },
  );
  const rules = fc.array(
    fc.tuple(price, conditions).map((parts) => Object.assign({}, ...parts)),
    { maxLength: 3 },
  );
  const money = fc.constantFrom(
    { currency: "RUB", fx: null },
    { currency: "JPY", fx: { from: "JPY", to: "RUB", rate: ["5341", "100"] } },
    { currency: "USD", fx: { from: "USD", to: "RUB", rate: ["809876", "10000"] } },
  );
  const agrees = fc.property(price, rules, money, fc.bigInt(0n, 100_000n), (own, rules, money, amountMinor) => {
    const [terms, priced] = [
      { ...own, rules, paidBy: "payer" },
      { ...money, scheme: "visa", source: "card" },
    ];
    expect(feeByTariff(terms, priced, amountMinor)).toEqual(feeFor(terms, { ...priced, amountMinor }));
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});
