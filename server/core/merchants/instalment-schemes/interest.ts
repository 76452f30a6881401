import type { InstalmentTerms } from "../../../../drizzle/schema/index.ts";
import { addMonths, daysBetween, divideHalfUp, scaled } from "../../money/index.ts";

/** What all of a plan's arithmetic starts from. */
export interface Basis {
  terms: InstalmentTerms;
  currency: string;
  purchaseDate: string;
}

/** A day is a whole number of these parts of a year, in a month of 28 to 31 days and in a year of either length. */
const YEAR = 12n * 377_580n * 365n * 366n;

/** Rates are exact, in these parts of one. */
export const WHOLE: bigint = YEAR * scaled("100");

const overlap = (from: string, to: string, start: string, end: string): bigint =>
  BigInt(Math.max(0, daysBetween(from > start ? from : start, to < end ? to : end)));

const monthNumber = (date: string): number => Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7));

/** Each of the plan's months is a twelfth of a year, shared among its days. */
function timeByMonths(purchaseDate: string, from: string, to: string): bigint {
  let parts = 0n;
  const first = monthNumber(purchaseDate);
  for (let month = monthNumber(from) - first - 1; month <= monthNumber(to) - first; month++) {
    const [start, end] = [addMonths(purchaseDate, month), addMonths(purchaseDate, month + 1)];
    parts += (overlap(from, to, start, end) * YEAR) / BigInt(12 * daysBetween(start, end));
  }
  return parts;
}

function timeByDays(from: string, to: string): bigint {
  let parts = 0n;
  for (let year = Number(from.slice(0, 4)); year <= Number(to.slice(0, 4)); year++) {
    const [start, end] = [`${year}-01-01`, `${year + 1}-01-01`];
    parts += (overlap(from, to, start, end) * YEAR) / BigInt(daysBetween(start, end));
  }
  return parts;
}

/** For the days from `since` up to but not including `until`, less any in the free months. */
export function rateBetween({ terms, purchaseDate }: Basis, since: string, until: string): bigint {
  const freeUntil = addMonths(purchaseDate, terms.freeMonths);
  const from = since > freeUntil ? since : freeUntil;
  const time = terms.dayCount === "actual" ? timeByDays(from, until) : timeByMonths(purchaseDate, from, until);
  return scaled(terms.percent) * time;
}

export const interestOn = (owedMinor: bigint, rate: bigint): bigint => divideHalfUp(owedMinor * rate, WHOLE);
