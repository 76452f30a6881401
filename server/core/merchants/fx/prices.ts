// A rate's four prices, from those that were stated. The operator's own and the central bank's come in different files.

import { divideHalfUp, formatDecimal, parseDecimal, scaled } from "../../money/index.ts";
import type { Institution } from "../institutions/index.ts";
import type { Draft } from "./leaps.ts";
import { PRICES, type PriceName, RATE_SCALE } from "./rates.ts";

/** What `units` of a currency were said to cost, times ten to the `RATE_SCALE`. */
export interface Stated extends Partial<Record<PriceName, bigint>> {
  units: number;
}

const textOf = (price: bigint): string => formatDecimal(price, RATE_SCALE).replace(/\.?0+$/, "");

/** All four, or what is wrong. */
export function pricesOf(stated: Stated, { fx }: Institution): Record<PriceName, string> | string {
  const { buy, sell, central } = stated;
  const middle = stated.middle ?? (buy && sell ? (buy + sell) / 2n : central);
  if (!middle) return "there must be a middle or a central rate, or both buy and sell";
  const spread = divideHalfUp(middle * scaled(fx.spreadPercent), scaled("100"));
  const all = { buy: buy ?? middle - spread, sell: sell ?? middle + spread, middle, central: central ?? middle };
  if (all.buy > middle || middle > all.sell) return "buy must not be above middle, nor middle above sell";
  return { buy: textOf(all.buy), sell: textOf(all.sell), middle: textOf(middle), central: textOf(all.central) };
}

/** A later statement replaces only the prices that it has. A new `middle` replaces the `buy` and `sell` around it too. */
export function overlaid(earlier: Stated | undefined, later: Stated): Stated {
  if (!earlier) return later;
  const replaced = later.middle ? ["buy", "sell"] : later.buy || later.sell ? ["middle"] : [];
  const kept = PRICES.filter((name) => earlier[name] && !later[name] && !replaced.includes(name));
  const merged: Stated = { units: kept.length > 0 ? Math.max(earlier.units, later.units) : later.units };
  for (const name of PRICES) {
    const { units, [name]: price } = kept.includes(name) ? earlier : later;
    if (price) merged[name] = divideHalfUp(price * BigInt(merged.units), BigInt(units));
  }
  return merged;
}

const EXPLANATIONS: PriceName[][] = [["central"], ["buy", "sell"], ["middle"], ["buy", "sell", "central"]];

/** A row that does not record it is taken to have stated the fewest prices that explain the rest. */
export function statedIn(rate: Draft, head: Institution): Stated {
  const only = (names: readonly string[]): Stated => ({
    units: rate.units,
    ...Object.fromEntries(
      PRICES.filter((name) => names.includes(name)).map((name) => [name, parseDecimal(rate[name], RATE_SCALE)]),
    ),
  });
  function explains(names: PriceName[]): boolean {
    const prices = pricesOf(only(names), head);
    return typeof prices !== "string" && PRICES.every((name) => prices[name] === rate[name]);
  }
  return only(rate.stated ?? EXPLANATIONS.find(explains) ?? PRICES);
}
