import { currencyOf } from "../../core/money/index.ts";
import { type AuthenticationRequest, THREE_DS_VERSION } from "../../core/three-ds/index.ts";
import { descriptorOf, toLatin } from "../latin.ts";
import type { DirectoryServerSettings } from "./settings.ts";

const COLOR_DEPTHS = [48, 32, 24, 16, 15, 8, 4, 1];

/** Screens report depths, such as 30, that the protocol does not list. */
export const allowedColorDepth = (depth: number): number => COLOR_DEPTHS.find((allowed) => allowed <= depth) ?? 1;

/** The field holds eight characters, so a longer tag loses whole subtags from its end. */
export function shortLanguage(tag: string): string {
  return /^[A-Za-z]{2,3}(-[A-Za-z0-9]+)*(?=-)/.exec(`${tag}-`.slice(0, 9))?.[0] ?? "en";
}

function browserFields({ browser }: AuthenticationRequest): Record<string, unknown> {
  return {
    browserAcceptHeader: browser.acceptHeader,
    browserIP: browser.address,
    browserJavaEnabled: false,
    browserJavascriptEnabled: true,
    browserLanguage: shortLanguage(browser.language),
    browserColorDepth: String(allowedColorDepth(browser.colorDepth)),
    browserScreenHeight: String(browser.screenHeight),
    browserScreenWidth: String(browser.screenWidth),
    browserTZ: String(browser.timeZoneOffsetMinutes),
    browserUserAgent: browser.userAgent,
  };
}

/** Unless it is for a plan, a mandate has no fixed end, rhythm or count, so these are the widest values that the protocol takes. */
function purposeFields({ amountMinor, series, plan }: AuthenticationRequest): Record<string, unknown> {
  const messageCategory = amountMinor === 0n ? "02" : "01";
  if (!series) return { messageCategory, threeDSRequestorAuthenticationInd: amountMinor === 0n ? "04" : "01" };
  const terms = { messageCategory, recurringExpiry: "99991231", recurringFrequency: "1" };
  if (series === "recurring") return { ...terms, threeDSRequestorAuthenticationInd: "02" };
  const known = plan && {
    recurringExpiry: plan.lastDate.replaceAll("-", ""),
    recurringFrequency: "28",
    purchaseInstalData: String(plan.portions),
  };
  return { ...terms, threeDSRequestorAuthenticationInd: "03", purchaseInstalData: "999", ...known };
}

export function toAReq(request: AuthenticationRequest, settings: DirectoryServerSettings): Record<string, unknown> {
  const { merchant } = request;
  const { number, expiryMonth, expiryYear, holder } = request.card.reveal();
  const currency = currencyOf(request.currency);
  const merchantName = descriptorOf(merchant, 40);
  const cardholderName = toLatin(holder ?? "", 45);
  return {
    messageType: "AReq",
    messageVersion: THREE_DS_VERSION,
    ...purposeFields(request),
    deviceChannel: "02",
    threeDSServerTransID: request.transactionId,
    threeDSServerRefNumber: settings.referenceNumber,
    threeDSServerOperatorID: settings.operatorId,
    threeDSServerURL: request.resultsUrl,
    threeDSCompInd: request.methodCompletion,
    threeDSRequestorID: merchant.isoMerchantId,
    threeDSRequestorName: merchantName,
    threeDSRequestorURL: merchant.website ?? new URL(request.notificationUrl).origin,
    notificationURL: request.notificationUrl,
    acquirerBIN: settings.acquirerBin,
    acquirerMerchantID: merchant.isoMerchantId,
    merchantName,
    merchantCountryCode: settings.merchantCountryCode,
    mcc: merchant.mcc,
    acctNumber: number,
    cardExpiryDate: String((expiryYear % 100) * 100 + expiryMonth).padStart(4, "0"),
    cardholderName: cardholderName.length >= 2 ? cardholderName : undefined,
    email: request.email ?? undefined,
    transType: "01",
    purchaseAmount: request.amountMinor.toString(),
    purchaseCurrency: currency.number,
    purchaseExponent: String(currency.exponent),
    purchaseDate: request.at.toISOString().replace(/\D/g, "").slice(0, 14),
    ...browserFields(request),
  };
}
