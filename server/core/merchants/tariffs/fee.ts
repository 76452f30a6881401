import type { Conversion } from "../../../../drizzle/schema/index.ts";
import { isSameName } from "../../../platform/readers/index.ts";
import {
  currencyOf,
  formatDecimal,
  inverse,
  priceFor,
  product,
  ratioOf,
  SETTING_SCALE,
  scaled,
  settingInMinor,
  times,
} from "../../money/index.ts";
import type { Rule, Terms } from "./terms.ts";

export interface Priced {
  amountMinor: bigint;
  currency: string;
  /** Set if that is not the merchant's currency, in which the tariff states its sums. */
  fx?: Conversion | null;
  /** Left out while the card is not known. */
  scheme?: string;
  source: string;
}

export interface Fee {
  feeMinor: bigint;
  /** All of the fee if it is added for the payer, and otherwise nothing. */
  payerFeeMinor: bigint;
}

/** A payout is free unless a rule names this source, and its fee is always the merchant's. */
export const PAYOUT_SOURCE = "payout";

function applies(rule: Rule, { amountMinor, currency, scheme, source }: Priced): boolean {
  return (
    (rule.scheme === undefined || isSameName(rule.scheme, scheme)) &&
    (rule.source === undefined ? source !== PAYOUT_SOURCE : isSameName(rule.source, source)) &&
    (rule.from === undefined || amountMinor >= settingInMinor(rule.from, currency)) &&
    (rule.upTo === undefined || amountMinor <= settingInMinor(rule.upTo, currency))
  );
}

const SUMS = ["fixed", "minimum", "maximum", "from", "upTo"] as const;

function inPaymentCurrency(terms: Terms, { from, to, rate }: Conversion): Terms {
  const unit = (currency: string): bigint => 10n ** BigInt(currencyOf(currency).exponent);
  const perUnit = product(inverse(rate), ratioOf(unit(to), unit(from)));
  function converted<Sums extends Partial<Record<(typeof SUMS)[number], string>>>(price: Sums): Sums {
    const given = SUMS.filter((name) => price[name] !== undefined);
    const sums = given.map((name) => [name, formatDecimal(times(scaled(price[name] ?? ""), perUnit), SETTING_SCALE)]);
    return { ...price, ...Object.fromEntries(sums) };
  }
  return { ...converted(terms), rules: terms.rules.map(converted) };
}

/** By the first rule that applies, or else the tariff's own price. It is in the payment's currency. */
export function feeFor(stated: Terms, priced: Priced): Fee {
  const terms = priced.fx ? inPaymentCurrency(stated, priced.fx) : stated;
  const price =
    terms.rules.find((rule) => applies(rule, priced)) ?? (priced.source === PAYOUT_SOURCE ? undefined : terms);
  if (!price || priced.amountMinor === 0n) return { feeMinor: 0n, payerFeeMinor: 0n };
  const feeMinor = priceFor(price, priced.amountMinor, priced.currency);
  return { feeMinor, payerFeeMinor: (price.paidBy ?? terms.paidBy) === "payer" ? feeMinor : 0n };
}
