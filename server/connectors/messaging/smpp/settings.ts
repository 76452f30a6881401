import { z } from "zod";
import { pemSource } from "../../../platform/crypto/pem.ts";
import { plainText, wholeNumber } from "../../../platform/text.ts";

/** The standard allows 15 characters for a name and 8 for a password, but centres give out longer ones. */
export const smppText = z.string().regex(/^[ -~]{1,64}$/, "must be 1 to 64 Latin letters, digits or signs");

export const smscHost = z
  .string()
  .regex(
    /^([\w.-]{1,253}|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i,
    "must be a host's name or IP address, with no scheme or port",
  );

export const senderAddress = z
  .string()
  .regex(
    /^(\+?\d{1,15}|(?=.*[A-Za-z])[ -~]{1,11})$/,
    "must be a number, or a name of up to 11 Latin letters, digits or signs",
  );

const typeOfNumber = wholeNumber(0, 6);
const NUMBERING_PLANS = [0, 1, 3, 4, 6, 8, 9, 10, 14, 18];
const numberingPlan = wholeNumber(0, 18).refine(
  (plan) => NUMBERING_PLANS.includes(plan),
  `must be one of ${NUMBERING_PLANS.join(", ")}`,
);

/** File paths count from `folder`. */
export function smppSettings(folder: string) {
  const certificate = pemSource(folder, "certificate");
  return z.strictObject({
    type: z.literal("smpp"),
    host: smscHost,
    port: wholeNumber(1, 65_535).default(2775),
    /** Even an empty one switches TLS on. */
    tls: z
      .strictObject({
        ca: certificate,
        cert: certificate,
        key: pemSource(folder, "private key"),
        servername: plainText(253),
      })
      .partial()
      .refine(({ cert, key }) => !cert === !key, "must have both cert and key, or neither")
      .optional(),
    systemId: smppText,
    password: smppText,
    systemType: smppText.or(z.literal("")).default(""),
    serviceType: smppText.max(5, "must be at most 5 characters").or(z.literal("")).default(""),
    bind: z.enum(["transceiver", "transmitter"], 'must be "transceiver" or "transmitter"').default("transceiver"),
    from: senderAddress,
    /** Left out, they follow from the form of `from`. */
    fromTon: typeOfNumber.optional(),
    fromNpi: numberingPlan.optional(),
    toTon: typeOfNumber.default(1),
    toNpi: numberingPlan.default(1),
    /** `ucs2` is for a centre whose default alphabet is not GSM's. */
    alphabet: z.enum(["auto", "ucs2"], 'must be "auto" or "ucs2"').default("auto"),
    deliveryReports: z.boolean().default(false),
    /** The most parts that this node sends in a second, and that wait for their answers at once. */
    perSecond: wholeNumber(1, 1000).default(10),
    window: wholeNumber(1, 100).default(10),
    enquireLinkSeconds: wholeNumber(1, 600).default(30),
    timeoutMs: wholeNumber(100, 60_000).default(10_000),
  });
}

export type SmppSettings = z.output<ReturnType<typeof smppSettings>>;
