import { z } from "zod";
import { FORMAT_PATTERN, parseFormat, STANDARD_FORMATS } from "./field-formats.ts";

const fieldNumber = z.string().refine((field) => field in STANDARD_FORMATS, "must be a field number from 2 to 128");

/** With a tag, the value is one of several in the field, each as tag, two-digit length and text. Without, it is all of it. */
const place = z.strictObject({
  field: z.int().min(2).max(128),
  tag: z
    .string()
    .regex(/^[A-Z0-9]{2}$/, "must be two capital letters or digits")
    .optional(),
});

/** `null` leaves the value out. */
const at = (field: number, tag: string) => place.nullable().default({ field, tag });

const privateFields = z.strictObject({
  cvc: at(48, "CV"),
  eci: at(48, "EC"),
  authenticationValue: at(48, "AV"),
  dsTransactionId: at(48, "DS"),
  threeDsVersion: at(48, "PV"),
  /** M when the merchant acts without the cardholder. */
  initiator: at(48, "IN"),
  /** 1900 to 1904: why a merchant-initiated transaction is made. */
  reasonCode: at(48, "MR"),
  /** FS and S for the first and later recurring payments, FI and I for instalments. */
  series: at(48, "RP"),
  /** Y on the transaction in which the cardholder agreed to later ones. */
  first: at(48, "FI"),
  /** Y when the cardholder pays with a card that we keep for them. */
  storedCard: at(48, "SC"),
  kiosk: at(48, "KI"),
  /** The issuer's own id for an approval, in its answer. */
  transactionId: at(48, "TI"),
  /** That id again, on each merchant-initiated transaction that follows from it. */
  firstTransactionId: at(48, "FT"),
  preauthorisation: at(48, "PA"),
  expectedCaptures: at(48, "XC"),
  /** Y on the capture after which the issuer frees what is still held. */
  finalCapture: at(48, "FC"),
});
export type PrivateField = keyof z.output<typeof privateFields>;

/** Everything in which hosts differ. An empty object gives the default dialect. */
export const dialectSchema = z.strictObject({
  lengthBytes: z.literal([2, 4]).default(2),
  lengthEncoding: z.enum(["binary", "ascii"]).default("binary"),
  lengthIncludesItself: z.boolean().default(false),
  /** Fixed bytes between the length and the message type, such as a TPDU, in hex. */
  header: z
    .string()
    .regex(/^([0-9a-f]{2})*$/i, "must be bytes in hex")
    .default(""),
  bitmap: z.enum(["binary", "hex"]).default("binary"),
  fields: z
    .record(fieldNumber, z.string().regex(FORMAT_PATTERN, "must be a format such as n6, n..19 or ans...999"))
    .transform((own) => Object.entries({ ...STANDARD_FORMATS, ...own }))
    .transform((all) => new Map(all.map(([field, format]) => [Number(field), parseFormat(format)])))
    .prefault({}),
  /** Sent as they are in every card message: by default, a keyed entry and electronic commerce. */
  constants: z.record(fieldNumber, z.string()).default({ 22: "012", 25: "59" }),
  privateFields: privateFields.prefault({}),
  /** Response codes that acknowledge a capture or a reversal, and those that say a reversal has nothing to undo. */
  adviceAccepted: z.array(z.string()).default(["00"]),
  originalNotFound: z.array(z.string()).default(["21", "25"]),
  /** The host's own codes for a decline. A code that is in no table may mean that money moved. */
  declines: z.array(z.string()).default([]),
});
export type Dialect = z.output<typeof dialectSchema>;

export const DEFAULT_DIALECT: Dialect = dialectSchema.parse({});
