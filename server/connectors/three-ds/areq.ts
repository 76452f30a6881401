import { parsePhoneNumberFromString } from "libphonenumber-js";
import { currencyOf } from "../../core/money/index.ts";
import type { AuthenticationRequest } from "../../core/payments/index.ts";
import { isEmail, isSameName, normalisePhone, withAsciiDomain } from "../../platform/readers/index.ts";
import { descriptorOf, toLatin } from "../latin.ts";
import { type DirectoryServerSettings, MERCHANT } from "./settings.ts";

const COLOR_DEPTHS = [48, 32, 24, 16, 15, 8, 4, 1];

/** Screens report depths, such as 30, that the protocol does not list. */
export const allowedColorDepth = (depth: number): number => COLOR_DEPTHS.find((allowed) => allowed <= depth) ?? 1;

/** The field holds eight characters, so a longer tag loses whole subtags from its end. */
export function shortLanguage(tag: string): string {
  return /^[A-Za-z]{2,3}(-[A-Za-z0-9]+)*(?=-)/.exec(`${tag}-`.slice(0, 9))?.[0] ?? "en";
}

function browserFields({ browser, version }: AuthenticationRequest): Record<string, unknown> {
  return {
    browserAcceptHeader: browser.acceptHeader,
    browserIP: browser.address,
    browserJavaEnabled: false,
    // 2.1.0 has no such field, and takes JavaScript for granted.
    browserJavascriptEnabled: version === "2.1.0" ? undefined : true,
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

/** A value that does not fit the protocol is left out, since the directory server would refuse the whole message for it. */
function payerFields({ card, payerName, email, phone }: AuthenticationRequest): Record<string, unknown> {
  const names = [card.reveal().holder, payerName].map((name) => toLatin(name ?? "", 45));
  const address = withAsciiDomain(email ?? "");
  const dialled = phone ? normalisePhone(phone) : undefined;
  const number = dialled === undefined ? undefined : parsePhoneNumberFromString(dialled);
  return {
    cardholderName: names.find((name) => name.length >= 2),
    email: isEmail(address) ? address : undefined,
    mobilePhone: number && { cc: number.countryCallingCode, subscriber: number.nationalNumber },
  };
}

/** Each scheme gives out its own. The merchant's entry for the scheme comes first, then one for any, then the link's. */
function requestorFields(
  { merchant, scheme }: AuthenticationRequest,
  { requestorId, requestorName }: DirectoryServerSettings,
): Record<string, unknown> {
  const all = merchant.threeDsRequestors ?? [];
  const own = all.find((each) => each.scheme && isSameName(each.scheme, scheme)) ?? all.find((each) => !each.scheme);
  return {
    threeDSRequestorID: own?.id ?? requestorId.replace(MERCHANT, () => merchant.isoMerchantId),
    threeDSRequestorName: own?.name ?? requestorName.replace(MERCHANT, () => descriptorOf(merchant, 40)).slice(0, 40),
  };
}

export function toAReq(request: AuthenticationRequest, settings: DirectoryServerSettings): Record<string, unknown> {
  const { merchant } = request;
  const { number, expiryMonth, expiryYear } = request.card.reveal();
  const currency = currencyOf(request.currency);
  const merchantName = descriptorOf(merchant, 40);
  return {
    messageType: "AReq",
    messageVersion: request.version,
    ...purposeFields(request),
    threeDSRequestorChallengeInd: request.prefersChallenge ? "03" : undefined,
    deviceChannel: "02",
    threeDSServerTransID: request.transactionId,
    threeDSServerRefNumber: settings.referenceNumber,
    threeDSServerOperatorID: settings.operatorId,
    threeDSServerURL: request.resultsUrl,
    threeDSCompInd: request.methodCompletion,
    ...requestorFields(request, settings),
    threeDSRequestorURL: merchant.website ?? new URL(request.notificationUrl).origin,
    notificationURL: request.notificationUrl,
    acquirerBIN: request.acquirerBin ?? settings.acquirerBin,
    acquirerMerchantID: merchant.isoMerchantId,
    merchantName,
    merchantCountryCode: settings.merchantCountryCode,
    mcc: merchant.mcc,
    acctNumber: number,
    cardExpiryDate: String((expiryYear % 100) * 100 + expiryMonth).padStart(4, "0"),
    ...payerFields(request),
    transType: request.amountMinor === 0n ? undefined : "01",
    purchaseAmount: request.amountMinor.toString(),
    purchaseCurrency: currency.number,
    purchaseExponent: String(currency.exponent),
    purchaseDate: request.at.toISOString().replace(/\D/g, "").slice(0, 14),
    ...browserFields(request),
  };
}
