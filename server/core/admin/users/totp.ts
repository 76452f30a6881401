import { and, eq, isNull, lt, or } from "drizzle-orm";
import { Secret, TOTP } from "otpauth";
import { type User, users } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";

export const hasTotp = (user: User): boolean => user.totpStep !== null;

const totpOf = (user: User, secret: string): TOTP => new TOTP({ issuer: "Sluice", label: user.email, secret });

/** A new secret, which counts once a code of it has been accepted. Nothing if the user has TOTP already. */
export async function beginTotp(
  { db, keys }: Platform,
  user: User,
): Promise<{ secret: string; uri: string } | undefined> {
  const secret = new Secret({ size: 20 }).base32;
  const sealedTotpSecret = keys.encrypt("secrets", secret, `totp:${user.id}`);
  const begun = await db.orm
    .update(users)
    .set({ sealedTotpSecret })
    .where(and(eq(users.id, user.id), isNull(users.totpStep)))
    .returning();
  return begun.length > 0 ? { secret, uri: totpOf(user, secret).toString() } : undefined;
}

/** It allows for a clock that is one step out, and takes each code once. */
export async function acceptCode({ db, keys, clock }: Platform, user: User, code: string): Promise<boolean> {
  if (!user.sealedTotpSecret) return false;
  const [totp, timestamp] = [
    totpOf(user, keys.decrypt("secrets", user.sealedTotpSecret, `totp:${user.id}`)),
    clock.now().getTime(),
  ];
  const token = code.replace(/\s/g, "");
  const drift = /^\d{6}$/.test(token) ? totp.validate({ token, timestamp, window: 1 }) : null;
  if (drift === null) return false;
  const totpStep = totp.counter({ timestamp }) + drift;
  const isFresh = or(isNull(users.totpStep), lt(users.totpStep, totpStep));
  const isSameSecret = and(eq(users.id, user.id), eq(users.sealedTotpSecret, user.sealedTotpSecret));
  return (await db.orm.update(users).set({ totpStep }).where(and(isSameSecret, isFresh)).returning()).length > 0;
}
