import fc from "fast-check";
import { expect, test } from "vitest";
import { commissionFor, commissionSchema } from "./commission.ts";
import { fieldRuleSchema, problemsIn } from "./fields.ts";

const problemWith = (rule, value) =>
  problemsIn([fieldRuleSchema.parse({ code: "a", name: "A", ...rule })], [{ name: "a", value }], "RUB")[0]?.problem;

test.each([
  { rule: { pattern: "[0-9]{3}" }, value: "123", problem: undefined },
  { rule: { pattern: "[0-9]{3}" }, value: "1234", problem: "format" },
  { rule: { pattern: "^\\d{3}$" }, value: "123\n", problem: "format" },
  { rule: { pattern: "1|22" }, value: "122", problem: "format" },
  { rule: { pattern: "[0-9]{2}[А-Яа-яёЁ]{2}" }, value: "66ПК", problem: undefined },
  { rule: { maxLength: 2 }, value: "😀😀", problem: undefined },
  { rule: {}, value: "", problem: "missing" },
  { rule: { required: false, pattern: "x" }, value: "", problem: undefined },
  { rule: { isAmount: true }, value: "1,50", problem: "format" },
  // A backtracking engine would not finish this one in the life of the machine.
  { rule: { pattern: "(a+)+b", maxLength: 1000 }, value: "a".repeat(1000), problem: "format" },
])("$rule finds $problem", ({ rule, value, problem }) => {
  expect(problemWith(rule, value)).toBe(problem);
});

test("a reverse commission is its percent of all that the payer hands over, to within a kopeck", () => {
  const property = fc.property(fc.bigInt(1n, 10n ** 9n), fc.integer({ min: 0, max: 9000 }), (amount, hundredths) => {
    const commission = commissionSchema.parse({ mode: "reverse", percent: (hundredths / 100).toFixed(2) });
    const taken = commissionFor({ commission, currency: "RUB" }, amount, "CASH");
    const excess = taken * 10_000n - (amount + taken) * BigInt(hundredths);
    expect(excess < 0n ? -excess : excess).toBeLessThanOrEqual(5000n);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
