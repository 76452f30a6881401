import { z } from "zod";
import { plainText, shortCode } from "../../../platform/text.ts";
import { amount, givenAmount, givenId, id, inQuery, MAX_AMOUNT, orderFields, time } from "../fields.ts";
import { pageFields } from "../paging.ts";

export const balance = z
  .object({
    balances: z.array(
      z.object({
        currency: z.string(),
        amount: amount("What is available to the merchant; it may be negative"),
        awaitingEnrolment: amount("Takings that are not in the amount yet"),
        rollingReserve: amount("Kept back from the amount for the reserve's term"),
        payoutsInFlight: amount("Already taken from the amount for payouts that have not ended"),
        refundsInFlight: amount("Already taken from the amount for refunds that are pending"),
        total: amount(
          "All that we hold for the merchant: the five above together, and the sum of its balance transactions",
        ),
        paidDirect: amount(
          "Sales less refunds, to date, at the merchant's own bank accounts; never part of the amount",
        ),
        held: amount("A seller's shares that its platform has not released; never part of the total"),
        sellersDebt: amount(
          "What a platform's sellers are short of. That much of the amount can be neither paid out nor spent",
        ),
        feesOwed: amount("Fees on those sales that the merchant has yet to pay; never taken from the amount"),
      }),
    ),
  })
  .meta({ id: "Balance" });

export const feePreview = z
  .object({
    currency: z.string(),
    fee: amount("The fee"),
    payerPays: amount("What the card is charged"),
    merchantReceives: amount("What the balance gains"),
  })
  .meta({ id: "FeePreview" });

export const bankPayout = z
  .object({
    id: id("bpo"),
    number: z.string().describe("The bank's statement quotes it."),
    status: z.enum(["sent", "returned"]),
    stage: z
      .enum(["prepared", "with_bank", "paid", "returned"])
      .describe("How far it has got. The status is `sent` at each of the first three."),
    amount: amount("The transfer"),
    fee: amount("Taken from the balance beside the amount, and given back if the payout is returned"),
    currency: z.string(),
    standingOrder: z
      .string()
      .describe(
        "Its code or a seller's interval, `on-request` for a payout that you asked for, or `on-demand` for one that the operator ordered.",
      ),
    sellerId: id("sel").optional().describe("Only on a payout to one of your sellers."),
    reference: z.string().nullable().describe("What whoever asked for it called it."),
    bankingDay: z.iso.date().describe("The last day whose money it holds."),
    payOn: z.iso.date(),
    paidOn: z.iso.date().nullable().describe("The day on which the bank paid it."),
    account: z.string().describe("The last four characters of the account that it goes to."),
    returnReason: z.string().nullable(),
    createdAt: time,
  })
  .meta({ id: "BankPayout" });

export type Balance = z.output<typeof balance>;
export type FeePreview = z.output<typeof feePreview>;
export type BankPayout = z.output<typeof bankPayout>;

export const listBankPayouts = z.strictObject({
  ...pageFields,
  sellerId: givenId("sel").optional().describe("That seller's, in place of your own."),
});

export const createBankPayout = z.strictObject({
  amount: givenAmount.optional().describe("In minor units. By default, all that is available less the fee."),
  currency: orderFields.currency,
  sellerId: givenId("sel").optional().describe("Pays that seller's balance to its account, in place of your own."),
  reference: plainText(100)
    .optional()
    .describe("Your own id for it. A repeat gets the first payout again, with status 200."),
});

export const previewFee = z.strictObject({
  amount: inQuery(1, MAX_AMOUNT).describe("In minor units."),
  source: shortCode.optional().describe("Such as sbp. By default card."),
  scheme: shortCode.optional().describe("Such as mir, visa or mastercard."),
  bin: z
    .string()
    .regex(/^\d{4,11}$/, "must be a card's first 4 to 11 digits")
    .optional()
    .describe("Finds the scheme by routing."),
});
