import { z } from "zod";
import {
  amount,
  clientIp,
  flag,
  freeText,
  locale,
  metadata,
  oneOf,
  recipient,
  text,
  unsupported,
  wordIn,
} from "../fields.ts";
import { listFields, periodFields } from "../lists.ts";
import { givenReceipt } from "../receipts/schemas.ts";
import { SOURCES, STATUSES } from "./statuses.ts";

export const NO_CARD_DATA = unsupported(", which takes cards only on its payment page");

export const confirmationOf = <const Types extends readonly string[]>(types: Types) =>
  z
    .strictObject({ type: oneOf(types), return_url: text(2048).optional(), enforce: flag.optional(), locale })
    .refine(({ type, return_url }) => type !== "redirect" || return_url, { path: ["return_url"], error: "is required" })
    .optional();

/** What a payment and an invoice's `payment_data` share. */
export const paymentData = z.strictObject({
  amount,
  description: freeText(128).optional(),
  receipt: givenReceipt.optional(),
  recipient,
  save_payment_method: flag.default(false),
  capture: flag.default(false),
  client_ip: clientIp,
  metadata,
});
export type PaymentData = z.output<typeof paymentData>;

export const createPayment = paymentData.extend({
  payment_method_id: text(100).optional(),
  payment_method_data: z
    .strictObject({ type: wordIn(SOURCES), card: NO_CARD_DATA, phone: text(30).optional() })
    .optional(),
  confirmation: confirmationOf(["redirect", "qr"]),
  merchant_customer_id: text(200).optional(),
  /** The specification has no such parameter, but much code that is copied from tutorials sends it. */
  test: flag.optional(),
  ...{ payment_token: unsupported(), airline: unsupported(), transfers: unsupported(), deal: unsupported() },
  ...{ payment_order: unsupported(), receiver: unsupported(), statements: unsupported() },
});
export type NewPayment = z.output<typeof createPayment>;

export const capturePayment = z.strictObject({
  amount: amount.optional(),
  receipt: givenReceipt.optional(),
  ...{ airline: unsupported(), transfers: unsupported(), deal: unsupported() },
});

/** A list by any of these is empty. */
const OTHER_METHODS = [
  ...["cash", "alfabank", "webmoney", "wechat", "apple_pay", "google_pay", "qiwi", "installments", "yoo_money"],
  ...["b2b_sberbank", "sber_loan", "electronic_certificate", "sber_bnpl"],
];

export const listPayments = z.strictObject({
  ...listFields,
  ...periodFields("captured_at"),
  payment_method: oneOf([...Object.keys(SOURCES), ...OTHER_METHODS]).optional(),
  status: oneOf(STATUSES).optional(),
});
