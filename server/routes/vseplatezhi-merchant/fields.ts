import { z } from "zod";
import type { Terminal } from "../../core/merchants/index.ts";
import { currencyOf, formatDecimal, parseAmount } from "../../core/money/index.ts";
import type { OrderRequest } from "../../core/payments/index.ts";
import { wallClock } from "../../platform/clock.ts";
import { plainText, webAddress } from "../../platform/text.ts";
import { PROTOCOL, type VsePlatezhiSettings } from "./settings.ts";

export const numeric = z.string().regex(/^\d{1,50}$/, "must be 1 to 50 digits");

export const flag = z.stringbool({ truthy: ["true"], falsy: ["false"], error: "must be true or false" }).default(false);

/** What every request carries. */
export const commonFields = { orderId: numeric, merchant: numeric, terminal: numeric, sign: z.string() };

/** What a request that creates an order carries. */
export const orderFields = {
  ...commonFields,
  amount: z.string().regex(/^\d+\.\d\d$/, "must have two digits after a point, such as 100.00"),
  description: plainText(255).optional(),
  email: plainText(255)
    .regex(/^[a-zA-Z0-9+_.-]+@[a-zA-Z0-9.-]+$/, "must be an email address")
    .optional(),
  phone: z
    .string()
    .regex(/^\d{10}$/, "must be 10 digits")
    .optional(),
  userid: plainText(50).optional(),
};

export const backUrl = plainText(255);
const webUrl = webAddress();

/** Why the payer may not be sent to this address, if they may not. */
export function backUrlProblem({ appSchemes }: VsePlatezhiSettings, url: string | undefined): string | undefined {
  if (url === undefined || webUrl.safeParse(url).success) return undefined;
  if (appSchemes.length === 0) return "clientBackUrl must be an http or https address";
  const scheme = url.split(":")[0]?.toLowerCase() ?? "";
  return appSchemes.includes(scheme) && URL.canParse(url)
    ? undefined
    : "clientBackUrl must be a web address, or have one of this terminal's appSchemes";
}

export const BAD_AMOUNT = "amount must be above 0.00, within twelve digits, and whole in the currency's minor unit";

/** Nothing if the amount is not one that can be charged. */
export function orderRequestOf(
  terminal: Terminal,
  fields: Omit<z.output<z.ZodObject<typeof orderFields>>, "sign">,
): OrderRequest | undefined {
  const { orderId: reference, description, email, userid: userId } = fields;
  const phone = fields.phone && `+7${fields.phone}`;
  const amountMinor = parseAmount(fields.amount, terminal.merchant.currency);
  return amountMinor ? { protocol: PROTOCOL, reference, amountMinor, description, email, phone, userId } : undefined;
}

const FIELD_NAMES: Record<string, string> = {
  amountMinor: "amount",
  userId: "userid",
  createsMandate: "recurrent",
  mandateId: "recurrentTemplateId",
};

export function conflictCause(field: string): string {
  return `this orderId was already used with another ${FIELD_NAMES[field] ?? "kind of request"}`;
}

/** Two decimals whatever the currency, and more only if a digit would be lost. */
export function writeAmount(minor: bigint, currency: string): string {
  return formatDecimal(minor * 100n, currencyOf(currency).exponent + 2).replace(/(\.\d\d\d*?)0*$/, "$1");
}

export function writeDateTime(instant: Date, timeZone: string): string {
  const { date, time } = wallClock(instant, timeZone);
  return `${date} ${time}`;
}

/** Five stars, whatever the number's length. */
export const writeCard = (mask: string): string => mask.replace(/\*+/, "*****");

/** Ten digits for a Russian number. The protocol has no form for any other, so that is sent with its country code. */
export const writePhone = (phone: string | null): string | undefined => phone?.replace(/^\+7?/, "");
