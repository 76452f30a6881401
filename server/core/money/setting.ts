import { z } from "zod";
import { type Field, type NumberRules, readNumber, readWith, textReader } from "../../platform/readers/index.ts";
import { currencyOf, isCurrency } from "./currency.ts";
import { parseDecimal } from "./decimal.ts";

/** Sums and percentages in settings have up to this many decimals. A sum is in the currency that it is applied to. */
export const SETTING_SCALE = 4;

function settingText(rulesFor: (field: Field) => NumberRules): z.ZodString {
  const strict = z.string().refine((text) => parseDecimal(text, SETTING_SCALE) !== undefined && text.length < 18, {
    error: `must be a number that is not negative and has at most ${SETTING_SCALE} decimals, such as "2.00"`,
    abort: true,
  });
  const readText = textReader((text, field) => {
    const rules = rulesFor(field);
    const read = readNumber(text, rules);
    if ("fault" in read) return read;
    const { decimal, unit } = read.value;
    if (unit && rules.unit === undefined) {
      if (!isCurrency(unit)) return text;
      field.warn(`names ${unit}, but counts in the currency of whoever it is applied to`);
    }
    return decimal;
  });
  return readWith(strict, (given, field) => readText(typeof given === "number" ? String(given) : given, field));
}

/** A sum. Where no currency is named, as in a tariff, it is taken to have two decimals as most have. */
export const decimalText: z.ZodString = settingText(({ currency }) =>
  currency && isCurrency(currency)
    ? { decimals: currencyOf(currency).exponent, unit: currency, commaMayGroup: true }
    : { decimals: 2 },
);

/** A number that is never in the thousands, so `1.250` has one meaning. */
export const smallDecimalText = (unit: "%" | ""): z.ZodString => settingText(() => ({ unit }));

export const scaled = (text: string): bigint => parseDecimal(text, SETTING_SCALE) ?? 0n;

/** For a bound. Anything finer than the minor unit is dropped. */
export function settingInMinor(text: string, currency: string): bigint {
  return (scaled(text) * 10n ** BigInt(currencyOf(currency).exponent)) / 10n ** BigInt(SETTING_SCALE);
}
