// What an early repayment or a refund makes of the portions that are not paid yet.
import type { Portion } from "../../../../drizzle/schema/index.ts";
import { addDays, daysBetween, divideHalfUp, least } from "../../money/index.ts";
import { type Basis, interestOn, rateBetween } from "./interest.ts";
import { amountOf, feesOf, largestOf, layOut, principalOf, totalOf } from "./schedule.ts";
import { bearsInterest } from "./scheme.ts";

export interface Repayment {
  date: string;
  amountMinor: bigint;
  keep: "tenor" | "portion";
}

/** The sum that is paid, in its two parts, and the portions that remain. */
export interface Repaid extends Pick<Portion, "principalMinor" | "feeMinor"> {
  unpaid: Portion[];
}

/** A repayment may be any sum up to `dueMinor`, from `fromMinor` to `toMinor`, or `payoffMinor`. */
export type RepaymentBounds = Record<"dueMinor" | "fromMinor" | "toMinor" | "payoffMinor", bigint>;

function split(unpaid: readonly Portion[], today: string): { due: Portion[]; future: Portion[] } {
  return { due: unpaid.filter(({ date }) => date <= today), future: unpaid.filter(({ date }) => date > today) };
}

/** The part of the next portion's fee that has been earned by the end of `today`. */
function accruedOn(basis: Basis, future: readonly Portion[], today: string): bigint {
  const [next] = future;
  if (!next) return 0n;
  if (basis.terms.accruedInterest === "waived") return next.carriedMinor;
  const tomorrow = addDays(today, 1);
  if (bearsInterest(basis.terms))
    return next.carriedMinor + interestOn(principalOf(future), rateBetween(basis, next.since, tomorrow));
  const days = Math.max(0, daysBetween(next.since, tomorrow));
  return divideHalfUp(next.feeMinor * BigInt(days), BigInt(Math.max(1, daysBetween(next.since, next.date))));
}

/** Future fees are waived, except a flat one, which was the price of the whole plan. */
function payoffOf(basis: Basis, unpaid: readonly Portion[], today: string): bigint {
  const { due, future } = split(unpaid, today);
  const feeMinor = basis.terms.method === "flat-fee" ? feesOf(future) : accruedOn(basis, future, today);
  const payoffMinor = totalOf(due) + principalOf(future) + least(feeMinor, feesOf(future));
  // Rounding may have left only a fee that is waived, and a card cannot be charged nothing.
  return payoffMinor === 0n && unpaid.length > 0 ? 1n : payoffMinor;
}

export function repaymentBounds(basis: Basis, unpaid: readonly Portion[], today: string): RepaymentBounds {
  const { due, future } = split(unpaid, today);
  const dueMinor = totalOf(due);
  return {
    dueMinor,
    fromMinor: dueMinor + totalOf(future.slice(0, 1)),
    toMinor: dueMinor + principalOf(future) - 1n,
    payoffMinor: payoffOf(basis, unpaid, today),
  };
}

/** Oldest first, and in each the fee before the principal. */
function cover(due: readonly Portion[], amountMinor: bigint): Portion[] {
  let left = amountMinor;
  const covered = due.map((portion) => {
    const fee = least(left, portion.feeMinor);
    const principal = least(left - fee, portion.principalMinor);
    left -= fee + principal;
    return { ...portion, feeMinor: portion.feeMinor - fee, principalMinor: portion.principalMinor - principal };
  });
  return covered.filter((portion) => amountOf(portion) > 0n);
}

function prepay(basis: Basis, future: readonly Portion[], { date, amountMinor, keep }: Repayment): Portion[] {
  const carries = bearsInterest(basis.terms) && basis.terms.accruedInterest === "charged";
  const slots = future.map((portion, place) =>
    place === 0 && carries && portion.since <= date
      ? { ...portion, since: addDays(date, 1), carriedMinor: accruedOn(basis, future, date) }
      : portion,
  );
  function over(count: number): Portion[] {
    const feeMinor = feesOf(basis.terms.method === "flat-fee" ? future : future.slice(0, count));
    return layOut(basis, principalOf(future) - amountMinor, slots.slice(0, count), feeMinor);
  }
  for (let count = 1; keep === "portion" && count < future.length; count++) {
    const shorter = over(count);
    if (largestOf(shorter) <= largestOf(future)) return shorter;
  }
  return over(future.length);
}

/** Nothing if the amount is outside the bounds. */
export function repay(basis: Basis, unpaid: readonly Portion[], repayment: Repayment): Repaid | undefined {
  const { date, amountMinor } = repayment;
  const { dueMinor, fromMinor, toMinor, payoffMinor } = repaymentBounds(basis, unpaid, date);
  const { due, future } = split(unpaid, date);
  let left: Portion[];
  if (amountMinor === payoffMinor) left = [];
  else if (amountMinor <= dueMinor) left = [...cover(due, amountMinor), ...future];
  else if (amountMinor < fromMinor || amountMinor > toMinor) return undefined;
  else left = prepay(basis, future, { ...repayment, amountMinor: amountMinor - dueMinor });
  const principalMinor = principalOf(unpaid) - principalOf(left);
  return { principalMinor, feeMinor: amountMinor - principalMinor, unpaid: left };
}

/** Takes a sum off the principal, with the fees on it: evenly off the future portions, and then off the latest due. */
export function waive(basis: Basis, unpaid: readonly Portion[], today: string, waivedMinor: bigint): Portion[] {
  if (waivedMinor >= principalOf(unpaid)) return [];
  const { due, future } = split(unpaid, today);
  const [before, after] = [principalOf(future), principalOf(future) - waivedMinor];
  if (after > 0n) {
    const shrunk = (feeMinor: bigint): bigint => divideHalfUp(feeMinor * after, before);
    const slots = future.map((portion) => ({ ...portion, carriedMinor: shrunk(portion.carriedMinor) }));
    return [...due, ...layOut(basis, after, slots, shrunk(feesOf(future)))];
  }
  let left = principalOf(unpaid) - waivedMinor;
  return due.flatMap((portion) => {
    if (left === 0n) return [];
    const principalMinor = least(left, portion.principalMinor);
    left -= principalMinor;
    if (principalMinor === portion.principalMinor) return portion;
    return {
      ...portion,
      principalMinor,
      feeMinor: divideHalfUp(portion.feeMinor * principalMinor, portion.principalMinor),
    };
  });
}
