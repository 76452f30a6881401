// The CVC is never stored. Between the steps of 3-D Secure the payment page holds it, in a form that only we can open.
import { EncryptJWT, errors, jwtDecrypt } from "jose";
import { after, MINUTE_MS } from "../../platform/clock.ts";
import type { Platform } from "../../platform/platform.ts";

const LIFETIME_MS = 15 * MINUTE_MS;

export function encryptCvc({ keys, clock }: Platform, attemptId: string, cvc: string): Promise<string> {
  return new EncryptJWT({ cvc })
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .setSubject(attemptId)
    .setExpirationTime(after(clock.now(), LIFETIME_MS))
    .encrypt(keys.secret("transit"));
}

/** Nothing if it has expired, was altered, or belongs to another attempt. */
export async function decryptCvc(
  { keys, clock }: Platform,
  attemptId: string,
  sealed: string,
): Promise<string | undefined> {
  // A page may hold one that was sealed before the keys were rotated.
  for (const secret of keys.allSecrets("transit")) {
    try {
      const { payload } = await jwtDecrypt<{ cvc: string }>(sealed, secret, {
        subject: attemptId,
        currentDate: clock.now(),
        keyManagementAlgorithms: ["dir"],
        contentEncryptionAlgorithms: ["A256GCM"],
      });
      return payload.cvc;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
    }
  }
  return undefined;
}
