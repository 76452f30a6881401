import { remembered } from "../platform/memo.ts";
import { inLatin } from "../platform/readers/index.ts";

/** Card networks carry names in printable ASCII only. */
export const toLatin = (text: string, maxLength: number): string => inLatin(text).slice(0, maxLength).trim();

const spellOnce = remembered(inLatin);

/** The same for a merchant's name or city, which every payment repeats. A payer's name must not be kept. */
export const merchantInLatin = (text: string, maxLength: number): string => spellOnce(text).slice(0, maxLength).trim();

/** Never blank, since hosts refuse that and payers do not recognise the charge. */
export const descriptorOf = (
  { descriptor, name, isoMerchantId }: { descriptor?: string; name: string; isoMerchantId: string },
  maxLength: number,
): string => merchantInLatin(descriptor ?? name, maxLength) || isoMerchantId;
