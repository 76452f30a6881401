import { z } from "zod";
import { wholeNumber } from "../../../platform/text.ts";
import { accountFields } from "../bank-api/index.ts";
import type { MethodType } from "./codec/index.ts";

export const METHODS = ["card", "sbp", "tpay", "sberpay"] as const;
export type Method = (typeof METHODS)[number];

export const TYPES_OF_METHODS: Record<Method, MethodType> = {
  card: "bank_card",
  sbp: "sbp",
  tpay: "tinkoff_bank",
  sberpay: "sberbank",
};

// Both go into a header, where a colon parts them.
export const shopIdText = z.string().regex(/^[!-9;-~]{1,64}$/, "must be 1 to 64 Latin letters, digits or signs");
export const secretKeyText = z.string().regex(/^[!-~]{1,200}$/, "must be 1 to 200 Latin letters, digits or signs");

export const yookassaSettings = (folder: string) =>
  z.strictObject({
    ...accountFields(folder),
    type: z.literal("yookassa"),
    shopId: shopIdText,
    secretKey: secretKeyText,
    /** Those that YooKassa has switched on for the shop. */
    methods: z
      .array(z.enum(METHODS, `must be one of ${METHODS.join(", ")}`))
      .min(1, "must name a method")
      .default(["card", "sbp"]),
    /** When an order's fiscal receipt goes to YooKassa. */
    receipts: z.enum(["on-demand", "always"], 'must be "on-demand" or "always"').default("on-demand"),
    /** What registers the receipts that YooKassa takes: a register that the shop has connected, or YooKassa's service, which takes less. */
    register: z.enum(["connected", "yookassa"], 'must be "connected" or "yookassa"').default("connected"),
    /** How long after its time-out a payment must be missing from YooKassa's list before it counts as never made. */
    paymentQuietSeconds: wholeNumber(1, 3600).default(60),
  });

export type YookassaSettings = z.output<ReturnType<typeof yookassaSettings>>;
