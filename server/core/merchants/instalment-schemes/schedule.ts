// In every method the last portion takes what rounding has left, so the principal always adds up.
import type { Portion } from "../../../../drizzle/schema/index.ts";
import { addMonths, divideHalfUp, greatest, least, scaled, settingInMinor, sumOf } from "../../money/index.ts";
import { type Basis, interestOn, rateBetween, WHOLE } from "./interest.ts";
import { bearsInterest } from "./scheme.ts";

/** A portion that has no amounts yet. */
export type Slot = Omit<Portion, "principalMinor" | "feeMinor">;

export const amountOf = ({ principalMinor, feeMinor }: Portion): bigint => principalMinor + feeMinor;
export const totalOf = (portions: readonly Portion[]): bigint => sumOf(portions, amountOf);
export const principalOf = (portions: readonly Portion[]): bigint => sumOf(portions, (each) => each.principalMinor);
export const feesOf = (portions: readonly Portion[]): bigint => sumOf(portions, (each) => each.feeMinor);
export const largestOf = (portions: readonly Portion[]): bigint => portions.map(amountOf).reduce(greatest, 0n);

function rounded({ terms, currency }: Basis, numerator: bigint, denominator: bigint): bigint {
  const unit = greatest(settingInMinor(terms.roundTo ?? "0", currency), 1n);
  return divideHalfUp(numerator, denominator * unit) * unit;
}

/** The one sum that, paid at the end of each period, is worth what is owed now with the fee that is carried. */
function levelAmount(basis: Basis, owedMinor: bigint, carriedMinor: bigint, rates: readonly bigint[]): bigint {
  const [first = 0n, ...later] = rates;
  // What one unit on each date is worth on the first date, as a fraction.
  let [worth, divisor] = [1n, 1n];
  for (const rate of later.toReversed())
    [worth, divisor] = [divisor * (WHOLE + rate) + worth * WHOLE, divisor * (WHOLE + rate)];
  return rounded(basis, (owedMinor * (WHOLE + first) + carriedMinor * WHOLE) * divisor, worth * WHOLE);
}

/** After a long deferral, an annuity's first portions are all interest, and what they do not cover bears interest too. */
function withInterest(basis: Basis, principalMinor: bigint, slots: readonly Slot[]): Portion[] {
  const rates = slots.map(({ since, date }) => rateBetween(basis, since, date));
  const equalShare = rounded(basis, principalMinor, BigInt(slots.length));
  let [owedMinor, uncoveredMinor] = [principalMinor, 0n];
  let level: bigint | undefined;
  return slots.map((slot, place) => {
    const isLast = place === slots.length - 1;
    const carriedMinor = place === 0 ? slot.carriedMinor : uncoveredMinor;
    const earnedMinor = carriedMinor + interestOn(owedMinor + uncoveredMinor, rates[place] ?? 0n);
    let [share, feeMinor] = [equalShare, earnedMinor];
    if (basis.terms.method === "annuity") {
      level ??= levelAmount(basis, owedMinor, carriedMinor, rates.slice(place));
      share = greatest(level - earnedMinor, 0n);
      if (basis.terms.spreadsInterest && !isLast) feeMinor = least(earnedMinor, level);
      else if (earnedMinor > level) level = undefined;
    }
    const repaid = isLast ? owedMinor : least(share, owedMinor);
    [owedMinor, uncoveredMinor] = [owedMinor - repaid, earnedMinor - feeMinor];
    return { ...slot, carriedMinor, principalMinor: repaid, feeMinor };
  });
}

function withFixedFee(basis: Basis, principalMinor: bigint, slots: readonly Slot[], wholeFeeMinor: bigint): Portion[] {
  const count = BigInt(slots.length);
  const level = rounded(basis, principalMinor + wholeFeeMinor, count);
  const feeShare = least(wholeFeeMinor / count, level);
  let [owedMinor, feeLeft] = [principalMinor, wholeFeeMinor];
  return slots.map((slot, place) => {
    const isLast = place === slots.length - 1;
    const [repaid, feeMinor] = isLast ? [owedMinor, feeLeft] : [least(level - feeShare, owedMinor), feeShare];
    [owedMinor, feeLeft] = [owedMinor - repaid, feeLeft - feeMinor];
    return { ...slot, principalMinor: repaid, feeMinor };
  });
}

/** `fixedFeeMinor` is for the methods that bear no interest. A portion that comes to nothing is left out. */
export function layOut(basis: Basis, principalMinor: bigint, slots: readonly Slot[], fixedFeeMinor: bigint): Portion[] {
  const portions = bearsInterest(basis.terms)
    ? withInterest(basis, principalMinor, slots)
    : withFixedFee(basis, principalMinor, slots, fixedFeeMinor);
  return portions.filter((portion) => amountOf(portion) > 0n);
}

function fixedFeeOf({ terms }: Basis, priceMinor: bigint, tenor: number): bigint {
  const twelfths =
    terms.method === "annual-fee"
      ? Math.max(0, tenor + terms.deferredMonths - terms.freeMonths)
      : 12 * (terms.method === "portion-fee" ? tenor : 1);
  return divideHalfUp(priceMinor * scaled(terms.percent) * BigInt(twelfths), 12n * scaled("100"));
}

/** A new plan's portions. Unless they are deferred, the first is on the day of the purchase. */
export function scheduleOf(basis: Basis, priceMinor: bigint, tenor: number): Portion[] {
  const dateOf = (place: number): string => addMonths(basis.purchaseDate, basis.terms.deferredMonths + place);
  const slots = Array.from({ length: tenor }, (_, place) => ({
    number: place + 1,
    date: dateOf(place),
    since: place === 0 ? basis.purchaseDate : dateOf(place - 1),
    carriedMinor: 0n,
    orderId: null,
  }));
  return layOut(basis, priceMinor, slots, fixedFeeOf(basis, priceMinor, tenor));
}
