import { z } from "zod";
import { MAX_AMOUNT_MINOR, parseDecimal } from "../../../core/money/index.ts";
import {
  costOf,
  LINE_SUBJECTS,
  PAYMENT_METHODS,
  QUANTITY_SCALE,
  RECEIPT_STATES,
  type ReceiptLine,
  UNITS,
  VAT_RATES,
} from "../../../core/payments/index.ts";
import { isEmail, normalisePhone } from "../../../platform/readers/index.ts";
import { nameIn, plainText, wholeNumber } from "../../../platform/text.ts";
import { amount, givenId, id, time } from "../fields.ts";
import { pageFields } from "../paging.ts";

const kopecks = wholeNumber(0, Number(MAX_AMOUNT_MINOR));
const millionthsOf = (quantity: number): bigint => parseDecimal(String(quantity), QUANTITY_SCALE) ?? 0n;

const givenLine = z
  .strictObject({
    name: plainText(128),
    price: kopecks.describe("For one unit, with VAT and after any discount, in minor units."),
    quantity: z
      .number()
      .max(99_999_999, "must be at most 99999999")
      .refine((quantity) => millionthsOf(quantity) > 0n, "must be above 0, with at most six decimal places")
      .default(1),
    amount: kopecks.optional().describe("By default price times quantity, rounded half up. It may differ by 1."),
    vat: nameIn(VAT_RATES),
    unit: nameIn(UNITS).default("piece"),
    method: nameIn(PAYMENT_METHODS).default("full-payment"),
    subject: nameIn(LINE_SUBJECTS).default("goods"),
  })
  .transform(({ price, quantity, amount: given, ...rest }, context): ReceiptLine => {
    const costMinor = costOf(BigInt(price), millionthsOf(quantity));
    const amountMinor = given === undefined ? costMinor : BigInt(given);
    if (amountMinor > costMinor + 1n || amountMinor < costMinor - 1n) {
      const message = `must be within 1 of price times quantity, which is ${costMinor}`;
      context.addIssue({ code: "custom", path: ["amount"], message });
    }
    return { ...rest, quantity: String(quantity), priceMinor: String(price), amountMinor: String(amountMinor) };
  });

export const givenContact = z
  .string()
  .transform((typed, context) => {
    const contact = isEmail(typed) && typed.length <= 64 ? typed : normalisePhone(typed);
    if (!contact) context.addIssue("must be a phone number, or an email address of at most 64 characters");
    return contact ?? "";
  })
  .optional();

export const givenReceipt = z
  .strictObject({
    lines: z.array(givenLine).min(1, "must list at least one line").max(100, "must list at most 100 lines"),
    contact: givenContact.describe("The buyer's email address or phone number. By default, the payment's."),
  })
  .optional()
  .describe("For a fiscal receipt (54-FZ). The lines must add up to the amount exactly.");

const receiptStatus = z.enum(RECEIPT_STATES);

export const fiscalReceipt = z
  .object({
    id: id("fsc"),
    paymentId: z.string(),
    kind: z.enum(["sale", "refund"]),
    status: receiptStatus,
    amount: amount("The total"),
    contact: z.string(),
    lines: z.array(
      z.object({
        ...{ name: z.string(), price: amount("For one unit"), quantity: z.number(), unit: nameIn(UNITS) },
        ...{ amount: amount("With VAT"), vat: nameIn(VAT_RATES), vatAmount: amount("The VAT in the amount") },
        ...{ method: nameIn(PAYMENT_METHODS), subject: nameIn(LINE_SUBJECTS) },
      }),
    ),
    registration: z
      .object({
        driveNumber: z.string().describe("FN."),
        documentNumber: z.int().describe("FD."),
        sign: z.string().describe("FPD."),
        registeredAt: z.string().describe("By the register's clock, with its offset."),
        url: z.string().nullable().describe("Where the buyer can see it."),
      })
      .nullable(),
    rejection: z.string().nullable().describe("The fiscal service's reason."),
    createdAt: time,
  })
  .meta({ id: "FiscalReceipt" });

export type FiscalReceipt = z.output<typeof fiscalReceipt>;

export const resubmitFiscalReceipt = z.strictObject({
  contact: givenContact.describe("In place of the one that was rejected."),
});

export const listFiscalReceipts = z.strictObject({
  ...pageFields,
  paymentId: givenId("pay").optional(),
  status: receiptStatus.optional(),
});
