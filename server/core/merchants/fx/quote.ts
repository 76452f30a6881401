import type { Conversion, Ratio } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { inverse, product } from "../../money/index.ts";
import { institutionsOf } from "../institutions/index.ts";
import type { Terminal } from "../parties/index.ts";
import { tariffAt } from "../tariffs/index.ts";
import { priceOf, rateInForce } from "./rates.ts";

export type RateKind = "middle" | "buy-sell" | "central";

/** With `buy-sell`, we buy `from` and sell `to`. A rate that is quoted the other way round is turned over, if it is the newer. */
async function direct(platform: Platform, from: string, to: string, kind: RateKind): Promise<Ratio | undefined> {
  if (from === to) return ["1", "1"];
  const quoted = await rateInForce(platform, { currency: from, against: to });
  const turned = await rateInForce(platform, { currency: to, against: from });
  if (quoted && !(turned && turned.effectiveFrom > quoted.effectiveFrom))
    return priceOf(quoted, kind === "buy-sell" ? "buy" : kind);
  return turned && inverse(priceOf(turned, kind === "buy-sell" ? "sell" : kind));
}

/** By the pair's own rate if it has one, or else through the local currency. Nothing if a rate is missing. */
export async function quote(
  platform: Platform,
  { from, to, local }: Pick<Conversion, "from" | "to" | "local">,
  kind: RateKind,
): Promise<Conversion | undefined> {
  const [own, first, second, fromCentral, toCentral] = await Promise.all([
    direct(platform, from, to, kind),
    direct(platform, from, local, kind),
    direct(platform, local, to, kind),
    direct(platform, from, local, "central"),
    direct(platform, to, local, "central"),
  ]);
  if (!first || !second || !fromCentral || !toCentral) return undefined;
  const rate = own ?? product(first, second);
  const isCentral = String(rate) === String(product(fromCentral, inverse(toCentral)));
  return { from, to, local, rate, fromCentral, toCentral, ...(isCentral && { atCentral: true }) };
}

/** For a payment in that currency: null if it is the merchant's own, and nothing if it is not taken or has no rate. */
export async function conversionOn(
  platform: Platform,
  { merchant, currencies }: Terminal,
  from: string,
): Promise<Conversion | null | undefined> {
  if (from === merchant.currency) return null;
  if (!currencies.includes(from)) return undefined;
  const { terms } = await tariffAt(platform, merchant.tariff, platform.clock.now());
  const local = (await institutionsOf(platform)).of(merchant.institution).currency;
  return quote(platform, { from, to: merchant.currency, local }, terms.conversion);
}
