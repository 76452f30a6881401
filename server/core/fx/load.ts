import { fxRates, type Rate } from "../../../drizzle/schema/index.ts";
import { instantAt } from "../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../platform/contention.ts";
import type { Problem } from "../../platform/json-file.ts";
import { repeats } from "../../platform/plan.ts";
import type { Platform } from "../../platform/platform.ts";
import { currentRevision, nextRevision } from "../../platform/settings-cache.ts";
import { insertAll, write } from "../../platform/writes.ts";
import { type Institution, institutionsOf } from "../institutions/index.ts";
import { divideHalfUp, formatDecimal, inverse, isCurrency, parseDecimal, product, scaled } from "../money/index.ts";
import { PRICES, type PriceName, priceOf, RATE_SCALE, rateAt } from "./rates.ts";

/** A rate as a file gives it. Prices are plain decimals, and the date and time are the head office's. */
export interface GivenRate extends Partial<Record<PriceName, string>> {
  /** Where it stands, such as `line 3`. */
  place: string;
  date: string;
  time?: string;
  currency: string;
  against?: string;
  units?: string;
}

export type RatesResult = { problems: Problem[] } | { loaded: number; unchanged: number };

type Draft = Omit<Rate, "sequence" | "stated" | "author" | "loadedAt">;

const textOf = (price: bigint): string => formatDecimal(price, RATE_SCALE).replace(/\.?0+$/, "");

function pricesOf(given: GivenRate, { fx }: Institution): Record<PriceName, string> | string {
  const unreadable = PRICES.find((name) => given[name] !== undefined && !parseDecimal(given[name], RATE_SCALE));
  if (unreadable) return `${unreadable} must be above 0, with at most ${RATE_SCALE} decimals`;
  const [buy, sell, stated, central] = PRICES.map((name) => parseDecimal(given[name] ?? "", RATE_SCALE));
  const middle = stated ?? (buy && sell ? (buy + sell) / 2n : central);
  if (!middle) return "there must be a middle or a central rate, or both buy and sell";
  const spread = divideHalfUp(middle * scaled(fx.spreadPercent), scaled("100"));
  const all = { buy: buy ?? middle - spread, sell: sell ?? middle + spread, middle, central: central ?? middle };
  if (all.buy > middle || middle > all.sell) return "buy must not be above middle, nor middle above sell";
  return { buy: textOf(all.buy), sell: textOf(all.sell), middle: textOf(middle), central: textOf(all.central) };
}

function draftOf(given: GivenRate, head: Institution): Draft | string {
  const { currency, against = head.currency, units = "1", date, time = "00:00:00" } = given;
  const unknown = [currency, against].find((code) => !isCurrency(code));
  if (unknown !== undefined) return `${JSON.stringify(unknown)} is not an ISO 4217 code`;
  if (currency === against) return `${currency} cannot have a rate against itself`;
  if (!/^[1-9]\d{0,8}(\.0*)?$/.test(units)) return "units must be a whole number above 0";
  const effectiveFrom = instantAt(date, time, head.timeZone);
  if (!effectiveFrom) return `${date} ${time} does not exist in ${head.timeZone}`;
  const prices = pricesOf(given, head);
  return typeof prices === "string" ? prices : { currency, against, units: Number(units), effectiveFrom, ...prices };
}

/** To buy a currency is to sell the one that it is quoted against. */
const TURNED = { buy: "sell", sell: "buy", middle: "middle", central: "central" } as const;

/** `before` may be quoted the other way round, or a row with its two currencies mixed up would pass unchecked. */
function leapOf(before: Draft, rate: Draft, { fx }: Institution): string | undefined {
  const isTurned = before.currency !== rate.currency;
  for (const name of PRICES) {
    const divisor = isTurned ? priceOf(before, TURNED[name]) : inverse(priceOf(before, name));
    const [now = 0n, was = 1n] = product(priceOf(rate, name), divisor).map(BigInt);
    if ((now > was ? now - was : was - now) * scaled("100") <= was * scaled(fx.maxChangePercent)) continue;
    const stated = (each: Draft): string =>
      `${each[each === before && isTurned ? TURNED[name] : name]} ${each.against} for ${each.units} ${each.currency}`;
    return `${rate.currency} ${name} moves by more than ${fx.maxChangePercent}%, from ${stated(before)} to ${stated(rate)}`;
  }
  return undefined;
}

const pairOf = ({ currency, against }: Draft): string => `${currency}/${against}`;
const isSame = (a: Draft, b: Draft): boolean =>
  Number(a.effectiveFrom) === Number(b.effectiveFrom) &&
  a.units === b.units &&
  PRICES.every((name) => a[name] === b[name]);

/** All of them, or none. Each is held against the rate before it, unless `acceptLeaps` is set. */
export function loadRates(
  platform: Platform,
  given: readonly GivenRate[],
  { author, acceptLeaps = false }: { author: string; acceptLeaps?: boolean },
): Promise<RatesResult> {
  const { db, clock, cache } = platform;
  return untilSettled<RatesResult>(async () => {
    const revision = await currentRevision(db);
    const { head } = await institutionsOf(platform);
    const read = given.map((each) => ({ path: each.place, rate: draftOf(each, head) }));
    const problems = read.flatMap(({ path, rate }) => (typeof rate === "string" ? [{ path, message: rate }] : []));
    const drafts = read.flatMap(({ path, rate }) => (typeof rate === "string" ? [] : [{ path, rate }]));
    const keyOf = ({ rate }: { rate: Draft }): string => `${pairOf(rate)} ${Number(rate.effectiveFrom)}`;
    for (const repeat of repeats(drafts, keyOf, (index) => drafts[index]?.path ?? "")) problems.push(repeat);
    const [latest, fresh] = [new Map<string, Draft>(), [] as Draft[]];
    for (const { path, rate } of drafts.toSorted(
      (a, b) => Number(a.rate.effectiveFrom) - Number(b.rate.effectiveFrom),
    )) {
      const turned = { ...rate, currency: rate.against, against: rate.currency };
      const stored = await rateAt(platform, rate, rate.effectiveFrom);
      const [before] = [
        latest.get(pairOf(rate)),
        stored,
        latest.get(pairOf(turned)),
        await rateAt(platform, turned, rate.effectiveFrom),
      ]
        .filter((each) => each !== undefined)
        .sort((a, b) => Number(b.effectiveFrom) - Number(a.effectiveFrom));
      const message = before && !acceptLeaps ? leapOf(before, rate, head) : undefined;
      if (message) problems.push({ path, message });
      if (!stored || !isSame(stored, rate)) fresh.push(rate);
      latest.set(pairOf(rate), rate);
    }
    if (problems.length > 0) return { problems };
    const rows = fresh.map((rate) => ({ ...rate, sequence: revision + 1, author, loadedAt: clock.now() }));
    const writes = rows.length > 0 ? [nextRevision(revision), write(insertAll(fxRates, rows))] : [];
    if (!(await db.tryCommit(writes)).committed) return LOST_RACE;
    await cache.refresh();
    return { loaded: rows.length, unchanged: given.length - rows.length };
  });
}
