// Every payment begins as an order at the bank. Registering one moves no money.
import { currencyOf } from "../../../core/money/index.ts";
import type { Decline, InvoiceRequest, PaymentTerms } from "../../../core/payments/index.ts";
import { type RegisterAnswer, registerAnswer } from "./answers.ts";
import { type Client, CREDENTIALS_REFUSED, type Form } from "./client.ts";
import type { RbsSettings } from "./settings.ts";
import { ERROR, refusalOf } from "./statuses.ts";

export interface NewOrder extends Pick<InvoiceRequest, "intent" | "amountMinor" | "currency" | "lifetimeMinutes"> {
  orderNumber: string;
  terms: Partial<PaymentTerms>;
  /** Fields that only one method has. */
  more?: Form;
}

export type Registered =
  | { outcome: "registered"; reference: string; answer: RegisterAnswer }
  | { outcome: "duplicate" }
  | { outcome: "unknown" | "not-sent" }
  | Decline;

const FAULTS: Record<number, string> = {
  [ERROR.currency]: "the bank does not know the currency (its error 3): check roubleCode and currencies",
  [ERROR.denied]: `${CREDENTIALS_REFUSED}, or the account lacks a permission, or the bank does not take the amount or the language`,
  [ERROR.featureDenied]:
    "the account may not use the feature VERIFY or AUTO_PAYMENT (the bank's error 13): ask the bank for it",
  [ERROR.featureUnknown]:
    "the bank does not know the feature VERIFY, FORCE_CREATE_BINDING or AUTO_PAYMENT (its error 14)",
};

export const currencyNumber = ({ roubleCode }: RbsSettings, currency: string): string =>
  currency === "RUB" ? String(roubleCode) : currencyOf(currency).number;

export const languageOf = (language?: string): string => (language?.startsWith("en") ? "en" : "ru");

function formOf(settings: RbsSettings, order: NewOrder): Form {
  const { purpose, callbackUrl, storesCard, customerKey, language } = order.terms;
  // The bank demands an address even for a payment that has no payer to send back.
  const returnUrl = order.terms.returnUrl ?? new URL("/", callbackUrl ?? settings.url).href;
  return {
    orderNumber: order.orderNumber,
    amount: String(order.amountMinor),
    currency: currencyNumber(settings, order.currency),
    returnUrl,
    failUrl: returnUrl,
    dynamicCallbackUrl: callbackUrl,
    // Some editions refuse these characters.
    description: purpose?.replace(/[%+\p{Cc}]/gu, " "),
    language: languageOf(language),
    sessionTimeoutSecs: String(order.lifetimeMinutes * 60),
    clientId: storesCard || settings.cards === "redirect" ? customerKey : undefined,
    features: [...(order.intent === "verification" ? ["VERIFY"] : []), ...(storesCard ? ["FORCE_CREATE_BINDING"] : [])],
    ...order.more,
  };
}

export async function register(client: Client, order: NewOrder): Promise<Registered> {
  const method = order.intent === "hold" ? "registerPreAuth" : "register";
  const reply = await client.call(method, formOf(client.settings, order), registerAnswer);
  if (!("body" in reply)) return { outcome: reply.outcome };
  const { errorcode, orderid } = reply.body;
  if (errorcode === 0 && orderid) return { outcome: "registered", reference: orderid, answer: reply.body };
  if (errorcode === ERROR.duplicate) return { outcome: "duplicate" };
  const fault = FAULTS[errorcode];
  if (fault) client.reportFault(fault);
  return refusalOf(errorcode);
}
