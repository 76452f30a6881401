import { domainToASCII } from "node:url";
import { parsePhoneNumberFromString } from "libphonenumber-js";
import { z } from "zod";
import { readWith, textReader } from "./document.ts";

/** What people put between digits, and the invisible marks that come with a number copied from a phone's contacts. */
const PUNCTUATION = /[\s().\p{Pd}\u2212\p{Cf}]/gu;

/** In international form. Ten digits, or eleven that begin with 8, are taken as Russian unless a plus comes first. */
export function normalisePhone(typed: string): string | undefined {
  const [, plus, digits] = /^(\+?)(\d{7,15})$/.exec(typed.normalize("NFKC").replace(PUNCTUATION, "")) ?? [];
  if (!digits) return undefined;
  // No number under +7 begins with 0, 1, 2 or 5, so another country's local form is not mistaken for one.
  if (!plus && /^8?[346-9]\d{9}$/.test(digits)) return `+7${digits.slice(-10)}`;
  const isComplete = digits.startsWith("7") ? digits.length === 11 : Boolean(plus) || digits.length > 10;
  // Only the country code is looked up: numbering plans change faster than a library's copy of them.
  return isComplete && parsePhoneNumberFromString(`+${digits}`) ? `+${digits}` : undefined;
}

/** The same for every way of writing one subscriber's account. A Russian phone number comes out as its last ten digits. */
export function accountKeyOf(typed: string): string {
  const text = typed.normalize("NFKC").toLowerCase().trim();
  if (text.includes("@")) return withAsciiDomain(text);
  return (
    text
      .replace(PUNCTUATION, "")
      .replace(/^\+/, "")
      .replace(/^[78](?=[346-9]\d{9}$)/, "") || text
  );
}

/** One plain address, so that it can never name a second recipient or break a header. Its domain may be in any script. */
export function isEmail(text: string): boolean {
  return text.length <= 254 && /^[\w.+'%-]+@[\p{L}\d-]+(\.[\p{L}\d-]+)+$/u.test(text);
}

/** `пример.рф` and `xn--e1afmkfd.xn--p1ai` are one domain, and browsers send either. */
export const withAsciiDomain = (address: string): string =>
  address.replace(/(?<=@)[^@]*$/, (domain) => (/^[ -~]*$/.test(domain) ? domain : domainToASCII(domain) || domain));

const ASCII_EMAIL = z.email();

/** Zod's check knows only Latin domains, so it is asked about one that stands for any other. */
const isMailbox = (text: string): boolean =>
  ASCII_EMAIL.safeParse(text).success ||
  (isEmail(text) && ASCII_EMAIL.safeParse(withAsciiDomain(text).replace(/\.xn--[a-z\d-]+$/i, ".example")).success);

export const emailAddress: z.ZodString = readWith(
  z.string().refine(isMailbox, "must be an email address").meta({ format: "email" }),
  textReader((text) => text.trim().normalize("NFC")),
);

/** As a browser states it, from an address that has nothing after its host but perhaps a slash. */
export function readOrigin(text: string): string | undefined {
  return /^https?:\/\/[^/\\?#@]+\/?$/i.test(text.trim()) && URL.canParse(text) ? new URL(text).origin : undefined;
}
