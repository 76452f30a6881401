export { type DayRule, endOf, postingDateOf, shiftMinutesOf } from "./cut-off.ts";
export {
  addDays,
  addMonths,
  cycleOf,
  dateText,
  dayOfMonth,
  daysBetween,
  dottedDate,
  instantText,
  type Period,
  timeOfDayText,
  weekdayOf,
} from "./dates.ts";
export { isWithinHours } from "./hours.ts";
export { retryDays } from "./retry-days.ts";
export { addWorkingDays, type Calendar, calendarSchema, isWorkingDay, toWorkingDay } from "./working-days.ts";
