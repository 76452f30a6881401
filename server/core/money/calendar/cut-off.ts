import { after, MINUTE_MS, offsetMinutesAt, wallClock } from "../../../platform/clock.ts";
import { addDays } from "./dates.ts";

export interface DayRule {
  timeZone: string;
  /** `hh:mm`. From noon on it ends a day early, and before noon it lets the day run into the next morning. */
  cutOff: string;
}

/** What to add to the wall clock, so that its date turns at the cut-off. */
export function shiftMinutesOf({ cutOff }: DayRule): number {
  const minutes = Number(cutOff.slice(0, 2)) * 60 + Number(cutOff.slice(3));
  return minutes < 12 * 60 ? -minutes : 24 * 60 - minutes;
}

export function postingDateOf(rule: DayRule, instant: Date): string {
  const minutes = offsetMinutesAt(instant, rule.timeZone) + shiftMinutesOf(rule);
  return wallClock(after(instant, minutes * MINUTE_MS), "UTC").date;
}

/** The first instant that no longer belongs to the date. A time that the clocks skip counts as the hour after it. */
export function endOf(rule: DayRule, date: string): Date {
  const asUtc = after(new Date(addDays(date, 1)), -shiftMinutesOf(rule) * MINUTE_MS);
  const shifted = (near: Date): Date => after(asUtc, -offsetMinutesAt(near, rule.timeZone) * MINUTE_MS);
  const guesses = [shifted(shifted(asUtc)), shifted(shifted(shifted(asUtc)))];
  return new Date(Math.max(...guesses.map(Number)));
}
