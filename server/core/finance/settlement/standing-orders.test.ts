import { expect, test } from "vitest";
import { standingOrdersSchema } from "../../merchants/products/index.ts";
import { addDays, calendarSchema } from "../../money/calendar/index.ts";
import { isDue, sharesOf } from "./standing-orders.ts";

const ordersOf = (...given) =>
  standingOrdersSchema.parse(given.map((order, index) => ({ code: `o${index}`, ...order })));

test.each([
  { orders: [{ floor: "200", threshold: "500" }], balance: 1000_00n, paid: [800_00n] },
  { orders: [{ floor: "200", threshold: "500" }], balance: 500_00n, paid: [] },
  { orders: [{ percent: "10" }], balance: 1000_00n, paid: [100_00n] },
  { orders: [{ percent: "90" }], balance: 1000_00n, paid: [900_00n] },
  { orders: [{ priority: 20 }, { percent: "10", priority: 10 }], balance: 1000_00n, paid: [100_00n, 900_00n] },
  { orders: [{ minimum: "100" }], balance: 99_99n, paid: [] },
  { orders: [{ maximum: "300" }, {}], balance: 1000_00n, paid: [300_00n, 700_00n] },
  { orders: [{ floor: "50" }], balance: 20_00n, paid: [] },
  { orders: [{}], balance: -5_00n, paid: [] },
])("standing orders $orders pay $paid of $balance", ({ orders, balance, paid }) => {
  expect(sharesOf(ordersOf(...orders), balance, "RUB").map(({ amountMinor }) => amountMinor)).toEqual(paid);
});

test.each([
  [{ schedule: "monthly", day: 15 }, "2025-03", [17]],
  [{ schedule: "monthly", day: 15, holiday: "previous" }, "2025-03", [14]],
  [{ schedule: "monthly", day: 15 }, "2025-04", [16]],
  [{ schedule: "monthly", day: 15, validUntil: "2025-04-15" }, "2025-04", [16]],
  [{ schedule: "monthly", day: 15, validFrom: "2025-04-16" }, "2025-04", []],
  [{ schedule: "monthly", day: 14 }, "2025-03", [17]],
  [{ schedule: "monthly", day: 14, holiday: "previous" }, "2025-03", [17]],
  [{ schedule: "monthly", day: 16, holiday: "previous" }, "2025-03", [14]],
  [{ schedule: "monthly", day: 31 }, "2025-02", [3]],
  [{ schedule: "monthly", day: 31 }, "2025-03", [3]],
  [{ schedule: "monthly", day: 31, months: [3, 6, 9, 12] }, "2025-04", [1]],
  [{ schedule: "monthly", day: 31, months: [3, 6, 9, 12] }, "2025-03", []],
  [{ schedule: "monthly", day: 31, months: [12] }, "2025-01", [1]],
  [{ schedule: "monthly", day: 10, months: [6], validFrom: "2010-01-10" }, "2009-06", []],
  [{ schedule: "monthly", day: 10, months: [6], validFrom: "2010-01-10" }, "2010-06", [11]],
  [{ schedule: "monthly", day: 10, months: [6] }, "2010-05", []],
  [{ schedule: "weekly", day: 1 }, "2025-03", [3, 11, 17, 24]],
  [{ schedule: "cycle", day: 1 }, "2025-03", [11]],
  [{ schedule: "cycle", day: 5 }, "2025-03", [12]],
  [{ validFrom: "2025-03-06", validUntil: "2025-03-12" }, "2025-03", [6, 7, 11, 12]],
])("%j runs in %s on %j", (given, month, days) => {
  const timing = { calendar: calendarSchema.parse({ holidays: ["2025-03-10"] }), billingDay: 7 };
  const dates = Array.from({ length: 28 }, (_, index) => addDays(`${month}-01`, index));
  expect(dates.filter((date) => isDue(ordersOf(given)[0], date, timing)).map((date) => Number(date.slice(8)))).toEqual(
    days,
  );
});
