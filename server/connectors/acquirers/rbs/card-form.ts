import type { AcquirerRequest, CardStep } from "../../../core/payments/index.ts";
import type { Form } from "./client.ts";
import { languageOf } from "./register.ts";

type Typed = Pick<CardStep, "card" | "cvc" | "email"> & Pick<AcquirerRequest, "browser">;

const MAX_EMAIL_LENGTH = 40;

/** The fields of `paymentorder.do` that describe the card and its payer. */
export function cardForm(orderId: string, { card, cvc, email, browser }: Typed): Form {
  const { number, expiryMonth, expiryYear, holder } = card.reveal();
  return {
    ...{
      MDORDER: orderId,
      $PAN: number,
      $CVC: cvc,
      YYYY: String(expiryYear),
      MM: String(expiryMonth).padStart(2, "0"),
    },
    // The bank demands a name, and our page does not.
    TEXT: holder || "CARD HOLDER",
    language: languageOf(browser?.language),
    ip: browser?.address,
    email: email && email.length <= MAX_EMAIL_LENGTH ? email : undefined,
  };
}

export function browserInfo(browser: CardStep["browser"]): string {
  return JSON.stringify({
    ...{ userAgent: browser.userAgent, browserAcceptHeader: browser.acceptHeader, browserIpAddress: browser.address },
    ...{ browserLanguage: browser.language.slice(0, 8), browserTimeZoneOffset: browser.timeZoneOffsetMinutes },
    ...{ colorDepth: browser.colorDepth, screenHeight: browser.screenHeight, screenWidth: browser.screenWidth },
    ...{ javaEnabled: false, javascriptEnabled: true },
  });
}

/** `threeDsType`. */
const AUTHENTICATION = { none: "0", challenged: "3", frictionless: "4", attempted: "5" } as const;
const ATTEMPTED_ECIS = ["01", "06", "09"];

/** The result of our own 3-D Secure, for `jsonParams`. */
export function proofOf(authentication: AcquirerRequest["authentication"] = {}): string {
  const { eci, value, dsTransactionId, version, wasChallenged } = authentication;
  // With no proof the bank takes only 07, from Mastercard too, or UnionPay's 10.
  if (!value) return JSON.stringify({ eci: eci === "10" ? eci : "07", threeDsType: AUTHENTICATION.none });
  const full = wasChallenged ? AUTHENTICATION.challenged : AUTHENTICATION.frictionless;
  const threeDsType = ATTEMPTED_ECIS.includes(eci ?? "") ? AUTHENTICATION.attempted : full;
  return JSON.stringify({ eci, cavv: value, xid: dsTransactionId, threeDSProtocolVersion: version, threeDsType });
}
