// A tariff's arithmetic, stated a second time and on purpose: a slip in the code that prices payments then shows.
import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Fee, Terms } from "../../merchants/index.ts";
import { currencyOf } from "../../money/index.ts";

type Priced = Pick<Document, "currency" | "fx" | "scheme" | "source">;

/** Sums and percentages are stated to four decimals. */
const STATED = 10_000n;

const nearest = (numerator: bigint, denominator: bigint): bigint => (2n * numerator + denominator) / (2n * denominator);
const minorPerUnit = (currency: string): bigint => 10n ** BigInt(currencyOf(currency).exponent);

function stated(text: string): bigint {
  const [whole = "", decimals = ""] = text.split(".");
  return BigInt(whole + decimals.padEnd(4, "0"));
}

/** A sum of the tariff, in ten-thousandths of the payment's minor unit. The tariff states it in the merchant's currency. */
function sumIn({ currency, fx }: Priced, text: string): bigint {
  if (!fx) return stated(text) * minorPerUnit(currency);
  const [numerator, denominator] = fx.rate;
  const inUnits = nearest(
    stated(text) * minorPerUnit(fx.to) * BigInt(denominator),
    minorPerUnit(currency) * BigInt(numerator),
  );
  return inUnits * minorPerUnit(currency);
}

export function feeByTariff(terms: Terms, priced: Priced, amountMinor: bigint): Fee {
  if (amountMinor === 0n) return { feeMinor: 0n, payerFeeMinor: 0n };
  const rule = terms.rules.find(
    ({ scheme = priced.scheme, source = priced.source, from, upTo }) =>
      scheme.toLowerCase() === priced.scheme.toLowerCase() &&
      source.toLowerCase() === priced.source.toLowerCase() &&
      !(from && amountMinor < sumIn(priced, from) / STATED) &&
      !(upTo && amountMinor > sumIn(priced, upTo) / STATED),
  );
  const { percent, fixed, minimum, maximum, paidBy = terms.paidBy } = rule ?? terms;
  let feeMinor = nearest(amountMinor * stated(percent) + 100n * sumIn(priced, fixed), 100n * STATED);
  if (maximum && feeMinor > nearest(sumIn(priced, maximum), STATED)) feeMinor = nearest(sumIn(priced, maximum), STATED);
  if (minimum && feeMinor < nearest(sumIn(priced, minimum), STATED)) feeMinor = nearest(sumIn(priced, minimum), STATED);
  return { feeMinor, payerFeeMinor: paidBy === "payer" ? feeMinor : 0n };
}
