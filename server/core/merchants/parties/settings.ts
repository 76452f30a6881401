// These schemas check what an operator gives, and also read what was stored, so that a new setting gets its default.

import { z } from "zod";
import { emailAddress, readOrigin, readWith, textReader } from "../../../platform/readers/index.ts";
import { shortCode, webAddress, wholeNumber } from "../../../platform/text.ts";
import { currencyCode, dateText, decimalText, timeOfDayText } from "../../money/index.ts";
import { clientNumber } from "../clients/index.ts";
import { schemesSchema } from "../instalment-schemes/index.ts";
import { bankAccountSchema, DEFAULT_INSTITUTION } from "../institutions/index.ts";
import { limitsSchema, standingOrdersSchema } from "../products/index.ts";
import { riskRulesSchema } from "../risk-rules/index.ts";
import { branding } from "./branding.ts";
import { cashRegister } from "./cash-register.ts";
import { mcc, networkFields, state } from "./identity.ts";
import { merchantProfile, terminalProfile } from "./profile.ts";
import { routingRules } from "./routing-rules.ts";
import { sharesLimits, storesSchema } from "./stores.ts";

const isOrigin = (text: string): boolean =>
  /^https?:\/\/[a-z0-9.-]+(:\d+)?$/.test(text) && URL.canParse(text) && new URL(text).origin === text;

const origin = readWith(
  z.string().refine(isOrigin, "must be an origin with no path, such as https://shop.example"),
  textReader(readOrigin),
);
const contactMode = z
  .enum(["hidden", "optional", "required"], 'must be "hidden", "optional" or "required"')
  .default("hidden");

export const merchantSettings = z.object({
  /** The code of the institution that acquires it. */
  institution: shortCode.default(DEFAULT_INSTITUTION),
  mcc,
  product: shortCode.optional(),
  /** Each of these four takes the place of the product's. */
  tariff: shortCode.optional(),
  sharedLimits: limitsSchema.optional(),
  billingDay: wholeNumber(1, 31).optional(),
  standingOrders: standingOrdersSchema.optional(),
  bankAccount: bankAccountSchema.optional(),
  stores: storesSchema.default([]),
  state,
  website: webAddress().optional(),
  ...networkFields,
  /** What the schemes know it by in 3-D Secure. An entry with no scheme serves all the others. */
  threeDsRequestors: z
    .array(
      z.strictObject({
        scheme: shortCode.optional(),
        id: z.string().regex(/^[!-~]{1,35}$/, "must be 1 to 35 Latin letters, digits or signs"),
        name: z
          .string()
          .regex(/^[ -~]{1,40}$/, "must be 1 to 40 Latin letters, digits or signs")
          .optional(),
      }),
    )
    .max(20)
    .optional(),
  riskRules: riskRulesSchema.optional(),
  routing: routingRules.optional(),
  /** It may have sellers, and split its payments among them. */
  platform: z.boolean().optional(),
  /** None of its sellers is paid out until the operator has approved where to. */
  sellerApproval: z.boolean().optional(),
  client: clientNumber.optional(),
  profile: merchantProfile.optional(),
});
export type MerchantSettings = z.output<typeof merchantSettings>;

export const terminalSettings = z.object({
  state,
  isoTerminalId: z
    .string()
    .regex(/^[A-Za-z0-9]{8}$/, "must be 8 Latin letters or digits")
    .optional(),
  profile: terminalProfile.optional(),
  widgetOrigins: z.array(origin).default([]),
  orderLifetimeSeconds: wholeNumber(1, 2_592_000).default(900),
  unauthenticatedCards: z.enum(["decline", "allow"], 'must be "decline" or "allow"').default("decline"),
  sources: z.array(shortCode).min(1, "must list at least one source").optional(),
  /** These come before its merchant's rules and the gateway's. */
  routing: routingRules.optional(),
  branding: branding.prefault({}),
  offerUrl: webAddress().optional(),
  payerEmail: contactMode,
  payerPhone: contactMode,
  emailReceipts: z.boolean().default(false),
  cashRegister: cashRegister.optional(),
  payouts: z.boolean().default(true),
  validFrom: dateText.optional(),
  validUntil: dateText.optional(),
  workingHours: z.strictObject({ from: timeOfDayText, to: timeOfDayText }).optional(),
  preferredSchemes: z.array(shortCode).default([]),
  refunds: z.boolean().default(true),
  reversalPeriodHours: wholeNumber(0, 720).default(24),
  capturePeriodDays: wholeNumber(1, 30).default(7),
  overCapturePercent: wholeNumber(0, 100).default(0),
  multipleCaptures: z.boolean().default(true),
  partialShipments: z.boolean().default(false),
  resubmissionDays: wholeNumber(0, 30).default(0),
  /** What may be charged without the payer after one of their payments, in percent of its amount. 0 forbids that kind. */
  linkedCharges: z
    .strictObject({
      delayedPercent: wholeNumber(0, 10_000).default(100),
      noShowPercent: wholeNumber(0, 10_000).default(100),
      /** Stands in for the amount of a card check, which has none. */
      cardCheckAmount: decimalText.default("5000.00"),
      days: wholeNumber(1, 730).default(90),
    })
    .prefault({}),
  instalments: schemesSchema.optional(),
  limits: limitsSchema.default({}),
  /** Those that the party sets for itself. They hold beside the operator's, so they can only tighten them. */
  ownLimits: limitsSchema.optional(),
  store: shortCode.optional(),
  sharesLimits,
  /** Other currencies than the merchant's that it takes. */
  currencies: z.array(currencyCode).default([]),
  registerEmails: z.array(emailAddress).max(20).default([]),
  cardTesting: z
    .strictObject({
      perOrder: wholeNumber(1, 1000).default(10),
      perCard: wholeNumber(1, 100_000).default(30),
      perAddress: wholeNumber(1, 100_000).default(100),
      windowMinutes: wholeNumber(1, 1440).default(60),
    })
    .prefault({}),
});
export type TerminalSettings = z.output<typeof terminalSettings>;
