import { sumOf } from "./decimal.ts";

/**
 * Divides an amount in proportion to the weights, so that the parts add up to it exactly. Each part is rounded down, and the
 * kopecks that are left go to the largest remainders, the earlier first. If the amount is within the weights' sum, no part is
 * above its weight.
 */
export function apportion(amountMinor: bigint, weights: readonly bigint[]): bigint[] {
  const total = sumOf(weights, (weight) => weight);
  if (total === 0n) return weights.map(() => 0n);
  const parts = weights.map((weight) => ({
    whole: (amountMinor * weight) / total,
    remainder: (amountMinor * weight) % total,
  }));
  const spare = Number(amountMinor - sumOf(parts, ({ whole }) => whole));
  const roundedUp = new Set(parts.toSorted((a, b) => Number(b.remainder - a.remainder)).slice(0, spare));
  return parts.map((part) => part.whole + (roundedUp.has(part) ? 1n : 0n));
}
