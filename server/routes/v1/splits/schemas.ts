import { z } from "zod";
import { wholeNumber } from "../../../platform/text.ts";
import { amount, givenAmount, givenId, id, MAX_AMOUNT } from "../fields.ts";

const MOST_SPLITS = 100;

const parts = {
  sellerId: id("sel"),
  amount: amount("The seller's part, with the commission"),
  commission: amount("The platform's part of that"),
};

export const split = z
  .object({ ...parts, hold: z.boolean().describe("Whether it was to be held until you release it.") })
  .meta({ id: "Split" });

export const refundSplit = z
  .object({
    sellerId: id("sel"),
    amount: amount("The seller's part of the refund"),
    commission: amount("How much of that the platform has given back out of its commission"),
  })
  .meta({ id: "RefundSplit" });

export const share = z
  .object({
    sellerId: id("sel"),
    amount: amount("What was charged for the seller, with the commission"),
    commission: amount("The platform's part of that"),
    amountRefundable: amount("What of the amount has not been refunded, cancelled or charged back"),
    net: amount("What the seller has from the payment by now"),
    held: amount("The part of the net that you have yet to release"),
  })
  .meta({ id: "Share" });

export const shares = z.object({ data: z.array(share) }).meta({ id: "Shares" });

export type Split = z.output<typeof split>;
export type Share = z.output<typeof share>;
export type Shares = z.output<typeof shares>;

export const givenSplits = z
  .array(
    z.strictObject({
      sellerId: givenId("sel"),
      amount: givenAmount.describe("The seller's part of the amount, in minor units."),
      commission: wholeNumber(0, MAX_AMOUNT)
        .default(0)
        .describe("What the platform keeps out of that, in minor units."),
      hold: z
        .boolean()
        .default(false)
        .describe("Keeps the share from the seller until you release it, such as on delivery."),
    }),
  )
  .max(MOST_SPLITS, `must list at most ${MOST_SPLITS} sellers`)
  .optional()
  .describe("For a platform: each seller's part. Whatever they leave of the amount is the platform's own.");

export const givenTakes = z
  .array(
    z.strictObject({
      sellerId: givenId("sel"),
      amount: givenAmount.describe("The seller's part of the amount, in minor units."),
      keepCommission: z
        .boolean()
        .default(false)
        .describe("The seller then gives all of it back. By default the commission goes back in proportion."),
    }),
  )
  .max(MOST_SPLITS, `must list at most ${MOST_SPLITS} sellers`)
  .optional()
  .describe(
    "For a split payment: whose money goes back. By default the sellers of the receipt's lines, or else all in proportion.",
  );

export const releaseShares = z.strictObject({
  sellerId: givenId("sel").optional().describe("By default every seller's share is released."),
});
