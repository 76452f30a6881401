import { constants, privateDecrypt } from "node:crypto";
import { maskOf, type TestCard, testCard } from "../../test-cards.ts";
import { passesLuhn } from "../issuer/card-number.ts";
import { type ErrorCode, refuse } from "./errors.ts";

export type Habits = Omit<TestCard, "number" | "description">;

/** What the bank keeps of a card. The number is not part of it. */
export interface Card {
  mask: string;
  /** MMYY. */
  expiry: string;
  habits: Habits;
  /** What passes its challenge, beside the sandbox's usual code. */
  passcode?: string;
}

/** The cards that the bank's manual publishes. Those that are simply approved need no entry. */
const PUBLISHED: Record<string, Pick<Card, "habits" | "passcode">> = {
  "2201382000000021": { habits: { issuer: { decline: "06" } } },
  "2201382000000831": { habits: { issuer: { decline: "51" } } },
  "2201382000000047": { habits: { authentication: "challenge" }, passcode: "1qwezxc" },
  "2201382000000005": { habits: { authentication: "R" } },
};

const ISSUER_CODES: Record<string, ErrorCode> = { "06": 1006, "43": 1043, "51": 1051, "57": 1057 };

export const codeOf = (habit: Habits["issuer"]): ErrorCode | undefined =>
  typeof habit === "object" ? (ISSUER_CODES[habit.decline] ?? 1005) : undefined;

export const isSilent = (habit: Habits["issuer"]): boolean => typeof habit === "string";

/** The published cards take any expiry, as at the bank. */
export function cardOf(number: string, expiry: string): Card {
  if (!/^\d{13,19}$/.test(number) || !passesLuhn(number)) refuse(642);
  if (!/^(0[1-9]|1[0-2])\d\d$/.test(expiry)) refuse(244);
  const { number: _, description: __, ...habits } = testCard(number);
  return { mask: maskOf(number), expiry, habits, ...PUBLISHED[number] };
}

export function hasExpired({ mask, expiry }: Card, now: number): boolean {
  const isPublished = /^(220138|220077)/.test(mask);
  return !isPublished && Date.UTC(2000 + Number(expiry.slice(2)), Number(expiry.slice(0, 2))) <= now;
}

/** Node no longer removes the padding of PKCS#1 v1.5, so that is done here. */
function decrypt(key: string, cardData: string): string {
  try {
    const block = privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, Buffer.from(cardData, "base64"));
    const end = block.indexOf(0, 2);
    return block.readUInt16BE(0) === 2 && end >= 10 ? block.subarray(end + 1).toString() : refuse(243);
  } catch {
    return refuse(243);
  }
}

export function readCardData(key: string, cardData: string): Card {
  const pairs = decrypt(key, cardData).split(";");
  const { PAN = "", ExpDate = "", CVV = "000" } = Object.fromEntries(pairs.map((pair) => pair.split("=")));
  return /^\d{3,4}$/.test(CVV) ? cardOf(PAN, ExpDate) : refuse(244);
}
