// A date is `YYYY-MM-DD` text, so dates compare as text and belong to no time zone.

import { z } from "zod";
import { DAY_MS } from "../../../platform/clock.ts";
import { readDay, readInstant, readTimeOfDay, readWith, textReader } from "../../../platform/readers/index.ts";

export const dateText = readWith(z.iso.date("must be a date such as 2027-01-31"), textReader(readDay));

export const timeOfDayText = readWith(
  z.iso.time({ precision: -1, error: "must be a time such as 09:00" }),
  textReader(readTimeOfDay),
);

const isoInstant = z.iso.datetime({ offset: true, error: "must be like 2027-01-01T00:00:00+03:00" });

export const instantText = readWith(
  isoInstant,
  textReader((text, { timeZone }) => {
    if (!timeZone || isoInstant.safeParse(text).success) return text;
    const read = readInstant(text, timeZone);
    return "fault" in read ? read : read.value.toISOString();
  }),
);

const dateOf = (ms: number): string => new Date(ms).toISOString().slice(0, 10);

export const addDays = (date: string, days: number): string => dateOf(Date.parse(date) + days * DAY_MS);

/** Monday is 1, and Sunday 7. */
export const weekdayOf = (date: string): number => new Date(date).getUTCDay() || 7;

/** That day of the month that is `months` after the date's, or the month's last if it is shorter. */
export function dayOfMonth(date: string, day: number, months = 0): string {
  const [year, month] = [Number(date.slice(0, 4)), Number(date.slice(5, 7)) - 1 + months];
  return dateOf(Math.min(Date.UTC(year, month, day), Date.UTC(year, month + 1, 0)));
}

/** The same day of a later month, or its last day. Count from one date, or a short month would shorten all after it. */
export const addMonths = (date: string, months: number): string => dayOfMonth(date, Number(date.slice(8)), months);

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS;

export interface Period {
  from: string;
  /** Inclusive. */
  to: string;
}

/** The billing cycle that a date lies in. Each ends on the billing day. */
export function cycleOf(date: string, billingDay: number): Period {
  const months = date <= dayOfMonth(date, billingDay) ? 0 : 1;
  return { from: addDays(dayOfMonth(date, billingDay, months - 1), 1), to: dayOfMonth(date, billingDay, months) };
}

/** `DD.MM.YYYY`. */
export const dottedDate = (date: string): string => date.split("-").reverse().join(".");
