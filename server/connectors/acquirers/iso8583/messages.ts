import { currencyOf } from "../../../core/money/index.ts";
import {
  type AcquirerRequest,
  type AcquirerResult,
  type Document,
  isAdvice,
  isCredit,
} from "../../../core/payments/index.ts";
import { wallClock } from "../../../platform/clock.ts";
import { descriptorOf, merchantInLatin } from "../../latin.ts";
import {
  answerType,
  type Dialect,
  type Fields,
  type Message,
  type PrivateValues,
  packPrivate,
  unpackPrivate,
} from "./codec/index.ts";
import { meaningOf, meansTryLater } from "./response-codes.ts";
import type { Iso8583Settings } from "./settings.ts";

const MESSAGE_TYPES: Partial<Record<Document["kind"], string>> = {
  payout: "0200",
  sale: "0200",
  preauthorisation: "0100",
  verification: "0100",
  increment: "0100",
  capture: "0220",
  reversal: "0420",
  refund: "0200",
  return: "0200",
};

const PROCESSING_CODES: Partial<Record<Document["kind"], string>> = {
  refund: "200000",
  return: "200000",
  payout: "260000",
};

const NO_REASON_TO_DECLINE = "85";

const digitsOf = (text: string): string => text.replace(/\D/g, "");

/** MMDDhhmmss in UTC. */
export const transmissionTime = (at: Date): string => digitsOf(at.toISOString()).slice(4, 14);

const twelveDigits = (amountMinor: bigint): string => amountMinor.toString().padStart(12, "0");

/** A partial reversal states the whole amount in field 4, and what is left of it in field 95. */
function amounts({ amountMinor, standingMinor }: Document): Fields {
  if (!standingMinor) return { 4: twelveDigits(amountMinor) };
  return {
    4: twelveDigits(amountMinor + standingMinor),
    95: `${twelveDigits(standingMinor)}${"0".repeat(12)}C00000000C00000000`,
  };
}

function privateValues({ document, cvc, authentication }: AcquirerRequest): PrivateValues {
  const { tags, kind, firstReference } = document;
  return {
    cvc,
    eci: authentication?.eci,
    authenticationValue: authentication?.value,
    dsTransactionId: authentication?.dsTransactionId,
    threeDsVersion: authentication?.version,
    initiator: tags.byPayer ? "C" : firstReference ? "M" : undefined,
    reasonCode: tags.MRC,
    series: tags.RPI,
    first: tags.FIR,
    storedCard: tags.savedCard === "used" ? "Y" : undefined,
    kiosk: tags.atKiosk ? "Y" : undefined,
    firstTransactionId: tags.withoutFirstId ? undefined : (firstReference ?? undefined),
    preauthorisation: tags.PREAUTH,
    expectedCaptures: kind === "preauthorisation" ? tags.CLR_RM_COUNT : undefined,
    finalCapture: tags.finalCapture ? "Y" : undefined,
  };
}

function originalData(document: Document, original: Document, acquirerId: string): Fields {
  const id = `${MESSAGE_TYPES[original.kind]}${original.stan}${transmissionTime(original.createdAt)}`;
  const reversalReason = document.tags.AUTO ? "68" : "17";
  return {
    38: original.authCode ?? undefined,
    39: document.kind === "reversal" ? reversalReason : undefined,
    90: `${id}${acquirerId.padStart(11, "0")}${"0".repeat(11)}`,
  };
}

export function toMessage(request: AcquirerRequest, settings: Iso8583Settings, timeZone: string): Message {
  const { document, original, merchant } = request;
  if (!request.card) throw new Error(`document ${document.id} has no card`);
  const { number, expiryMonth, expiryYear } = request.card.reveal();
  // Hosts match a reversal by the local time of what it reverses.
  const local = wallClock((document.kind === "reversal" && original ? original : document).createdAt, timeZone);
  const isRepeat = isAdvice(document) && document.tries > 1;
  return {
    mti: `${MESSAGE_TYPES[document.kind]?.slice(0, 3)}${isRepeat ? "1" : "0"}`,
    fields: {
      ...settings.dialect.constants,
      2: number,
      ...(document.kind === "verification" && { 25: "51" }),
      3: PROCESSING_CODES[document.kind === "reversal" && original ? original.kind : document.kind] ?? "000000",
      ...amounts(document),
      7: transmissionTime(document.createdAt),
      11: document.stan ?? undefined,
      12: digitsOf(local.time),
      13: digitsOf(local.date).slice(4),
      14: expiryYear === 0 ? undefined : String((expiryYear % 100) * 100 + expiryMonth).padStart(4, "0"),
      18: merchant.mcc,
      32: settings.acquirerId,
      37: document.rrn ?? undefined,
      41: document.isoTerminalId,
      42: document.isoMerchantId,
      43:
        descriptorOf(merchant, 25).padEnd(25) + merchantInLatin(merchant.city ?? "", 13).padEnd(13) + settings.country,
      49: currencyOf(document.currency).number,
      ...packPrivate(privateValues(request), settings.dialect),
      ...(original && originalData(document, original, settings.acquirerId)),
    },
  };
}

/** Only a code that is known to be a refusal ends an advice unaccepted. After any other it is repeated. */
function toAdviceAnswer(responseCode: string, { kind }: Document, dialect: Dialect): AcquirerResult {
  const meaning = meaningOf(responseCode);
  if (dialect.adviceAccepted.includes(responseCode) || meaning === "approved")
    return { outcome: "approved", responseCode };
  if (kind === "reversal" && dialect.originalNotFound.includes(responseCode))
    return { outcome: "not-found", responseCode };
  return meaning === "declined" && !meansTryLater(responseCode)
    ? { outcome: "declined", responseCode }
    : { outcome: "unknown" };
}

export const isAnswerTo = ({ mti, fields }: Message, { kind, stan }: Document): boolean =>
  fields[11] === stan && mti.slice(0, 3) === answerType(MESSAGE_TYPES[kind] ?? "").slice(0, 3);

export function toAnswer({ fields }: Message, document: Document, dialect: Dialect): AcquirerResult {
  const responseCode = fields[39] ?? "";
  if (!/^[A-Za-z0-9]{2,3}$/.test(responseCode)) return { outcome: "unknown" };
  if (isAdvice(document)) return toAdviceAnswer(responseCode, document, dialect);
  const isVerified = document.kind === "verification" && responseCode === NO_REASON_TO_DECLINE;
  const meaning = isVerified
    ? "approved"
    : dialect.declines.includes(responseCode)
      ? "declined"
      : meaningOf(responseCode);
  if (meaning === "declined") return { outcome: "declined", responseCode };
  // A debit can be declined now and reversed to be sure. A credit may be beyond reversing.
  if (meaning === "unlisted" && !isCredit(document)) return { outcome: "declined", responseCode, isDoubtful: true };
  const isOtherAmount = fields[4] !== undefined && Number(fields[4]) !== Number(document.amountMinor);
  if (meaning !== "approved" || isOtherAmount) return { outcome: "unknown" };
  const plain = (text: string | undefined): string | undefined => text?.replace(/[^A-Za-z0-9]/g, "") || undefined;
  const issuerReference = plain(unpackPrivate(fields, dialect).transactionId);
  return { outcome: "approved", responseCode, authCode: plain(fields[38]), issuerReference };
}
