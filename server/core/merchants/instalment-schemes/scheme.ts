import { z } from "zod";
import { INSTALMENT_METHODS, type InstalmentTerms } from "../../../../drizzle/schema/index.ts";
import { shortCode, wholeNumber } from "../../../platform/text.ts";
import { dateText, decimalText, inOrder, percentText, priceBounds, priceFields, retryDays } from "../../money/index.ts";

/** More would not fit a payment page. */
const MAX_OFFERS = 12;

/** Whether the fee is interest on what is still owed, and not fixed at the purchase. */
export const bearsInterest = ({ method }: Pick<InstalmentTerms, "method">): boolean =>
  method === "annuity" || method === "equal-principal";

const isDistinct = (values: readonly unknown[]): boolean => new Set(values).size === values.length;

const scheme = z
  .strictObject({
    code: shortCode,
    method: z.enum(INSTALMENT_METHODS, `must be one of ${INSTALMENT_METHODS.join(", ")}`).default("annuity"),
    percent: percentText.default("0"),
    tenors: z
      .array(wholeNumber(2, 60))
      .min(1, "must list at least one number of portions")
      .refine(isDistinct, "must not list a number twice"),
    deferredMonths: wholeNumber(0, 12).default(0),
    freeMonths: wholeNumber(0, 72).default(0),
    dayCount: z.enum(["monthly", "actual"], 'must be "monthly" or "actual"').default("monthly"),
    accruedInterest: z.enum(["charged", "waived"], 'must be "charged" or "waived"').default("charged"),
    roundTo: decimalText.optional(),
    minAmount: decimalText.optional(),
    maxAmount: decimalText.optional(),
    minPortion: decimalText.optional(),
    maxPortion: decimalText.optional(),
    validFrom: dateText.optional(),
    validUntil: dateText.optional(),
    merchantFee: z.strictObject(priceFields).check(priceBounds).prefault({}),
    retryDays,
  })
  .refine((each) => inOrder(each.minAmount, each.maxAmount), {
    path: ["maxAmount"],
    error: "must not be below minAmount",
  })
  .refine((each) => inOrder(each.minPortion, each.maxPortion), {
    path: ["maxPortion"],
    error: "must not be below minPortion",
  })
  .refine(({ validFrom = "", validUntil = validFrom }) => validFrom <= validUntil, {
    path: ["validUntil"],
    error: "must not be before validFrom",
  })
  .refine((each) => each.freeMonths === 0 || bearsInterest(each) || each.method === "annual-fee", {
    path: ["freeMonths"],
    error: "is only for annuity, equal-principal and annual-fee",
  })
  .refine((each) => each.dayCount === "monthly" || bearsInterest(each), {
    path: ["dayCount"],
    error: "is only for annuity and equal-principal",
  });

export type Scheme = z.output<typeof scheme>;

export const schemesSchema = z
  .array(scheme)
  .refine((schemes) => isDistinct(schemes.map(({ code }) => code)), "must not have two schemes with one code")
  .refine(
    (schemes) => schemes.flatMap(({ tenors }) => tenors).length <= MAX_OFFERS,
    `must have at most ${MAX_OFFERS} tenors in all`,
  );

export function termsOf(given: Scheme): InstalmentTerms {
  const { tenors, minAmount, maxAmount, minPortion, maxPortion, validFrom, validUntil, ...terms } = given;
  return { ...terms, spreadsInterest: true };
}
