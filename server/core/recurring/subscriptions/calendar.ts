import type { PayerSubscription } from "../../../../drizzle/schema/index.ts";
import { addDays, addMonths } from "../../money/index.ts";

type Calendar = Pick<PayerSubscription, "interval" | "intervalCount" | "startDate" | "endDate" | "maxCharges">;

const STEPS: Record<Calendar["interval"], (date: string, count: number) => string> = {
  day: addDays,
  week: (date, count) => addDays(date, 7 * count),
  month: addMonths,
  year: (date, count) => addMonths(date, 12 * count),
};

/** The date of the charge that follows so many paid ones. Nothing once the calendar has run out. */
export function dateAfter(calendar: Calendar, paidCharges: number): string | undefined {
  const { interval, intervalCount, startDate, endDate, maxCharges } = calendar;
  const date = STEPS[interval](startDate, intervalCount * paidCharges);
  return paidCharges === maxCharges || date > (endDate ?? date) ? undefined : date;
}
