// Card data in fields that were not made for it. One long number in ten passes the check digit by chance, so only a
// number that also has a scheme's prefix and length counts as a card's here.
import { maskOf } from "./card.ts";
import { hideCodes, isBrandedNumber, maskIfCard } from "./check.ts";

const HIDDEN = "***";

/** An IBAN, and a Russian account of twenty digits. Four of their groups could pass for a card. */
const SPACED_ACCOUNT = /\b[A-Z]{2}\d\d(?: [A-Z\d]{4}){2,7}\b|\b(?:[34]0|03)\d\d(?: \d{4}){4}(?!\d)/;
const APART = /(?<=^|[^\da-zA-Z]|[cC]ard|CARD|pan|PAN)/;
const NUMBER = /\d{13,19}|\d{4}(?:[\s.-]\d{4}){3}|\d{4}[\s.-]\d{6}[\s.-]\d{4,5}/;
/** The last group of a nineteen-digit number, or else a CVC. */
const CANDIDATES = new RegExp(
  `${SPACED_ACCOUNT.source}|${APART.source}(${NUMBER.source})([\\s.-]\\d{3})?(?![\\da-zA-Z])`,
  "g",
);
/** Order numbers often begin with a date, and those of 2023 to 2027 fall into a range of Mastercard's. */
const BEGINS_WITH_DATE = /^2[3-7](0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])\d+$/;

const digitsOf = (text: string): string => text.replace(/\D/g, "");
const isCard = (written: string): boolean => !BEGINS_WITH_DATE.test(written) && isBrandedNumber(digitsOf(written));

/** `replace` gets each card's number as it was written. */
export function replaceCardNumbers(text: string, replace: (written: string) => string): string {
  return text.replace(CANDIDATES, (whole, number: string | undefined, tail: string | undefined = "") => {
    if (!number) return whole;
    if (tail && /\D/.test(number) && isCard(whole)) return replace(whole);
    return isCard(number) ? replace(number) + tail : whole;
  });
}

/** What follows a masked number: the rest of a magnetic track, or a CVC with or without the expiry before it. */
const TRACK = /(?<=\*\d{4})(=|\^[^^]{2,26}\^)\d{7,}/g;
const TRAILING_CVC = /(\*\d{4}[\s,;|]{1,3}(?:\d\d[\s/|.-]?(?:20)?\d\d[\s,;|]{1,3})?)\d{3}(?=$|[\s;|])/g;

/** For text that is stored or sent on, and that nothing is looked up by. */
export function withoutCardData(text: string): string {
  const masked = replaceCardNumbers(text, (written) => maskOf(digitsOf(written)));
  return hideCodes(masked === text ? text : masked.replace(TRACK, `$1${HIDDEN}`).replace(TRAILING_CVC, `$1${HIDDEN}`));
}

const wordsOf = (name: string): string =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .replace(/[^\p{L}\d]+/gu, " ")
    .toLowerCase()
    .trim();

/** A field for what must never be kept, even encrypted: a CVC, a PIN block or a magnetic track. */
export const namesCardSecret = (name: string): boolean =>
  /(^| |card)(cv[cvnp]2?|csc|cav2|track ?[12]|pin ?block|security ?code)( |$|code)|^card (pin|code)$|код безопасности/.test(
    wordsOf(name),
  );

export const namesCard = (name: string): boolean =>
  /(^| )(pan|card ?(number|num|no)?|cc ?(number|num)|карта|карты)$/.test(wordsOf(name));

/** A field's name may say what its value alone does not. */
export function valueWithoutCardData(name: string, value: string): string {
  if (namesCardSecret(name)) return value && HIDDEN;
  return withoutCardData(namesCard(name) ? maskIfCard(value) : value);
}

export const recordWithoutCardData = (record: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    Object.entries(record).map(([name, value]) => [withoutCardData(name), valueWithoutCardData(name, value)]),
  );
