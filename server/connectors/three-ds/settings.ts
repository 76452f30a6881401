import { z } from "zod";
import { pemSource } from "../../platform/crypto/pem.ts";
import { shortCode } from "../../platform/text.ts";

export interface DirectoryServerSettings {
  name: string;
  url: string;
  /** The name in its certificate, if that is not the host of `url`. */
  servername?: string;
  schemes: string[];
  /** The authorities behind the server's own certificate and the one that it shows as a client. */
  ca: string;
  cert: string;
  key: string;
  /** The name in its client certificate. A scheme's authority also certifies other people's servers. */
  clientName: string;
  referenceNumber: string;
  operatorId?: string;
  /** For merchants with none of their own. `{merchant}` stands for the merchant's id in one, and for its name in the other. */
  requestorId: string;
  requestorName: string;
  acquirerBin: string;
  merchantCountryCode: string;
  timeoutMs: number;
}

export const MERCHANT = "{merchant}";
const LONGEST_MERCHANT_ID = "0".repeat(15);

/** File paths count from `folder`. */
export function directoryServerSettings(folder: string): z.ZodType<DirectoryServerSettings> {
  return z.strictObject({
    name: shortCode,
    url: z.url({ protocol: /^https$/, error: "must be an https address" }),
    servername: z.string().optional(),
    schemes: z.array(shortCode).default([]),
    ca: pemSource(folder, "certificate"),
    cert: pemSource(folder, "certificate"),
    key: pemSource(folder, "private key"),
    clientName: z.string().min(1),
    referenceNumber: z.string().min(1).max(32),
    operatorId: z.string().min(1).max(32).optional(),
    requestorId: z
      .string()
      .refine(
        (pattern) => /^[!-z]{1,35}$/.test(pattern.replace(MERCHANT, LONGEST_MERCHANT_ID)),
        `must be 1 to 35 Latin letters, digits or signs, of which ${MERCHANT} takes 15`,
      )
      .default(MERCHANT),
    requestorName: z
      .string()
      .refine(
        (pattern) => /^[ -z]{1,40}$/.test(pattern.replace(MERCHANT, "M")),
        `must be 1 to 40 Latin letters, digits or signs, and may have ${MERCHANT}`,
      )
      .default(MERCHANT),
    acquirerBin: z.string().regex(/^\d{1,11}$/, "must be 1 to 11 digits"),
    merchantCountryCode: z
      .string()
      .regex(/^\d{3}$/, "must be a three-digit ISO 3166 number")
      .default("643"),
    timeoutMs: z.int().min(100).max(30_000).default(10_000),
  });
}
