import { z } from "zod";
import { childrenOf, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type Field,
  fieldValue,
  type PacketCard,
  type PacketPayment,
  type Refusal,
  repeatedNameIn,
  TOOL_CODES,
} from "../../core/billpay/index.ts";
import { maskIfCard, withoutCardData } from "../../core/vault/index.ts";
import { normalisePhone } from "../../platform/readers/index.ts";
import { plainText } from "../../platform/text.ts";
import type { Point } from "./point.ts";
import { flag, givenIn, int4, minorUnits, read, readElement, time } from "./wire.ts";

const MAX_CHECK = 32_767;

const attributes = z.object({
  sum: minorUnits,
  "sum-in": minorUnits.optional(),
  check: int4.refine((check) => check <= MAX_CHECK).catch(0),
  service: int4,
  source: plainText(50).optional(),
  account: plainText(100),
  date: time,
  delayed: flag,
  "terminal-vps-id": plainText(100).optional(),
  "bill-id": int4.optional(),
  "send-sms-check": flag,
  "online-verify": flag,
});

const percent = z
  .string()
  .regex(/^\d{1,3}([.,]\d{1,20})?$/, "must be a percent such as 1.5")
  .transform((text) => text.replace(",", "."))
  .optional();
/** The guide calls the percent `fee-percent` in an answer, and `percent` in a payment. */
const fee = z
  .object({
    fee: minorUnits,
    name: plainText(100).transform(withoutCardData).optional(),
    percent,
    "fee-percent": percent,
  })
  .refine((given) => !given.percent || Number(given["fee-percent"] ?? given.percent) === Number(given.percent), {
    path: ["percent"],
    error: "must equal fee-percent",
  });
const providerFee = z.object({ "provider-fee": z.array(fee).max(1, "may be given once") });

export interface ReadPayment extends PacketPayment {
  isCheckedFirst?: boolean;
  outletCode?: string;
}

/** A masked number only tells of a card that the agent has charged itself. */
function cardIn(derivations: Field[]): PacketCard | undefined {
  const named = (...names: string[]): string | undefined =>
    derivations.find(({ name, value }) => value && names.includes(name.toLowerCase()))?.value;
  const number = named("pan")
    ?.replace(/\s/g, "")
    .replace(/(?<=\d)-(?=\d)/g, "");
  if (!number || /\D/.test(number)) return undefined;
  const [, year, month] = /^(\d\d)(\d\d)$/.exec(named("expiry") ?? "") ?? [];
  return {
    number,
    expiryYear: 2000 + Number(year ?? 0),
    expiryMonth: Number(month ?? 0),
    cvc: named("cvc", "cvv", "cvc2", "cvv2"),
  };
}

/** With whatever can be read of it, so that it shows in a reconciliation. */
function unreadable(reference: string, asked: XmlElement, cause: string, now: Date): ReadPayment {
  const { sum, service, date } = givenIn(asked);
  return {
    ...{ reference, account: "", fields: [], source: TOOL_CODES.cash, commissionMinor: 0n },
    service: int4.catch(0).parse(service),
    amountMinor: minorUnits.catch(0n).parse(sum),
    takenAt: time.catch(now).parse(date),
    refusal: { failure: "bad-request", cause },
  };
}

export function readPayment({ settings }: Point, reference: string, asked: XmlElement, now: Date): ReadPayment {
  const own = readElement(asked, attributes);
  const fees = read({ "provider-fee": childrenOf(asked, "provider-fee").map(givenIn) }, providerFee);
  if ("cause" in own) return unreadable(reference, asked, own.cause, now);
  if ("cause" in fees) return unreadable(reference, asked, fees.cause, now);
  const { value: given } = own;
  const { sum: amountMinor, service, account, fields, derivations, delayed } = given;
  const [sentFee] = fees.value["provider-fee"];
  const providerFeeMinor = sentFee?.fee;
  const costMinor = amountMinor + (providerFeeMinor ?? 0n);
  const commissionMinor = (given["sum-in"] || costMinor) - costMinor;
  const card = cardIn(derivations);
  const rrn = fieldValue(derivations, "rrn");

  function refusalOf(): Refusal | undefined {
    const repeated = repeatedNameIn(derivations);
    if (repeated !== undefined) return { failure: "repeated-field", cause: `${repeated} is given twice` };
    if (commissionMinor < 0n)
      return { failure: "bad-request", cause: "sum-in is less than sum and the provider's fee" };
    return delayed && asked.name === "opayment"
      ? { failure: "bad-request", cause: "an online payment cannot be delayed" }
      : undefined;
  }

  const isTexted = settings.sms && given["send-sms-check"];
  return {
    ...{ reference, service, account, fields, amountMinor, providerFeeMinor, card, delayed, takenAt: given.date },
    commissionMinor: commissionMinor > 0n ? commissionMinor : 0n,
    feeWording: sentFee && { name: sentFee.name, percent: sentFee.percent ?? sentFee["fee-percent"] },
    source: given.source ?? TOOL_CODES.cash,
    billNumber: given["bill-id"] || undefined,
    receiptPhone: isTexted
      ? normalisePhone(fieldValue(fields, "sms-phone") || fieldValue(fields, "phone") || account)
      : undefined,
    // No other derivation is kept: a bank's attributes may hold a card's track or PIN block.
    details: {
      check: String(given.check),
      ...(rrn && { rrn: maskIfCard(rrn) }),
    },
    ...{ isCheckedFirst: given["online-verify"], outletCode: given["terminal-vps-id"], refusal: refusalOf() },
  };
}
