import { z } from "zod";
import { plainText } from "../../../platform/text.ts";
import { amount, decline, givenAmount, givenId, id, lifetime, orderFields, returnAddress, time } from "../fields.ts";
import { pageFields } from "../paging.ts";
import { paymentStatus } from "../payments/schemas.ts";

export const payout = z
  .object({
    id: id("po"),
    status: paymentStatus.exclude(["authorised"]).describe("The reserve goes back on failed, expired and cancelled."),
    reference: z.string(),
    terminal: z.string(),
    amount: amount("What the recipient gets"),
    fee: amount("Taken from the balance on top of the amount"),
    currency: z.string(),
    url: z
      .string()
      .describe(
        "Where the recipient enters their card. It is empty for a key that may not pay out, and on a seller's payout.",
      ),
    sellerId: id("sel").optional().describe("Only on a payout of a seller's money."),
    description: z.string().nullable(),
    decline: decline.nullable(),
    metadata: z.record(z.string(), z.string()),
    createdAt: time,
    expiresAt: time,
  })
  .meta({ id: "Payout" });

export type Payout = z.output<typeof payout>;

export const createPayout = z.strictObject({
  amount: givenAmount,
  ...orderFields,
  sellerId: givenId("sel")
    .optional()
    .describe("Pays that seller's own money, at once, to the card that it has stored. The seller pays the fee."),
  returnUrl: returnAddress.optional(),
  expiresInSeconds: lifetime,
});

export const listPayouts = z.strictObject({ ...pageFields, reference: plainText(100).optional() });
