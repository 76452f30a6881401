import type { StandingOrder } from "../../merchants/index.ts";
import {
  addDays,
  type Calendar,
  cycleOf,
  dayOfMonth,
  divideHalfUp,
  isWorkingDay,
  scaled,
  settingInMinor,
  weekdayOf,
} from "../../money/index.ts";

export interface Timing {
  calendar: Calendar;
  billingDay: number;
}

/** Whether the date is one of the order's own, whatever the calendar says. */
function fallsOn({ schedule, day, months }: StandingOrder, date: string, billingDay: number): boolean {
  if (months && !months.includes(Number(date.slice(5, 7)))) return false;
  if (schedule === "weekly") return weekdayOf(date) === day;
  if (schedule === "monthly") return dayOfMonth(date, day) === date;
  return schedule === "daily" || cycleOf(addDays(date, -day), billingDay).to === addDays(date, -day);
}

/** The days off that come straight after a date, or with a step of -1, straight before it. */
function daysOffBeside(calendar: Calendar, date: string, step: 1 | -1): string[] {
  const days: string[] = [];
  for (let day = addDays(date, step); !isWorkingDay(calendar, day); day = addDays(day, step)) days.push(day);
  return days;
}

/**
 * Whether it runs as this date opens: for the date itself, or for a day off that shifts to it. A monthly order is for its
 * day's takings too, so it waits until that day has ended, unless it is told to go before a day off.
 */
export function isDue(order: StandingOrder, date: string, { calendar, billingDay }: Timing): boolean {
  if (!isWorkingDay(calendar, date)) return false;
  const { schedule, holiday, validFrom, validUntil } = order;
  const isValidOn = (day: string): boolean => (validFrom ?? day) <= day && day <= (validUntil ?? day);
  const isOwn = (day: string): boolean => fallsOn(order, day, billingDay);
  const shifted = daysOffBeside(calendar, date, holiday === "next" ? -1 : 1);
  if (schedule !== "monthly") return isValidOn(date) && [date, ...shifted].some(isOwn);
  const lastWorkingDay = addDays(daysOffBeside(calendar, date, -1).at(-1) ?? date, -1);
  return [lastWorkingDay, ...shifted].some((day) => isOwn(day) && isValidOn(day));
}

/** What it pays out of a balance. An amount below its minimum is not raised: it waits for the next time. */
export function amountFor(order: StandingOrder, balanceMinor: bigint, currency: string): bigint {
  const inMinor = (sum: string): bigint => settingInMinor(sum, currency);
  const freeMinor = balanceMinor - inMinor(order.floor);
  if (balanceMinor <= inMinor(order.threshold) || freeMinor <= 0n) return 0n;
  const share = divideHalfUp(freeMinor * scaled(order.percent), scaled("100"));
  const amountMinor = order.maximum !== undefined && share > inMinor(order.maximum) ? inMinor(order.maximum) : share;
  return amountMinor < inMinor(order.minimum ?? "0") ? 0n : amountMinor;
}

/** Lowest priority number first. Each sees what those before it have left. */
export function sharesOf(
  orders: readonly StandingOrder[],
  balanceMinor: bigint,
  currency: string,
): { order: StandingOrder; amountMinor: bigint }[] {
  let leftMinor = balanceMinor;
  return orders
    .toSorted((a, b) => a.priority - b.priority)
    .flatMap((order) => {
      const amountMinor = amountFor(order, leftMinor, currency);
      leftMinor -= amountMinor;
      return amountMinor > 0n ? { order, amountMinor } : [];
    });
}
