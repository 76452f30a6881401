import currencyCodes from "currency-codes";
import { z } from "zod";
import { readCurrency, readWith, textReader } from "../../platform/readers/index.ts";

export interface Currency {
  code: string;
  /** The three-digit ISO 4217 number. */
  number: string;
  /** How many digits the minor unit has. */
  exponent: number;
}

const CURRENCIES = new Map<string, Currency>(
  currencyCodes.data.map(({ code, number, digits }) => [code, { code, number, exponent: digits }]),
);

export function isCurrency(code: string): boolean {
  return CURRENCIES.has(code);
}

/** For a field that is checked later, against the currencies that it may name. */
export const currencyText: z.ZodString = readWith(z.string(), textReader(readCurrency));

export const currencyCode: z.ZodString = currencyText.refine(isCurrency, "must be an ISO 4217 code such as RUB");

export function currencyOf(code: string): Currency {
  const currency = CURRENCIES.get(code);
  if (!currency) throw new Error(`unknown currency ${code}`);
  return currency;
}
