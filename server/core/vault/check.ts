import creditCardType from "credit-card-type";
import { type Card, type CardSecrets, isExpired, maskOf } from "./card.ts";

export type CardField = "number" | "expiry" | "cvc" | "holder";

const MIN_NUMBER_LENGTH = 13;
const MAX_NUMBER_LENGTH = 19;
const MAX_HOLDER_LENGTH = 45;
const MAX_YEARS_AHEAD = 80;
const MAX_BRAND_LOOKUPS = 8;

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const value = (digits.charCodeAt(digits.length - 1 - place) - 48) * (place % 2 === 1 ? 2 : 1);
    sum += value > 9 ? value - 9 : value;
  }
  return sum % 10 === 0;
}

function brandOf(number: string): ReturnType<typeof creditCardType>[number] | undefined {
  const brands = creditCardType(number);
  return brands.length === 1 ? brands[0] : undefined;
}

export function isCardNumber(number: string): boolean {
  if (!/^\d{13,19}$/.test(number) || !passesLuhn(number)) return false;
  return brandOf(number)?.lengths.includes(number.length) ?? true;
}

/** Of a scheme that is known by its leading digits. */
export const isBrandedNumber = (number: string): boolean => isCardNumber(number) && brandOf(number) !== undefined;

const LABELLED_CODE =
  /(?<![a-z])((?:cv[cvn]2?|csc|security code|код безопасности)(?:[ -](?:code|код))?[\s:="'\\-]{0,8})\d{3,4}(?!\d)/gi;

/** A CVC is known only by the word before it. */
export const hideCodes = (text: string): string => text.replace(LABELLED_CODE, "$1***");

/** For each digit of a run, whether a mask hides it, for any row of neighbouring groups that makes a card's number. */
function hiddenIn(run: string, isCard: (digits: string) => boolean): Uint8Array {
  const groups = run.match(/\d+/g) ?? [];
  const [digits, hidden] = [groups.join(""), new Uint8Array(run.length)];
  let start = 0;
  for (const [first, { length }] of groups.entries()) {
    for (
      let last = first, end = start + length;
      end - start <= MAX_NUMBER_LENGTH;
      end += groups[++last]?.length ?? Infinity
    ) {
      if (end - start >= MIN_NUMBER_LENGTH && isCard(digits.slice(start, end))) hidden.fill(1, start + 6, end - 4);
    }
    start += length;
  }
  return hidden;
}

/** For text that is kept or shown, and that someone may have put a card's number in, alone or among other words. */
export function maskIfCard(text: string): string {
  const digits = text.replace(/[\s-]/g, "");
  if (isCardNumber(digits)) return maskOf(digits);
  // Finding a brand is slow, and a stranger chooses the text. Past a few, the check digit alone decides, which only hides more.
  let lookups = 0;
  const isCard = (number: string): boolean =>
    passesLuhn(number) && (++lookups > MAX_BRAND_LOOKUPS || isCardNumber(number));
  return hideCodes(text).replace(/\d[\d\s.-]{12,}/g, (run) => {
    const hidden = hiddenIn(run, isCard);
    let place = 0;
    return run.replace(/\d/g, (digit) => (hidden[place++] ? "*" : digit));
  });
}

/**
 * For an id that must come back as it was given. It masks only the number of the card that the id goes with, and what
 * stands apart and is a number of a known brand.
 */
export function maskSureCards(text: string, card?: Card): string {
  const rest = card?.hasNumber
    ? text.replace(new RegExp([...card.reveal().number].join("[\\s._-]?"), "g"), card.mask)
    : text;
  return rest.replace(/(?<![\da-z])(\d{13,19}|\d{4}([ -]\d{4}){3}([ -]\d{3})?)(?![\da-z])/gi, (run) => {
    const digits = run.replace(/\D/g, "");
    return isBrandedNumber(digits) ? maskOf(digits) : run;
  });
}

/** `leadingDigits` may be a whole number or a mask. */
export function isCvc(cvc: string, leadingDigits: string): boolean {
  return /^\d+$/.test(cvc) && cvc.length === (brandOf(leadingDigits.slice(0, 6))?.code.size ?? 3);
}

function isExpiry(card: CardSecrets, now: Date): boolean {
  const isMonth = card.expiryMonth >= 1 && card.expiryMonth <= 12;
  return (
    isMonth &&
    card.expiryYear >= 2000 &&
    card.expiryYear <= now.getUTCFullYear() + MAX_YEARS_AHEAD &&
    !isExpired(card, now)
  );
}

/** Any script is welcome. Digits are not: they are most likely the card's number in the wrong field. */
function isHolder(holder: string | undefined): boolean {
  return holder === undefined || ([...holder].length <= MAX_HOLDER_LENGTH && !/[\p{Nd}\p{Cc}\p{Cs}]/u.test(holder));
}

/** `cvc` is left out where the card was read by a machine, and none was typed. */
export function badCardFields(card: CardSecrets, cvc: string | undefined, now: Date): CardField[] {
  const good: Record<CardField, boolean> = {
    number: isCardNumber(card.number),
    expiry: isExpiry(card, now),
    cvc: cvc === undefined || isCvc(cvc, card.number),
    holder: isHolder(card.holder),
  };
  return (Object.keys(good) as CardField[]).filter((field) => !good[field]);
}
