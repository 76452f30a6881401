import { z } from "zod";
import {
  type AccountData,
  CHECK_REFUSALS,
  type CheckAnswer,
  type FoundBill,
  PAYMENT_REFUSALS,
  type PaymentStatus,
} from "../../../core/billpay/index.ts";
import { plainText } from "../../../platform/text.ts";
import { fieldsSchema, remark, text } from "../../signed-json/index.ts";

const minor = z.int().transform(BigInt);

/** Agents' XML parsers bound the depth, so it is bounded here too. */
function dataSchema(levels: number): z.ZodType<AccountData> {
  const rows = levels > 0 ? z.array(dataSchema(levels - 1)) : z.array(z.never());
  return z.object({ fields: fieldsSchema, lists: z.array(z.object({ name: plainText(100), rows })).default([]) });
}

const fee = z
  .object({
    amount: z.int().nonnegative(),
    name: plainText(100),
    percent: z
      .string()
      .regex(/^\d{1,3}(\.\d{1,4})?$/)
      .optional(),
  })
  .transform(({ amount, ...rest }) => ({ amountMinor: BigInt(amount), ...rest }));

export const checkAnswer: z.ZodType<CheckAnswer> = z.union([
  z.object({ outcome: z.literal("ok"), data: dataSchema(8).prefault({}), fee: fee.optional() }),
  z.object({ outcome: z.enum(CHECK_REFUSALS), message: remark }),
]);

export const paymentStatus: z.ZodType<PaymentStatus> = z.object({
  status: z.enum(["succeeded", "processing", "needs-data", "refused"]),
  reason: z.enum(PAYMENT_REFUSALS).catch("other"),
  code: remark,
  message: remark,
  fields: fieldsSchema.catch([]),
});

export const cancellationStatus = z.object({ status: z.enum(["succeeded", "refused", "processing"]) });

export const listedBill = z
  .object({
    id: plainText(100),
    amount: z.int().positive(),
    period: text(50).default(""),
    description: plainText(100).optional(),
    fields: fieldsSchema,
  })
  .transform(({ id, amount, ...rest }): FoundBill => ({ key: id, amountMinor: BigInt(amount), ...rest }));

export const billsAnswer = z
  .object({ bills: z.array(z.unknown()).max(500).default([]), balance: minor.optional() })
  .transform(({ bills, balance }) => ({ bills, balanceMinor: balance }));
