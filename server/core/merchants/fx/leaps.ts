// The guard against a mistyped rate.
import type { Rate } from "../../../../drizzle/schema/index.ts";
import { inverse, product, scaled } from "../../money/index.ts";
import type { Institution } from "../institutions/index.ts";
import { PRICES, priceOf } from "./rates.ts";

export type Draft = Omit<Rate, "sequence" | "author" | "loadedAt">;

/** To buy a currency is to sell the one that it is quoted against. */
const TURNED = { buy: "sell", sell: "buy", middle: "middle", central: "central" } as const;

/** `before` may be quoted the other way round, or a row with its two currencies mixed up would pass unchecked. */
export function leapOf(before: Draft, rate: Draft, { fx }: Institution): string | undefined {
  const isTurned = before.currency !== rate.currency;
  for (const name of PRICES) {
    const divisor = isTurned ? priceOf(before, TURNED[name]) : inverse(priceOf(before, name));
    const [now = 0n, was = 1n] = product(priceOf(rate, name), divisor).map(BigInt);
    if ((now > was ? now - was : was - now) * scaled("100") <= was * scaled(fx.maxChangePercent)) continue;
    const stated = (each: Draft): string =>
      `${each[each === before && isTurned ? TURNED[name] : name]} ${each.against} for ${each.units} ${each.currency}`;
    return `${rate.currency} ${name} moves by more than ${fx.maxChangePercent}%, from ${stated(before)} to ${stated(rate)}`;
  }
  return undefined;
}

/** A pair's first rate has none to be held against, but a decimal comma that split a price leaves it far from the others. */
export function gapIn(rate: Draft): string | undefined {
  const [lowest = "buy", , , highest = "sell"] = PRICES.toSorted((a, b) => Number(rate[a]) - Number(rate[b]));
  if (Number(rate[highest]) <= 2 * Number(rate[lowest])) return undefined;
  return `${rate.currency} ${highest} is ${rate[highest]}, more than twice its ${lowest} of ${rate[lowest]}`;
}
