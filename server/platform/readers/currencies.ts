import currencyCodes from "currency-codes";
import { unitNamed } from "./numbers.ts";

const BY_NUMBER = new Map([
  ...currencyCodes.data.map(({ number, code }) => [number, code] as const),
  // The rouble's number before 1998, which Russian account numbers still carry.
  ["810", "RUB"],
]);

export const currencyNumbered = (number: string): string | undefined => BY_NUMBER.get(number);

/** The ISO 4217 code for a code in any letter case, a number or a sign. Other text comes back for its field to refuse. */
export const readCurrency = (text: string): string => currencyNumbered(text.trim()) ?? unitNamed(text) ?? text;
