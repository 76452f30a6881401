// A card's last month, as people and spreadsheets spell it. What could mean two months is refused.
import { monthNamed, readDay } from "../../../platform/readers/index.ts";
import { addDays } from "../../money/index.ts";

type Reading = [year: string | undefined, month: string | undefined];

/** A spreadsheet makes a month into its first day. Any other but the last is likely a month and year read as a day. */
function monthOfDate(text: string): Reading[] {
  const read = readDay(text);
  if ("fault" in read) return [];
  const date = read.value;
  return [date, addDays(date, 1)].some((day) => day.endsWith("-01")) ? [[date.slice(0, 4), date.slice(5, 7)]] : [];
}

function readingsOf(text: string): Reading[] {
  const [, name = "", year] = /^(\p{L}{3,9})[\s./-]+(\d\d|\d{4})$/u.exec(text) ?? [];
  if (year) return [[year, String(monthNamed(name))]];
  const [, first = "", second] = /^(\d{1,4}) ?[./-] ?(\d{1,4})$/.exec(text) ?? [];
  if (second) return [first.length === 4 ? [first, second] : [second, first]];
  if (!/^(\d{3,4}|\d{6})$/.test(text)) return monthOfDate(text);
  const digits = text.padStart(4, "0");
  return [
    [digits.slice(0, -2), digits.slice(-2)],
    [digits.slice(2), digits.slice(0, 2)],
  ];
}

export function readExpiry(text: string): { expiryMonth: number; expiryYear: number } | undefined {
  const [only, other] = readingsOf(text.slice(0, 40))
    .filter(([year = "", month = ""]) => /^(20)?\d\d$/.test(year) && /^(0?[1-9]|1[0-2])$/.test(month))
    .map(([year = "", month]) => ({ expiryMonth: Number(month), expiryYear: 2000 + Number(year.slice(-2)) }));
  return other ? undefined : only;
}
