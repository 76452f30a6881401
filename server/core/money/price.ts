import { z } from "zod";
import { currencyOf } from "./currency.ts";
import { divideHalfUp } from "./decimal.ts";
import { decimalText, SETTING_SCALE, scaled, smallDecimalText } from "./setting.ts";

export const percentText: z.ZodString = smallDecimalText("%").refine(
  (text) => scaled(text) <= scaled("100"),
  "must be at most 100",
);

export const priceFields = {
  percent: percentText.default("0"),
  fixed: decimalText.default("0"),
  minimum: decimalText.optional(),
  maximum: decimalText.optional(),
};
export type Price = z.output<z.ZodObject<typeof priceFields>>;

export const inOrder = (low?: string, high?: string): boolean =>
  low === undefined || high === undefined || scaled(low) <= scaled(high);

export const priceBounds = z.refine<Price>(({ minimum, maximum }) => inOrder(minimum, maximum), {
  path: ["maximum"],
  error: "must not be below minimum",
});

/** Prices are worked out in these parts of a minor unit, which hold any percentage of any amount exactly. */
const PARTS = 100n * 10n ** BigInt(SETTING_SCALE);

/** Percent plus fixed, bounded, and rounded once, half up. `ofTotal` takes the percent of the amount with the price. */
export function priceFor(price: Price, amountMinor: bigint, currency: string, ofTotal = false): bigint {
  const inParts = (sum: string): bigint => scaled(sum) * 100n * 10n ** BigInt(currencyOf(currency).exponent);
  const bound = (sum: string | undefined): bigint | undefined =>
    sum === undefined ? undefined : divideHalfUp(inParts(sum), PARTS);
  const exact = amountMinor * scaled(price.percent) + inParts(price.fixed);
  const rounded = divideHalfUp(exact, ofTotal ? PARTS - scaled(price.percent) : PARTS);
  const [least = rounded, most = rounded] = [bound(price.minimum), bound(price.maximum)];
  if (rounded < least) return least;
  if (rounded > most) return most;
  return rounded;
}
