import { createHash, randomBytes } from "node:crypto";
import { and, eq, gt, lte } from "drizzle-orm";
import { logins, loginTries, type User, users } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { hashUserPassword, isUserPassword } from "./passwords.ts";
import { changeUser, encryptHash, findUser, hashOf } from "./store.ts";
import { acceptCode, hasTotp } from "./totp.ts";
import { withinLimits } from "./tries.ts";

const IDLE_MS = 15 * MINUTE_MS;
const LIFETIME_MS = 12 * HOUR_MS;

export interface Login {
  user: User;
  token: string;
}

const hashOfToken = (token: string): Buffer => createHash("sha256").update(token).digest();

export async function signIn(
  platform: Platform,
  { email, password, code }: { email: string; password: string; code?: string },
  address: string,
): Promise<Login | "wrong" | "locked" | "code-needed"> {
  const [{ db, clock }, user] = [platform, await findUser(platform, { email })];
  const isRight = await withinLimits(platform, email, address, async () => {
    const knowsPassword = await isUserPassword(password, user && hashOf(platform, user), address);
    return knowsPassword && user?.isActive === true && (!hasTotp(user) || !code || acceptCode(platform, user, code));
  });
  if (isRight === "locked") return isRight;
  if (!isRight || !user) return "wrong";
  if (hasTotp(user) && !code) return "code-needed";
  const [token, createdAt] = [randomBytes(32).toString("base64url"), clock.now()];
  // A reset that came while the password was being checked must not be outlived by this login.
  const isUnchanged = and(eq(users.id, user.id), eq(users.sealedPasswordHash, user.sealedPasswordHash));
  const { committed } = await db.tryCommit([
    guarded("user", build.update(users).set({ email }).where(isUnchanged)),
    guarded(
      "login",
      build
        .insert(logins)
        .values({ tokenHash: hashOfToken(token), userId: user.id, createdAt, expiresAt: after(createdAt, IDLE_MS) }),
    ),
  ]);
  return committed ? { user, token } : "wrong";
}

/** Each use keeps it alive for another quarter of an hour, up to twelve hours in all. */
export async function findLogin({ db, clock }: Platform, token: string): Promise<Login | undefined> {
  const [now, isNamed] = [clock.now(), eq(logins.tokenHash, hashOfToken(token))];
  const isAlive = and(
    gt(logins.expiresAt, now),
    gt(logins.createdAt, after(now, -LIFETIME_MS)),
    eq(users.isActive, true),
  );
  const [row] = await db.orm
    .select()
    .from(logins)
    .innerJoin(users, eq(users.id, logins.userId))
    .where(and(isNamed, isAlive));
  if (row && row.logins.expiresAt < after(now, IDLE_MS - MINUTE_MS))
    await db.orm
      .update(logins)
      .set({ expiresAt: after(now, IDLE_MS) })
      .where(isNamed);
  return row && { user: row.users, token };
}

export async function signOut({ db }: Platform, { token }: Login): Promise<void> {
  await db.orm.delete(logins).where(eq(logins.tokenHash, hashOfToken(token)));
}

/** Whoever has only a login must not be able to take the account with it, so these two ask for the password. */
export const confirmPassword = (
  platform: Platform,
  { user }: Login,
  password: string,
  address: string,
): Promise<boolean | "locked"> =>
  withinLimits(platform, user.email, address, () => isUserPassword(password, hashOf(platform, user), address));

/** It ends the user's other logins. */
export async function setOwnPassword(platform: Platform, { user, token }: Login, password: string): Promise<void> {
  const sealedPasswordHash = encryptHash(platform, user.id, await hashUserPassword(password));
  await platform.db.commit(changeUser(user, { sealedPasswordHash, isPasswordTemporary: false }, hashOfToken(token)));
}

/** It ends the user's other logins, which were made without a code. */
export async function confirmTotp(platform: Platform, { user, token }: Login, code: string): Promise<boolean> {
  if (hasTotp(user) || !(await acceptCode(platform, user, code))) return false;
  await platform.db.commit(changeUser(user, { email: user.email }, hashOfToken(token)));
  return true;
}

export async function forgetOldLogins({ db, clock }: Platform): Promise<void> {
  await db.orm.delete(logins).where(lte(logins.expiresAt, clock.now()));
  await db.orm.delete(loginTries).where(lte(loginTries.until, clock.now()));
}
