import { createPrivateKey, createPublicKey, type KeyObject, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";
import { errorMessage } from "../errors.ts";

export function certificatesIn(pem: string): X509Certificate[] {
  const blocks = pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  return blocks.map((block) => new X509Certificate(block));
}

/** In place of a folder, for settings from someone who may not name a file on our disk. */
export const TEXT_ONLY = "(no folder)";

/** PEM text, or the path of a PEM file from `folder`. The result is the text. */
export function pemSource(folder: string, kind: "certificate" | "private key"): z.ZodType<string, string> {
  return z.string().transform((given, context) => {
    try {
      const pem =
        folder === TEXT_ONLY || given.includes("-----BEGIN") ? given : readFileSync(resolve(folder, given), "utf8");
      if (kind === "private key") createPrivateKey(pem);
      else if (certificatesIn(pem).length === 0) throw new Error("none found");
      return pem;
    } catch (error) {
      const wanted = `must be a PEM ${kind}`;
      context.addIssue(
        folder === TEXT_ONLY ? `${wanted}, as text` : `${wanted} or the path of one (${errorMessage(error)})`,
      );
      return z.NEVER;
    }
  });
}

/** Pay-logic's own example is signed with a key of this size. */
const MIN_KEY_BITS = 1024;

function isRsaPublicKey(pem: string): boolean {
  const { asymmetricKeyType, asymmetricKeyDetails } = createPublicKey(pem);
  return (
    !pem.includes("PRIVATE") &&
    asymmetricKeyType === "rsa" &&
    (asymmetricKeyDetails?.modulusLength ?? 0) >= MIN_KEY_BITS
  );
}

export const rsaPublicKey: z.ZodString = z
  .string()
  .refine(
    (pem) => succeeds(() => isRsaPublicKey(pem)),
    `must be an RSA public key of at least ${MIN_KEY_BITS} bits, in PEM`,
  );

function succeeds(read: () => unknown): boolean {
  try {
    return Boolean(read());
  } catch {
    return false;
  }
}

export const certificatePem: z.ZodString = z
  .string()
  .refine((pem) => succeeds(() => new X509Certificate(pem)), "must be a certificate in PEM");

export const privateKeyPem: z.ZodString = z
  .string()
  .refine((pem) => succeeds(() => createPrivateKey(pem)), "must be a private key in PEM, with no password");

const parsedKeys = new WeakMap<object, KeyObject>();

/** Parsed once for as long as the settings that hold it are cached. */
export function publicKeyOf(settings: object, pem: string): KeyObject {
  const key = parsedKeys.get(settings) ?? createPublicKey(pem);
  parsedKeys.set(settings, key);
  return key;
}
