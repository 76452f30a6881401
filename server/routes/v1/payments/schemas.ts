import { z } from "zod";
import { emailAddress } from "../../../platform/readers/index.ts";
import { plainText, shortCode, wholeNumber } from "../../../platform/text.ts";
import { customerFilter, customerIdField } from "../customers/schemas.ts";
import {
  amount,
  anyCurrency,
  captureMode,
  decline,
  givenAmount,
  givenId,
  givenPhone,
  givenTime,
  id,
  interval,
  lifetime,
  livemode,
  MAX_AMOUNT,
  orderFields,
  returnAddress,
  time,
  usedCard,
} from "../fields.ts";
import { givenReceipt, receiptWarnings } from "../fiscal-receipts/schemas.ts";
import { pageFields } from "../paging.ts";
import { review, riskMark } from "../reviews/schemas.ts";
import { givenSplits, givenTakes, refundSplit, split } from "../splits/schemas.ts";
import { searchFields } from "./search.ts";

export const paymentStatus = z.enum([
  "pending",
  "processing",
  "authorised",
  "succeeded",
  "failed",
  "expired",
  "cancelled",
]);

export const payment = z
  .object({
    id: id("pay"),
    livemode,
    status: paymentStatus.describe("It stays succeeded after refunds."),
    reference: z.string(),
    protocol: z.string().describe("What created it: api, link, portal, vseplatezhi, chronopay, psp or yookassa."),
    terminal: z.string(),
    amount: amount("What was asked for"),
    currency: z.string(),
    capture: z.enum(["automatic", "manual"]),
    amountAuthorised: amount("The sale, or the hold with its increments"),
    amountCapturable: amount("What is still held"),
    amountCaptured: amount("What was charged, less any part that was cancelled"),
    amountRefunded: amount("Refunds that have succeeded"),
    amountRefundable: amount("What can still be refunded"),
    amountDisputed: amount("What chargebacks have taken"),
    conversion: z
      .object({
        currency: z.string(),
        amount: amount("What the amount comes to"),
        rate: z.string().describe("For one unit."),
      })
      .nullable()
      .describe("Set if the payment is not in the merchant's currency. All that follows from it keeps this rate."),
    payerFee: amount(
      "The fee added for the payer, outside all the other amounts. It falls if a hold closes with less captured",
    ),
    fee: amount("Our fee on what was charged, with the payer's part of it. It is in the merchant's currency"),
    net: amount(
      "What was charged less that fee, in the merchant's currency. A cancellation lowers both, and a refund or a chargeback neither",
    ),
    source: z.string().nullable().describe("What paid it, such as card or sbp. Until then, the source that you named."),
    card: usedCard.nullable(),
    decline: decline.nullable().describe("The latest decline, until the payment is approved."),
    riskRules: z.array(riskMark).describe("The risk rules that met its latest try. Never show them to the payer."),
    review: review
      .nullable()
      .describe("Set if a risk rule held it for review. It is processing while that is pending."),
    checkoutUrl: z.string().nullable().describe("Send the payer here. Null for a charge without the payer."),
    description: z.string().nullable(),
    userId: z.string().nullable(),
    customerId: customerIdField,
    email: z.string().nullable(),
    phone: z.string().nullable(),
    mandateId: z.string().nullable().describe("The mandate that it created or charged."),
    chargeKind: z.string().nullable().describe("Set on a charge without the payer."),
    parentId: z.string().nullable(),
    paymentLinkId: z.string().nullable(),
    instalmentPlanId: z
      .string()
      .nullable()
      .describe("The plan that it began or pays. Of the payment that began it, only the first portion is captured."),
    subscriptionId: z.string().nullable(),
    splits: z.array(split).optional().describe("Only on a payment that is split among sellers."),
    receiptWarnings: receiptWarnings.optional(),
    metadata: z.record(z.string(), z.string()),
    createdAt: time,
    paidAt: time.nullable().describe("When the sale, or the hold's first capture, was approved."),
    expiresAt: time.nullable().describe("When a pending payment or a hold runs out."),
  })
  .meta({ id: "Payment" });

export const refund = z
  .object({
    id: id("rfd"),
    paymentId: z.string(),
    status: z.enum(["pending", "succeeded", "failed", "cancelled"]),
    amount: amount("The refund"),
    currency: z.string(),
    decline: decline.nullable(),
    splits: z.array(refundSplit).optional().describe("Only if sellers give back some of it."),
    reference: z.string().nullable().describe("Your own id for it, if you gave one."),
    description: z.string().nullable(),
    metadata: z.record(z.string(), z.string()),
    createdAt: time,
  })
  .meta({ id: "Refund" });

const transaction = z
  .object({
    number: z.string(),
    kind: z
      .enum([
        "sale",
        "preauthorisation",
        "verification",
        "increment",
        "capture",
        "reversal",
        "refund",
        "payout",
        "stray",
        "return",
      ])
      .describe("A stray is money that came too late or twice, and a return sends it back."),
    state: z
      .enum(["pending", "approved", "declined", "unknown", "reversed"])
      .describe("A pending capture or reversal has taken effect, and waits for the issuer's acknowledgement."),
    amount: amount("What moved on the card"),
    fee: amount("Our fee, or on a reversal the part given back"),
    responseCode: z.string().nullable(),
    bankCode: z.string().optional().describe("For a decline: the bank's own code, where it does not use ISO 8583's."),
    riskRules: z.array(riskMark).optional().describe("The risk rules that met it, if any did."),
    authCode: z.string().nullable(),
    rrn: z.string().nullable(),
    createdAt: time,
  })
  .meta({ id: "Transaction" });

export const paymentInFull = payment
  .extend({ refunds: z.array(refund), transactions: z.array(transaction) })
  .meta({ id: "PaymentInFull" });

export type Payment = z.output<typeof payment>;
export type PaymentInFull = z.output<typeof paymentInFull>;
export type Refund = z.output<typeof refund>;

export const createPayment = z.strictObject({
  amount: wholeNumber(0, MAX_AMOUNT).describe("In minor units. 0 verifies the card and charges nothing."),
  ...orderFields,
  currency: anyCurrency,
  returnUrl: returnAddress
    .optional()
    .describe(
      "Where the payer goes afterwards, paid or not: a web address, or a link with one of the terminal's appSchemes.",
    ),
  cancelUrl: returnAddress.optional().describe("Where they go instead if they did not pay."),
  capture: captureMode.default("automatic"),
  shipments: wholeNumber(1, 99).optional().describe("For a hold that is captured shipment by shipment: how many."),
  mandate: z
    .enum(["recurring", "instalment"], 'must be "recurring" or "instalment"')
    .optional()
    .describe("Asks the payer's consent to later charges."),
  mandateTerms: z
    .strictObject({
      amount: givenAmount.optional().describe("Of each later charge, in minor units of the payment's currency."),
      interval: interval.optional(),
      intervalCount: wholeNumber(1, 365)
        .optional()
        .describe("How many intervals lie between two charges. By default, 1."),
    })
    .optional()
    .describe("What the later charges will be, for the consent to name. It neither makes nor limits them."),
  instalments: z
    .enum(["optional", "required"], 'must be "optional" or "required"')
    .optional()
    .describe("Shows the payer the terminal's instalment offers, beside paying in full or in place of it."),
  instalmentSchemes: z.array(shortCode).min(1, "must list a scheme").max(12).optional().describe("Offers only these."),
  userId: plainText(50).optional().describe("Your id for the payer. With it, the checkout offers to remember cards."),
  customerId: givenId("cus").optional().describe("Stands for that customer's userId, email and phone."),
  email: emailAddress.max(254).optional(),
  phone: givenPhone
    .optional()
    .describe("The payer's, in any usual form. One without a country code is taken as Russian."),
  source: shortCode
    .optional()
    .describe("The one source that it may be paid from, such as card or sbp. By default the payer chooses."),
  expiresInSeconds: lifetime,
  receipt: givenReceipt,
  splits: givenSplits,
});

export const capturePayment = z.strictObject({
  amount: givenAmount.optional().describe("In minor units. By default, all that is held."),
  final: z
    .boolean()
    .optional()
    .describe("Gives back the rest of the hold. By default true, unless more shipments are expected."),
  receipt: givenReceipt,
  splits: givenSplits.describe(
    "Each seller's part of this capture. By default its proportion of the payment's own splits.",
  ),
});

export const incrementPayment = z.strictObject({
  amount: givenAmount.describe("What to add to the hold, in minor units."),
});

export const partOrAll = z.strictObject({
  amount: givenAmount
    .optional()
    .describe("In minor units. By default, the sum of the splits, or else all that is left."),
  receipt: givenReceipt,
  splits: givenTakes,
});

export const listPayments = z.strictObject({
  ...pageFields,
  ...searchFields,
  status: paymentStatus.optional(),
  reference: plainText(100).optional(),
  mandateId: givenId("mnd").optional(),
  customerId: customerFilter,
  paymentLinkId: givenId("lnk").optional(),
  subscriptionId: givenId("sub").optional(),
  instalmentPlanId: givenId("ipl").optional(),
  createdFrom: givenTime.optional(),
  createdBefore: givenTime.optional(),
});
