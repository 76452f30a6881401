import { z } from "zod";
import { BALANCE_TRANSACTION_TYPES } from "../../../core/finance/index.ts";
import { amount, givenId, givenTime, id, time } from "../fields.ts";
import { pageFields } from "../paging.ts";

export const balanceTransaction = z
  .object({
    id: id("btx"),
    type: z
      .enum(BALANCE_TRANSACTION_TYPES)
      .describe("What moved the money. The last four are only in a bank payout's own list. More may be added."),
    amount: amount("What came in, or below zero went out, before the fee"),
    fee: amount("Our fee, or below zero a fee given back"),
    net: amount("The amount less the fee"),
    currency: z.string().describe("The merchant's, whatever the payment's was."),
    paymentId: z.string().nullable().describe("The payment that was made, cancelled, refunded or disputed."),
    refundId: z.string().nullable().describe("The refund that was made or cancelled."),
    disputeId: z.string().nullable().describe("The dispute behind a chargeback or its fee."),
    payoutId: z
      .string()
      .nullable()
      .describe("The payout, to a card or a bank, that this line sends, returns or charges for."),
    sellerId: id("sel").optional().describe("Only on a line between a platform and its seller."),
    transferId: id("trf").optional().describe("The transfer that such a line is one side of."),
    createdAt: time,
  })
  .meta({ id: "BalanceTransaction" });

export type BalanceTransaction = z.output<typeof balanceTransaction>;

export const listBalanceTransactions = z.strictObject({
  limit: pageFields.limit,
  cursor: z
    .string()
    .regex(/^-?[1-9]\d{0,17}$/, "must be a nextCursor from an earlier page")
    .optional()
    .describe("The nextCursor of the page before."),
  paymentId: givenId("pay").optional().describe("Only this payment's, with its refunds and chargebacks."),
  payoutId: z
    .string()
    .regex(/^b?po_[0-9a-f]{32}$/, "must be an id that starts with bpo_ or po_")
    .optional()
    .describe(
      "For a bank payout, what it is made of: the nets add up to its amount. For a payout to a card, its own line.",
    ),
  createdFrom: givenTime.optional().describe("Posted at this time or later."),
  createdBefore: givenTime.optional().describe("Posted before this time."),
});
