import { z } from "zod";
import type { Source } from "./sources.ts";

const amount = z.int().positive();
const id = z.string().min(1).max(200);
const merchant = z.object({ id, name: z.string().min(1), mcc: z.string().regex(/^\d{4}$/) });

const payment = z.object({
  merchant,
  amount,
  currency: z.string().regex(/^[A-Z]{3}$/),
  purpose: z.string(),
  lifetimeMinutes: z
    .number()
    .positive()
    .max(366 * 24 * 60),
  callbackUrl: z.url({ protocol: /^https?$/ }),
  // An app's own scheme is welcome, but not one that would run in the bank's page.
  returnUrl: z.url({ protocol: /^(?!(javascript|vbscript|data)$)/ }).optional(),
  payer: z.object({ name: z.string(), email: z.string(), phone: z.string(), country: z.string() }).partial().optional(),
  cashLinkId: id.optional(),
});

export const paymentRequestTo = (source: Source) =>
  payment
    .refine(({ currency }) => source !== "sbp" || currency === "RUB", "sbp takes only RUB")
    .refine(({ cashLinkId }) => source === "sbp" || !cashLinkId, "only sbp has cash-register links")
    .refine(({ payer }) => source !== "mobile-money" || payer?.phone, "mobile-money needs payer.phone");

export const cashLinkRequest = z.object({ merchant });
export const refundRequest = z.object({ paymentId: id, amount });

const flag = z.boolean().optional();

export const payRequest = z.strictObject({ payload: z.string(), amount: amount.optional(), late: flag, refuse: flag });

export const faultsRequest = z.strictObject({
  offline: flag,
  loseCallbacks: flag,
  repeatCallbacks: flag,
  muteRefunds: flag,
  slowRefunds: flag,
  declineRefunds: flag,
  otherLinkForms: flag,
});

export type Merchant = z.output<typeof merchant>;
export type PaymentRequest = z.output<typeof payment>;
export type RefundRequest = z.output<typeof refundRequest>;
export type PayersChoice = Omit<z.output<typeof payRequest>, "payload">;
export type Faults = Required<z.output<typeof faultsRequest>>;
