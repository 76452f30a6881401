import { createPublicKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";
import { TEXT_ONLY } from "../../../platform/crypto/pem.ts";
import { errorMessage } from "../../../platform/errors.ts";
import { plainText, wholeNumber } from "../../../platform/text.ts";
import { accountFields } from "../bank-api/index.ts";

export const METHODS = ["card", "sbp", "tpay", "sberpay"] as const;
export type Method = (typeof METHODS)[number];

const BARE_KEY = /^MII[A-Za-z\d+/=\s]{200,}$/;

/** The bank's cabinet shows the key as bare base64. The result is PEM. */
function readPublicKey(folder: string, given: string): string {
  const isInline = folder === TEXT_ONLY || given.includes("-----BEGIN") || BARE_KEY.test(given.trim());
  const text = (isInline ? given : readFileSync(resolve(folder, given), "utf8")).trim();
  const key = createPublicKey(
    BARE_KEY.test(text) ? { key: Buffer.from(text, "base64"), format: "der", type: "spki" } : text,
  );
  if ((key.asymmetricKeyDetails?.modulusLength ?? 0) < 2048) throw new Error("it is not RSA of 2048 bits");
  return key.export({ type: "spki", format: "pem" }).toString();
}

const publicKey = (folder: string) =>
  z.string().transform((given, context) => {
    try {
      return readPublicKey(folder, given);
    } catch (error) {
      const orPath = folder === TEXT_ONLY ? "as text" : "or the path of it";
      context.addIssue(`must be the terminal's public key, ${orPath} (${errorMessage(error)})`);
      return z.NEVER;
    }
  });

export const tbankSettings = (folder: string) =>
  z
    .strictObject({
      ...accountFields(folder),
      type: z.literal("tbank"),
      terminalKey: plainText(20),
      password: plainText(200),
      /** Those that the bank has switched on for the terminal. */
      methods: z
        .array(z.enum(METHODS, `must be one of ${METHODS.join(", ")}`))
        .min(1, "must name a method")
        .default(["card", "sbp"]),
      /** What a card that was typed on our page is encrypted with. */
      publicKey: publicKey(folder).optional(),
      /** When an order's fiscal receipt goes to the bank. */
      receipts: z.enum(["on-demand", "always"], 'must be "on-demand" or "always"').default("on-demand"),
      /** The format of fiscal documents that the terminal's cash register has. */
      ffdVersion: z.enum(["1.05", "1.2"], 'must be "1.05" or "1.2"').default("1.2"),
      /** How long an unanswered refund that cannot be repeated safely must stay without effect before it counts as lost. */
      refundQuietSeconds: wholeNumber(1, 86_400).default(600),
    })
    .refine(({ cards, publicKey }) => cards !== "own" || publicKey !== undefined, {
      path: ["publicKey"],
      error: 'is needed where cards is "own"',
    });

export type TbankSettings = z.output<ReturnType<typeof tbankSettings>>;
