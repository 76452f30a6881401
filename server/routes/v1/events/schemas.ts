import { z } from "zod";
import { shortCode } from "../../../platform/text.ts";
import { accountUpdate, updaterRegistration } from "../account-updater/schemas.ts";
import { dispute } from "../disputes/schemas.ts";
import { card, decline, givenId, id, livemode, time } from "../fields.ts";
import { fiscalReceipt } from "../fiscal-receipts/schemas.ts";
import { instalmentPlan } from "../instalments/schemas.ts";
import { mandate } from "../mandates/schemas.ts";
import { bankPayout } from "../money/schemas.ts";
import { pageFields } from "../paging.ts";
import { payment, refund } from "../payments/schemas.ts";
import { payout } from "../payouts/schemas.ts";
import { savedCard } from "../saved-cards/schemas.ts";
import { seller } from "../sellers/schemas.ts";
import { subscription } from "../subscriptions/schemas.ts";
import { transfer } from "../transfers/schemas.ts";
import { EVENT_TYPES } from "./types.ts";

export const event = z
  .object({
    id: id("evt"),
    livemode,
    type: z.string(),
    channel: z
      .string()
      .describe(
        "api for a terminal's webhookUrl, endpoint for a webhook endpoint, or the protocol whose notification it is.",
      ),
    endpointId: z.string().nullable().describe("Each endpoint has its own copy of an event, with its own id."),
    paymentId: z.string().nullable(),
    data: z.record(z.string(), z.unknown()),
    delivery: z.object({
      status: z.enum(["pending", "delivered", "failed", "unaddressed"]),
      tries: z.int().describe("Since it was last resent."),
      totalTries: z.int().describe("With those before it was resent."),
      lastResult: z.string().nullable(),
      lastTriedAt: time.nullable(),
      nextTryAt: time.nullable(),
    }),
    createdAt: time,
  })
  .meta({ id: "Event" });

export const declinedPayment = payment
  .extend({
    decline: z.object(decline.shape),
    attempt: z.object({
      declinedBy: z
        .enum(["bank", "3-d-secure", "gateway", "source"])
        .describe("gateway is our own checks, and source is the payer or their bank at SBP or a wallet."),
      source: z.string(),
      card: card.nullable(),
    }),
  })
  .meta({ id: "DeclinedPayment" });

const webhookOf = <Data extends z.ZodType, const Types extends readonly string[]>(data: Data, types: Types) =>
  z
    .object({ id: id("evt"), type: z.enum(types), timestamp: time, livemode, data })
    .meta({ id: `${data.meta()?.id ?? "Test"}Webhook` });

export const webhook = z
  .discriminatedUnion("type", [
    webhookOf(payment, EVENT_TYPES.payment),
    webhookOf(declinedPayment, EVENT_TYPES.declinedPayment),
    webhookOf(refund, EVENT_TYPES.refund),
    webhookOf(payout, EVENT_TYPES.payout),
    webhookOf(mandate, EVENT_TYPES.mandate),
    webhookOf(dispute, EVENT_TYPES.dispute),
    webhookOf(bankPayout, EVENT_TYPES.bankPayout),
    webhookOf(fiscalReceipt, EVENT_TYPES.fiscalReceipt),
    webhookOf(savedCard, EVENT_TYPES.savedCard),
    webhookOf(updaterRegistration, EVENT_TYPES.updaterRegistration),
    webhookOf(accountUpdate, EVENT_TYPES.accountUpdate),
    webhookOf(seller, EVENT_TYPES.seller),
    webhookOf(transfer, EVENT_TYPES.transfer),
    webhookOf(instalmentPlan, EVENT_TYPES.instalmentPlan),
    webhookOf(subscription, EVENT_TYPES.subscription),
    webhookOf(z.object({ endpointId: id("whe") }), ["webhook.test"]),
  ])
  .meta({ id: "Webhook" });

export type DeclinedPayment = z.output<typeof declinedPayment>;
export type Event = z.output<typeof event>;
export type Webhook = z.output<typeof webhook>;

export const listEvents = z.strictObject({
  ...pageFields,
  paymentId: givenId("pay").optional(),
  sellerId: givenId("sel").optional().describe("Those about the seller itself, its transfers and its payouts."),
  endpointId: givenId("whe").optional(),
  type: shortCode.optional(),
  status: z.enum(["pending", "delivered", "failed", "unaddressed"]).optional(),
});
