import { expect, test } from "vitest";
import { addWorkingDays, calendarSchema, cycleOf, endOf, postingDateOf, toWorkingDay } from "./index.ts";

test.each([
  ["2020-06-15", 31, "2020-06-01", "2020-06-30"],
  ["2020-06-08", 7, "2020-06-08", "2020-07-07"],
  ["2020-07-07", 7, "2020-06-08", "2020-07-07"],
  ["2020-12-01", 24, "2020-11-25", "2020-12-24"],
  ["2020-02-10", 31, "2020-02-01", "2020-02-29"],
  ["2021-02-10", 31, "2021-02-01", "2021-02-28"],
  ["2021-04-30", 31, "2021-04-01", "2021-04-30"],
  ["2021-03-01", 30, "2021-03-01", "2021-03-30"],
  ["2020-12-31", 24, "2020-12-25", "2021-01-24"],
])("%s with billing day %i lies in the cycle from %s to %s", (date, billingDay, from, to) => {
  expect(cycleOf(date, billingDay)).toEqual({ from, to });
});

test("dates shift over weekends and holidays, and stop on a Saturday that is worked", () => {
  const calendar = calendarSchema.parse({ holidays: ["2020-06-12"], workingDays: ["2020-06-20"] });
  expect(toWorkingDay(calendar, "2020-05-31", "previous")).toBe("2020-05-29");
  expect(toWorkingDay(calendar, "2020-06-12", "next")).toBe("2020-06-15");
  expect([0, 1, 6].map((days) => addWorkingDays(calendar, "2020-06-11", days))).toEqual([
    "2020-06-11",
    "2020-06-15",
    "2020-06-20",
  ]);
  expect(calendarSchema.safeParse({ weekend: [1, 2, 3, 4, 5, 6, 7] }).success).toBe(false);
});

test.each([
  ["Europe/Moscow", "00:00", "2027-01-11", "2027-01-11T21:00:00Z"],
  ["Europe/Moscow", "18:00", "2027-01-11", "2027-01-11T15:00:00Z"],
  ["Europe/Moscow", "02:00", "2027-01-11", "2027-01-11T23:00:00Z"],
  ["Asia/Vladivostok", "00:00", "2027-01-11", "2027-01-11T14:00:00Z"],
  // The clocks skip 02:00 that night.
  ["Europe/Prague", "02:00", "2027-03-27", "2027-03-28T01:00:00Z"],
])("in %s with a cut-off at %s, %s ends at %s", (timeZone, cutOff, date, end) => {
  const rule = { timeZone, cutOff };
  expect(endOf(rule, date)).toEqual(new Date(end));
  expect(postingDateOf(rule, new Date(Date.parse(end) - 1))).toBe(date);
  expect(postingDateOf(rule, new Date(end)) > date).toBe(true);
});
