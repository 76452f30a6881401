import { z } from "zod";
import { bankAccountSchema, requisites } from "../../../core/merchants/index.ts";
import { SELLER_STATUSES } from "../../../core/payments/index.ts";
import { emailAddress, innFault, ogrnFault, withoutSpaces } from "../../../platform/readers/index.ts";
import { plainText, wholeNumber } from "../../../platform/text.ts";
import { amount, givenPhone, id, lifetime, livemode, MAX_AMOUNT, orderFields, returnAddress, time } from "../fields.ts";
import { pageFields } from "../paging.ts";

const INTERVALS = ["daily", "weekly", "monthly", "manual"] as const;
const text = z.string().nullable();

export const seller = z
  .object({
    id: id("sel"),
    livemode,
    status: z
      .enum(SELLER_STATUSES)
      .describe(
        "One that awaits the operator's approval takes shares, but is paid nothing. A suspended one does neither.",
      ),
    suspensionReason: text.describe("What the operator gave as its reason."),
    reference: text,
    name: z.string(),
    legalName: text,
    inn: text,
    kpp: text,
    ogrn: text,
    address: text,
    email: text,
    phone: text,
    bankAccount: z
      .object({
        name: text,
        account: z.string().describe("Its last four characters."),
        bik: text,
        bic: text,
        bank: text,
      })
      .nullable(),
    payoutCard: z.object({ mask: z.string() }).nullable(),
    payoutSchedule: z.object({
      interval: z.enum(INTERVALS),
      day: z.int().nullable(),
      minimum: amount("A smaller balance waits"),
    }),
    metadata: z.record(z.string(), z.string()),
    createdAt: time,
  })
  .meta({ id: "Seller" });

export const cardLink = z
  .object({
    url: z.string().describe("Where the seller enters its card. Give it to the seller alone."),
    paymentId: id("pay").describe("The card check."),
    expiresAt: time,
  })
  .meta({ id: "CardLink" });

export const sellerStatement = z
  .object({ name: z.string().describe("For the file."), csv: z.string() })
  .meta({ id: "SellerStatement" });

export type Seller = z.output<typeof seller>;
export type CardLink = z.output<typeof cardLink>;
export type SellerStatement = z.output<typeof sellerStatement>;

/** It may be typed in groups. */
const checkedNumber = (form: RegExp, digits: string, faultOf: (number: string) => string | undefined) =>
  z.string().transform((typed, context) => {
    const number = withoutSpaces(typed);
    const fault = form.test(number) ? faultOf(number) : `must be ${digits} digits`;
    if (fault) context.addIssue(fault);
    return number;
  });

const notBlank = (maxLength: number) => plainText(maxLength).refine((name) => name.trim() !== "", "must not be blank");

const details = {
  legalName: notBlank(160).describe("As it is registered. Receipts and bank transfers name it, or else the name."),
  inn: checkedNumber(/^(\d{10}|\d{12})$/, "10 or 12", innFault).describe("A receipt needs it, and the phone."),
  kpp: requisites.kpp,
  ogrn: checkedNumber(/^(\d{13}|\d{15})$/, "13 or 15", ogrnFault).describe("Or a sole trader's OGRNIP."),
  address: plainText(300),
  email: emailAddress.max(254).describe("It is told when its bank details change."),
  phone: givenPhone,
  bankAccount: bankAccountSchema.describe("account, bik and inn, or else iban. All check digits are checked."),
};

const payoutSchedule = z
  .strictObject({
    interval: z.enum(INTERVALS, 'must be "daily", "weekly", "monthly" or "manual"'),
    day: wholeNumber(1, 31).optional().describe("Of the week, where Monday is 1, or of the month. By default 1."),
    minimum: wholeNumber(0, MAX_AMOUNT)
      .optional()
      .describe("In minor units. A smaller balance waits for the next time."),
  })
  .refine(({ interval, day = 1 }) => interval !== "weekly" || day <= 7, { path: ["day"], error: "must be 1 to 7" })
  .refine(({ interval, day }) => day === undefined || interval === "weekly" || interval === "monthly", {
    path: ["day"],
    error: "is only for a weekly or a monthly schedule",
  })
  .describe("When its balance goes to its bank account. By default daily.");

export const createSeller = z.strictObject({
  name: notBlank(160),
  reference: plainText(100)
    .optional()
    .describe("Your own id for it. A repeat gets the first seller again, with status 200."),
  ...z.object(details).partial().shape,
  payoutSchedule: payoutSchedule.optional(),
  metadata: orderFields.metadata,
});

export const updateSeller = z.strictObject({
  name: notBlank(160).optional(),
  legalName: details.legalName.nullish(),
  inn: details.inn.nullish(),
  kpp: details.kpp.nullish(),
  ogrn: details.ogrn.nullish(),
  address: details.address.nullish(),
  email: details.email.nullish(),
  phone: details.phone.nullish(),
  bankAccount: details.bankAccount.nullish(),
  payoutSchedule: payoutSchedule.optional(),
  metadata: orderFields.metadata,
});

export const listSellers = z.strictObject({
  ...pageFields,
  reference: plainText(100).optional(),
  status: z.enum(SELLER_STATUSES).optional(),
  search: plainText(100).optional().describe("A part of its name, legal name, reference or INN, in any letter case."),
  inDebt: z.enum(["true"], "must be true").optional().describe("Only those whose balance is below zero."),
});

export const createCardLink = z.strictObject({ returnUrl: returnAddress.optional(), expiresInSeconds: lifetime });

const givenDate = z.iso
  .date({ error: "must be a date like 2027-01-31", abort: true })
  .regex(/^2/, "must be in this millennium");

export const getSellerStatement = z.strictObject({
  from: givenDate.describe("The first banking day."),
  to: givenDate.describe("The last banking day."),
});
