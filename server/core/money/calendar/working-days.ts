import { z } from "zod";
import { wholeNumber } from "../../../platform/text.ts";
import { addDays, dateText, weekdayOf } from "./dates.ts";

export const calendarSchema = z.strictObject({
  weekend: z
    .array(wholeNumber(1, 7))
    .refine((days) => new Set(days).size < 7, "must leave a working day")
    .default([6, 7]),
  holidays: z.array(dateText).max(2000).default([]),
  /** Weekend days that are worked. */
  workingDays: z.array(dateText).max(2000).default([]),
});
export type Calendar = z.output<typeof calendarSchema>;

export function isWorkingDay({ weekend, holidays, workingDays }: Calendar, date: string): boolean {
  return workingDays.includes(date) || !(holidays.includes(date) || weekend.includes(weekdayOf(date)));
}

/** The date itself if it is a working day, or else the nearest one that way. */
export function toWorkingDay(calendar: Calendar, date: string, way: "next" | "previous"): string {
  let day = date;
  while (!isWorkingDay(calendar, day)) day = addDays(day, way === "next" ? 1 : -1);
  return day;
}

export function addWorkingDays(calendar: Calendar, date: string, days: number): string {
  let day = date;
  for (let left = days; left > 0; left--) day = toWorkingDay(calendar, addDays(day, 1), "next");
  return day;
}
