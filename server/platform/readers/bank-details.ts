// Check digits of tax and bank numbers. Each function takes a number of the right form, and says what is wrong with it.
import { currencyNumbered } from "./currencies.ts";

/** As contracts print them: in groups, with spaces, points or dashes between. */
export const withoutSpaces = (text: string): string =>
  text
    .normalize("NFKC")
    .replace(/[\s.\p{Pd}\p{Cf}]/gu, "")
    .toUpperCase();

const weighted = (digits: string, weights: readonly number[]): number =>
  [...digits].reduce((sum, digit, place) => sum + Number(digit) * (weights[place % weights.length] ?? 0), 0);

const INN_WEIGHTS = [3, 7, 2, 4, 10, 3, 5, 9, 4, 6, 8];

/** A company's INN has one check digit, and a person's has two. */
export function innFault(inn: string): string | undefined {
  const isRight = (place: number): boolean =>
    (weighted(inn.slice(0, place), INN_WEIGHTS.slice(-place)) % 11) % 10 === Number(inn[place]);
  const isValid = /[1-9]/.test(inn) && (inn.length === 10 ? [9] : [10, 11]).every(isRight);
  return isValid ? undefined : "has a wrong check digit";
}

/** An account's ninth digit is a key, worked out from the rest of it and three digits of its bank's BIK. */
const hasKey = (ofBik: string, account: string): boolean => weighted(ofBik + account, [7, 1, 3]) % 10 === 0;
const hasKeyAtCentralBank = (account: string, bik: string): boolean => hasKey(`0${bik.slice(4, 6)}`, account);
const isOfCentralBank = (bik: string): boolean => /00[0-2]$/.test(bik);
const WRONG_KEY = "has a wrong check digit, or is not at the bank with this BIK";

/**
 * Treasury accounts begin with 0, and have no key. At the Bank of Russia's own units only customers' accounts are
 * checked, which begin with 4, and either way of keying them passes.
 */
export function accountFault(
  account: string,
  bik: string | undefined,
  currency: string | undefined,
): string | undefined {
  const isKeyed = (at: string): boolean =>
    hasKey(at.slice(-3), account) ||
    (isOfCentralBank(at) && (!account.startsWith("4") || hasKeyAtCentralBank(account, at)));
  if (bik && !account.startsWith("0") && !isKeyed(bik)) return WRONG_KEY;
  const held = currencyNumbered(account.slice(5, 8)) ?? `currency ${account.slice(5, 8)}`;
  return currency && held !== currency ? `is an account in ${held}, and the money is in ${currency}` : undefined;
}

/** A bank keeps it at the Bank of Russia, whose own units have none. */
export function correspondentFault(account: string, bik: string): string | undefined {
  if (isOfCentralBank(bik) || !account.startsWith("301")) return undefined;
  return hasKeyAtCentralBank(account, bik) && account.endsWith(bik.slice(-3)) ? undefined : WRONG_KEY;
}

const lengthsOf = (list: string): [string, number][] =>
  list.split(" ").map((entry) => [entry.slice(0, 2), Number(entry.slice(2))]);

const SEPA_LENGTHS = new Map(
  lengthsOf(
    "AD24 AL28 AT20 BE16 BG22 CH21 CY28 CZ24 DE22 DK18 EE20 ES24 FI18 FR27 GB22 GI23 GR27 HR21 HU28 IE22 IS26 " +
      "IT27 LI21 LT20 LU20 LV21 MC27 MD24 ME22 MK19 MT31 NL18 NO15 PL28 PT25 RO24 RS22 SE24 SI19 SK24 SM27 VA22",
  ),
);
const IBAN_LENGTHS = new Map([...SEPA_LENGTHS, ...lengthsOf("AE23 AZ28 BY28 GE22 IL23 KZ20 RU33 TR26 UA29")]);

export const isInSepa = (iban: string | undefined): boolean => SEPA_LENGTHS.has(iban?.slice(0, 2) ?? "");

/** The check digits can be right by chance where a character is missing, so the country's length is checked too. */
export function ibanFault(iban: string): string | undefined {
  const length = IBAN_LENGTHS.get(iban.slice(0, 2)) ?? iban.length;
  return length === iban.length ? undefined : `must have ${length} characters in ${iban.slice(0, 2)}`;
}

/** For an OGRN of 13 digits or an OGRNIP of 15. The last digit is that of the remainder of the others by 11, or by 13. */
export function ogrnFault(ogrn: string): string | undefined {
  const expected = (BigInt(ogrn.slice(0, -1)) % BigInt(ogrn.length - 2)) % 10n;
  return String(expected) === ogrn.slice(-1) ? undefined : "has a wrong check digit";
}
