import { RE2JS } from "re2js";
import { z } from "zod";
import { errorMessage } from "../../../platform/errors.ts";
import { plainText, shortCode, wholeNumber } from "../../../platform/text.ts";
import { requisites } from "../../merchants/index.ts";
import { parseAmount } from "../../money/index.ts";

/** A named value that an agent or a provider gave, perhaps with other words to show for it. */
export interface Field {
  name: string;
  value: string;
  title?: string;
  valueTitle?: string;
}

export interface FieldProblem {
  field: string;
  /** `sum`: it is one of the amounts, and they do not add up to the payment's. */
  problem: "missing" | "format" | "sum";
}

const pattern = plainText(1000).superRefine((text, context) => {
  try {
    RE2JS.compile(text);
  } catch (error) {
    context.addIssue(`must be an RE2 pattern, which has no look-around or back-reference (${errorMessage(error)})`);
  }
});

export const fieldRuleSchema = z.strictObject({
  code: shortCode,
  name: plainText(200),
  /** The whole value must match it. */
  pattern: pattern.optional(),
  /** A Russian tax or bank number, whose form is known. */
  format: z
    .enum(
      Object.keys(requisites) as (keyof typeof requisites)[],
      `must be one of ${Object.keys(requisites).join(", ")}`,
    )
    .optional(),
  maxLength: wholeNumber(1, 1000).default(255),
  required: z.boolean().default(true),
  /** Such fields divide the payment's amount between them. */
  isAmount: z.boolean().default(false),
  /** Whether looking an account up needs it too. The account itself always is. */
  forCheck: z.boolean().default(false),
  comment: plainText(500).optional(),
  example: plainText(100).optional(),
});
export type FieldRule = z.output<typeof fieldRuleSchema>;

export const fieldValue = (fields: readonly Field[], name: string): string | undefined =>
  fields.find((field) => field.name === name)?.value;

const compiled = new WeakMap<FieldRule, RE2JS>();

/** RE2 matches in time linear in the value, whatever the pattern. */
function fits(rule: FieldRule, value: string, currency: string): boolean {
  if ([...value].length > rule.maxLength || (rule.isAmount && parseAmount(value, currency) === undefined)) return false;
  if (rule.format && !requisites[rule.format].safeParse(value).success) return false;
  if (!rule.pattern) return true;
  const expression = compiled.get(rule) ?? RE2JS.compile(rule.pattern);
  compiled.set(rule, expression);
  return expression.testExact(value);
}

/** An empty value counts as left out, and an amount that is left out is zero. */
export function problemsIn(rules: readonly FieldRule[], fields: readonly Field[], currency: string): FieldProblem[] {
  return rules.flatMap((rule): FieldProblem[] => {
    const value = fieldValue(fields, rule.code);
    if (!value) return rule.required && !rule.isAmount ? [{ field: rule.code, problem: "missing" }] : [];
    return fits(rule, value, currency) ? [] : [{ field: rule.code, problem: "format" }];
  });
}

export function repeatedNameIn(fields: readonly Field[]): string | undefined {
  const seen = new Set<string>();
  return fields.find(({ name }) => seen.size === seen.add(name).size)?.name;
}
