import { z } from "zod";
import { plainText, shortCode, wholeNumber } from "../../../platform/text.ts";
import { dateText, decimalText, inOrder, percentText } from "../../money/index.ts";
import { bankAccountSchema } from "../institutions/index.ts";

export const standingOrder = z
  .strictObject({
    code: shortCode,
    schedule: z
      .enum(["daily", "weekly", "monthly", "cycle"], 'must be "daily", "weekly", "monthly" or "cycle"')
      .default("daily"),
    /** Of the week (Monday is 1), of the month, or after the billing cycle's end. */
    day: wholeNumber(1, 31).default(1),
    months: z.array(wholeNumber(1, 12)).optional(),
    /** Where a date that is no working day moves to. */
    holiday: z.enum(["next", "previous"], 'must be "next" or "previous"').default("next"),
    source: z.enum(["balance", "rewards"], 'must be "balance" or "rewards"').default("balance"),
    threshold: decimalText.default("0"),
    floor: decimalText.default("0"),
    percent: percentText.default("100"),
    minimum: decimalText.optional(),
    maximum: decimalText.optional(),
    priority: wholeNumber(0, 9999).default(100),
    validFrom: dateText.optional(),
    validUntil: dateText.optional(),
    payee: bankAccountSchema.optional(),
    purpose: plainText(140).optional(),
  })
  .refine(({ schedule, day }) => schedule !== "weekly" || day <= 7, { path: ["day"], error: "must be 1 to 7" })
  .refine(({ minimum, maximum }) => inOrder(minimum, maximum), {
    path: ["maximum"],
    error: "must not be below minimum",
  });
export type StandingOrder = z.output<typeof standingOrder>;

export const standingOrdersSchema = z
  .array(standingOrder)
  .max(20)
  .refine((orders) => new Set(orders.map(({ code }) => code)).size === orders.length, "must not repeat a code");
