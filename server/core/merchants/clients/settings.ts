import { z } from "zod";
import { plainText, shortCode } from "../../../platform/text.ts";

const place = {
  country: plainText(64),
  region: plainText(100),
  city: plainText(100),
  postalCode: plainText(32),
  line1: plainText(255),
  line2: plainText(255),
  line3: plainText(255),
  line4: plainText(255),
  location: plainText(255),
  email: plainText(255),
  phone: plainText(32),
};

export const addressSchema = z.strictObject({
  type: shortCode,
  ...z.object(place).partial().shape,
  enabled: z.boolean().default(true),
});
export type Address = z.output<typeof addressSchema>;

export const addressesSchema = z
  .array(addressSchema)
  .max(20, "must be at most 20")
  .refine((all) => new Set(all.map(({ type }) => type)).size === all.length, "must not repeat a type");

const note = plainText(4000).optional();

/** Free text, or tags such as `VAT=Y;SINCE=2018;`. They are kept for the operator's other systems. */
export const noteFields = { note1: note, note2: note, note3: note, note4: note };

export const clientNumber: z.ZodString = plainText(64);

export const clientInput = z.strictObject({
  number: clientNumber,
  type: shortCode,
  category: shortCode.optional(),
  shortName: plainText(200),
  companyName: plainText(200).optional(),
  tradeName: plainText(200).optional(),
  registrationNumber: plainText(64).optional(),
  taxNumber: plainText(64).optional(),
  address: z.strictObject(place).partial().optional(),
  addresses: addressesSchema.optional(),
  ...noteFields,
});
export type Client = z.output<typeof clientInput>;

/** No two clients share one of these. */
export const CLIENT_KEYS = ["number", "registrationNumber", "taxNumber"] as const;
