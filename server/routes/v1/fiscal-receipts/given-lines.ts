// A receipt's lines and its buyer, as a request gives them.
import { z } from "zod";
import { dateText, MAX_AMOUNT_MINOR, parseDecimal } from "../../../core/money/index.ts";
import {
  AGENT_TYPES,
  costOf,
  LINE_SUBJECTS,
  type LineAgent,
  MARK_FORMATS,
  QUANTITY_SCALE,
  type ReceiptLine,
  readReceiptContact,
  UNITS,
  VAT_RATES,
} from "../../../core/payments/index.ts";
import { innFault, withoutSpaces } from "../../../platform/readers/index.ts";
import { nameIn, plainText, wholeNumber } from "../../../platform/text.ts";
import { givenId, givenPhone } from "../fields.ts";

type Context = z.core.$RefinementCtx;

const refuse = (context: Context, path: (string | number)[], message: string): void =>
  context.addIssue({ code: "custom", path, message });

const kopecks = wholeNumber(0, Number(MAX_AMOUNT_MINOR));
const millionthsOf = (quantity: number): bigint => parseDecimal(String(quantity), QUANTITY_SCALE) ?? 0n;

const inn = z.string().transform((typed, context) => {
  const digits = withoutSpaces(typed);
  const fault = /^(\d{10}|\d{12})$/.test(digits) ? innFault(digits) : "must be 10 or 12 digits";
  if (fault) refuse(context, [], fault);
  return digits;
});

const phones = z.array(givenPhone).min(1, "must list at least one phone").max(5, "must list at most 5 phones");

// biome-ignore lint/suspicious/noControlCharactersInRegex: a GS1 code's groups end in the character GS
const GS1_CODE = /^01\d{14}21[!-~\x1d]{1,182}$/;

const CODES: Record<keyof typeof MARK_FORMATS, [pattern: RegExp, form: string]> = {
  gs1m: [GS1_CODE, "a GS1 DataMatrix code as it was scanned, which begins with 01, 14 digits and 21"],
  short: [/^[!-~]{1,38}$/, "at most 38 Latin letters, digits or signs"],
  fur: [/^[A-Z]{2}-\d{6}-[A-Z\d]{10}$/, "like RU-401301-AAA0277031"],
};

/** What a scanner may put before the code, to say which kind it has read. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the same character stands for FNC1
const SCANNER_PREFIX = /^(\]d2|\x1d|\u00e8)/;

const mark = z
  .strictObject({
    code: z.string().describe("As it was scanned, with its GS characters (\\u001d)."),
    format: nameIn(MARK_FORMATS).default("gs1m"),
    fraction: z
      .strictObject({ numerator: wholeNumber(1, 1e6), denominator: wholeNumber(2, 1e6) })
      .refine(({ numerator, denominator }) => numerator < denominator, "must be less than 1")
      .optional()
      .describe("The part of a marked pack that is sold."),
    industry: z
      .strictObject({
        federalId: z.string().regex(/^0\d\d$/, "must be three digits, such as 030"),
        date: dateText,
        number: plainText(32),
        value: plainText(256),
      })
      .optional()
      .describe("Tag 1260, such as the marking system's permission to sell the item."),
  })
  .transform((given, context) => {
    const [code, [pattern, form]] = [given.code.trim().replace(SCANNER_PREFIX, ""), CODES[given.format]];
    if (!pattern.test(code)) refuse(context, ["code"], `must be ${form}`);
    return { ...given, code };
  });

function neededBy(type: LineAgent["type"]): (keyof LineAgent)[] {
  if (type.startsWith("bank-paying")) return ["operation", "phones", "transferOperator"];
  return type.startsWith("paying") ? ["phones", "receiverPhones"] : [];
}

const agent = z
  .strictObject({
    type: nameIn(AGENT_TYPES),
    operation: plainText(24).optional(),
    phones: phones.optional(),
    receiverPhones: phones.optional().describe("Of the operator that receives payments."),
    transferOperator: z.strictObject({ name: plainText(64), address: plainText(243), inn, phones }).optional(),
  })
  .superRefine((given, context) => {
    for (const field of neededBy(given.type))
      if (!given[field]) refuse(context, [field], `is required for a ${given.type}`);
  });

/** A sale on credit is made by an instalment plan, since its lines must say how much is still owed. */
const METHODS = ["full-prepayment", "prepayment", "advance", "full-payment", "credit-payment"] as const;

const line = z
  .strictObject({
    name: plainText(128),
    price: kopecks.describe("For one unit, with VAT and after any discount, in minor units."),
    quantity: z
      .number()
      .max(99_999_999, "must be at most 99999999")
      .refine((quantity) => millionthsOf(quantity) > 0n, "must be above 0, with at most six decimal places")
      .meta({ exclusiveMinimum: 0 })
      .default(1),
    amount: kopecks.optional().describe("By default price times quantity, rounded half up. It may differ by 1."),
    vat: nameIn(VAT_RATES),
    unit: nameIn(UNITS).default("piece"),
    method: z.enum(METHODS, `must be one of ${METHODS.map((name) => `"${name}"`).join(", ")}`).default("full-payment"),
    subject: nameIn(LINE_SUBJECTS).default("goods"),
    mark: mark.optional().describe("For marked goods. Each item has a line of its own."),
    sellerId: givenId("sel")
      .optional()
      .describe("For a platform: makes that seller the supplier, and you its commission agent."),
    agent: agent.optional().describe("For what is sold on a supplier's behalf."),
    supplier: z.strictObject({ name: plainText(200), inn, phones }).optional(),
  })
  .meta({ id: "ReceiptLineInput" })
  .transform(({ price, quantity, amount: given, ...rest }, context): ReceiptLine => {
    const costMinor = costOf(BigInt(price), millionthsOf(quantity));
    const amountMinor = given === undefined ? costMinor : BigInt(given);
    if (amountMinor > costMinor + 1n || amountMinor < costMinor - 1n)
      refuse(context, ["amount"], `must be within 1 of price times quantity, which is ${costMinor}`);
    if (rest.mark && !rest.subject.endsWith("goods")) refuse(context, ["mark"], "is only for goods");
    if (rest.mark && rest.unit === "piece" && quantity !== 1)
      refuse(context, ["quantity"], "must be 1, since each marked item has a line of its own");
    if (rest.sellerId && rest.supplier) refuse(context, ["supplier"], "cannot go with sellerId");
    if (rest.agent && !rest.supplier && !rest.sellerId)
      refuse(context, ["supplier"], "is required for an agent's line");
    if (rest.supplier && !rest.agent) refuse(context, ["agent"], "is required for a line with a supplier");
    return { ...rest, quantity: String(quantity), priceMinor: String(price), amountMinor: String(amountMinor) };
  });

export const givenLines = z
  .array(line)
  .min(1, "must list at least one line")
  .max(100, "must list at most 100 lines")
  .superRefine((lines, context) => {
    const codes = lines.map(({ mark, unit }) => (unit === "piece" && !mark?.fraction ? mark?.code : undefined));
    for (const [index, code] of codes.entries())
      if (code && codes.indexOf(code) < index) refuse(context, [index, "mark", "code"], "is on an earlier line too");
  });

export const givenContact = z
  .string()
  .transform((typed, context) => {
    const contact = readReceiptContact(typed);
    if (!contact) context.addIssue("must be a phone number, or an email address of at most 64 characters");
    return contact ?? "";
  })
  .optional();

export const givenBuyer = z
  .strictObject({ inn, name: plainText(256) })
  .optional()
  .describe("For a company or a sole trader that buys.");
