// Parameters that several endpoints share. Clients in PHP and Python mix up numbers, texts and booleans, so each is taken in any
// type whose meaning is plain.
import { z } from "zod";
import { formatAmount, isCurrency, parseAmount } from "../../core/money/index.ts";
import { recordWithoutCardData, withoutCardData } from "../../core/vault/index.ts";
import { plainText, wholeNumber } from "../../platform/text.ts";

const asText = (given: unknown): unknown => (typeof given === "number" ? String(given) : given);

export const asNumber = (given: unknown): unknown =>
  typeof given === "string" && /^\d{1,15}(\.\d{1,9})?$/.test(given) ? Number(given) : given;

export const text = (maxLength: number) => z.preprocess(asText, plainText(maxLength));

export const freeText = (maxLength: number) => text(maxLength).transform(withoutCardData);

export const integer = (min: number, max: number) => z.preprocess(asNumber, wholeNumber(min, max));

const FLAGS = new Map([true, false].flatMap((flag) => [flag, Number(flag)].map((each) => [String(each), flag])));

export const flag = z.preprocess(
  (given) => (typeof given === "object" ? given : (FLAGS.get(String(given).toLowerCase()) ?? given)),
  z.boolean(),
);

export const oneOf = <const Names extends readonly string[]>(names: Names) =>
  z.enum(names, `must be one of ${names.join(", ")}`);

/** One of the API's words, which comes out as ours. A word that the table lacks is one that we do not support. */
export const wordIn = <Word extends string, Ours>(table: Record<Word, Ours>) =>
  z.preprocess(asText, oneOf(Object.keys(table) as Word[])).transform((word) => table[word as Word]);

/** The API's first word for one of ours. */
export const wordFor = <Ours>(table: Record<string, Ours>, ours: Ours): string | undefined =>
  Object.keys(table).find((word) => table[word] === ours);

export const unsupported = (advice = "") => z.never(`is not supported by this gateway${advice}`).optional();

/** 0.1 + 0.2 is 0.30000000000000004 in every client's language. A double keeps fifteen digits. */
export const withoutFloatError = (number: number): number => Number(number.toPrecision(15));

const decimalText = (given: unknown): unknown => {
  const number = typeof given === "string" && /^\d+\.\d{10,20}$/.test(given) ? Number(given) : given;
  return typeof number === "number" ? String(withoutFloatError(number)) : given;
};

export interface Money {
  amountMinor: bigint;
  currency: string;
}

/** It may be zero, as a gift in a receipt is. */
export const price = z
  .strictObject({
    value: z.preprocess(decimalText, z.string()),
    currency: z.string().toUpperCase().refine(isCurrency, { error: "must be a code such as RUB", abort: true }),
  })
  .transform(({ value, currency }, context): Money => {
    const amountMinor = parseAmount(value, currency);
    if (amountMinor === undefined)
      context.addIssue({ code: "custom", path: ["value"], message: "must be an amount such as 1490.00" });
    return { amountMinor: amountMinor ?? 1n, currency };
  });

export const amount = price.refine(({ amountMinor }) => amountMinor > 0n, {
  path: ["value"],
  error: "must be above 0",
});

export const presentAmount = (amountMinor: bigint, currency: string): { value: string; currency: string } => ({
  value: formatAmount(amountMinor, currency),
  currency,
});

export type Metadata = Record<string, string | null>;

const [metadataKey, metadataText] = [plainText(32), plainText(512)];

const metadataValue = z.preprocess(
  (given) => (typeof given === "boolean" ? String(given) : asText(given)),
  z
    .string()
    .refine(
      (value) => value === "" || metadataText.safeParse(value).success,
      "must be plain text of at most 512 characters",
    )
    .nullable(),
);

function metadataWithoutCardData(given: Metadata): Metadata {
  const pairs = Object.entries(given).flatMap(([name, value]) =>
    value === null ? [[withoutCardData(name), null]] : Object.entries(recordWithoutCardData({ [name]: value })),
  );
  return Object.fromEntries(pairs);
}

export const metadata = z
  .record(z.string(), metadataValue, "must be an object")
  .refine((pairs) => Object.keys(pairs).length <= 16, "must have at most 16 keys")
  .refine(
    (pairs) => Object.keys(pairs).every((name) => metadataKey.safeParse(name).success),
    "must have keys of 1 to 32 characters",
  )
  .transform(metadataWithoutCardData)
  .optional();

/** A + that a client has not escaped in a query arrives as a space. A time with no offset is in UTC. */
function inRfc3339(given: unknown): unknown {
  const parts = /^(2\d{3}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(?:Z|([-+ ]\d\d):?(\d\d))?)?$/.exec(
    typeof given === "string" ? given : "",
  );
  if (!parts) return given === undefined ? given : "";
  const [, date, minute = "00:00", seconds = ":00", hours, minutes] = parts;
  return `${date}T${minute}${seconds}${hours ? `${hours.replace(" ", "+")}:${minutes}` : "Z"}`;
}

export const time = z
  .preprocess(inRfc3339, z.iso.datetime({ offset: true, error: "must be a time such as 2027-01-31T09:00:00.000Z" }))
  .transform((given) => new Date(given));

export const uuid = z.guid("must be an id of 36 characters").toLowerCase();

export const locale = wordIn({ ru_RU: "ru", en_US: "en" } as const).optional();

export const recipient = z
  .strictObject({ account_id: text(50).optional(), gateway_id: text(50).optional() })
  .optional();

/** The payment page sees the payer's address for itself. */
export const clientIp = text(100).optional();
