import { toCardinal } from "n2words/ru-RU";
import { wallClock } from "../../../platform/clock.ts";
import { dottedDate } from "../../money/index.ts";

const plural = new Intl.PluralRules("ru");
const ROUBLES: Record<string, string> = { one: "рубль", few: "рубля", many: "рублей" };
const KOPECKS: Record<string, string> = { one: "копейка", few: "копейки", many: "копеек" };

const kopecksOf = (amountMinor: bigint): string => String(amountMinor % 100n).padStart(2, "0");

/** As a payment order has it: roubles in words from a capital letter, and kopecks in figures. */
export function sumInWords(amountMinor: bigint): string {
  const roubles = amountMinor / 100n;
  const [words, kopecks] = [toCardinal(roubles), kopecksOf(amountMinor)];
  const unit = (names: Record<string, string>, count: bigint | string): string =>
    names[plural.select(Number(count))] ?? "";
  return `${words.charAt(0).toUpperCase()}${words.slice(1)} ${unit(ROUBLES, roubles)} ${kopecks} ${unit(KOPECKS, kopecks)}`;
}

export const sumInFigures = (amountMinor: bigint): string => `${amountMinor / 100n}-${kopecksOf(amountMinor)}`;

export function russianDate(instant: Date, timeZone: string): string {
  return dottedDate(wallClock(instant, timeZone).date);
}
