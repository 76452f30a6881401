import { z } from "zod";
import { currencyText } from "../../../core/money/index.ts";
import { plainText } from "../../../platform/text.ts";
import { customerFilter, customerIdField } from "../customers/schemas.ts";
import { anyCurrency, captureMode, decline, givenAmount, id, orderFields, time, usedCard } from "../fields.ts";
import { givenReceipt } from "../fiscal-receipts/schemas.ts";
import { pageFields } from "../paging.ts";
import { givenSplits } from "../splits/schemas.ts";

export const mandate = z
  .object({
    id: id("mnd").describe("Also the VsePlatezhi template id."),
    status: z.enum(["active", "cancelled", "stopped"]),
    kind: z.enum(["recurring", "instalment"]),
    paymentId: z.string().describe("The payment in which the payer agreed."),
    consent: z
      .object({ text: z.string(), language: z.string(), givenAt: time })
      .nullable()
      .describe("The words that the payer agreed to on our page, and when. Null on a mandate from an earlier release."),
    terminal: z.string(),
    userId: z.string().nullable(),
    customerId: customerIdField,
    card: usedCard,
    cardExpiry: z.string().nullable().describe("As 2027-12. It may be null on a mandate from an earlier release."),
    decline: decline
      .nullable()
      .describe(
        "The hard decline that stopped it, or what the account updater says it would be. On an active mandate, the one that has paused it while the updater asks about its card.",
      ),
    chronopayCustomer: z.string().optional().describe("Present where the terminal has a Chronopay product."),
    createdAt: time,
    endedAt: time.nullable(),
  })
  .meta({ id: "Mandate" });

export type Mandate = z.output<typeof mandate>;

export const chargeMandate = z.strictObject({
  amount: givenAmount,
  ...orderFields,
  currency: anyCurrency,
  capture: captureMode.default("automatic"),
  receipt: givenReceipt,
  splits: givenSplits,
});

export const listMandates = z.strictObject({
  ...pageFields,
  userId: plainText(50).optional(),
  customerId: customerFilter,
  status: z.enum(["active", "cancelled", "stopped"]).optional(),
});

export const chargeAgain = z.strictObject({
  kind: z.enum(
    ["delayed", "no-show", "reauthorisation", "resubmission"],
    "must be delayed, no-show, reauthorisation or resubmission",
  ),
  amount: givenAmount,
  ...orderFields,
  currency: currencyText.optional().describe("It must be the first payment's, which is also the default."),
  capture: captureMode.optional().describe("By default manual for a reauthorisation, and otherwise automatic."),
  receipt: givenReceipt,
  splits: givenSplits,
});
