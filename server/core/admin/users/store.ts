import { and, eq, gt, isNull, ne } from "drizzle-orm";
import { z } from "zod";
import { logins, type User, users } from "../../../../drizzle/schema/index.ts";
import type { Page } from "../../../platform/db/paging.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { emailAddress, withAsciiDomain } from "../../../platform/readers/index.ts";
import { hashUserPassword } from "./passwords.ts";

export const emailText = z.string().trim().toLowerCase().overwrite(withAsciiDomain).pipe(emailAddress.max(254));

export const encryptHash = ({ keys }: Platform, id: string, hash: string): Buffer =>
  keys.encrypt("secrets", hash, `password:${id}`);

export const hashOf = ({ keys }: Platform, user: User): string =>
  keys.decrypt("secrets", user.sealedPasswordHash, `password:${user.id}`);

export type NewUser = Pick<User, "email" | "role" | "ofParty" | "isPasswordTemporary"> &
  Partial<Pick<User, "ofSeller">>;

/** Nothing if the email is taken. */
export async function createUser(platform: Platform, given: NewUser, passwordHash: string): Promise<User | undefined> {
  const id = newId();
  const row = {
    ...given,
    id,
    isActive: true,
    sealedPasswordHash: encryptHash(platform, id, passwordHash),
    createdAt: platform.clock.now(),
  };
  return (await platform.db.orm.insert(users).values(row).onConflictDoNothing().returning())[0];
}

export async function findUser({ db }: Platform, by: { id: string } | { email: string }): Promise<User | undefined> {
  return (
    await db.orm
      .select()
      .from(users)
      .where("id" in by ? eq(users.id, by.id) : eq(users.email, by.email))
  )[0];
}

/** The users of a party itself, or of one of its sellers, or the operators, by email. */
export async function listUsers(
  { db }: Platform,
  { ofParty, ofSeller }: Pick<User, "ofParty" | "ofSeller">,
  limit: number,
  cursor = "",
): Promise<Page<User>> {
  const isOf = and(
    ofParty === null ? isNull(users.ofParty) : eq(users.ofParty, ofParty),
    ofSeller === null ? isNull(users.ofSeller) : eq(users.ofSeller, ofSeller),
  );
  const rows = await db.orm
    .select()
    .from(users)
    .where(and(isOf, gt(users.email, cursor)))
    .orderBy(users.email)
    .limit(limit + 1);
  return { rows: rows.slice(0, limit), next: rows.length > limit ? rows[limit - 1]?.email : undefined };
}

/** Those who can still sign in. */
export function ownersOf({ db }: Platform, partyId: number): Promise<User[]> {
  const isOwner = and(eq(users.ofParty, partyId), eq(users.role, "owner"), eq(users.isActive, true));
  return db.orm.select().from(users).where(isOwner).orderBy(users.email);
}

/** The change, and the end of all the user's logins but the one that `keptHash` names. */
export function changeUser({ id }: User, change: Partial<User>, keptHash?: Buffer): Write[] {
  return [
    write(build.update(users).set(change).where(eq(users.id, id))),
    write(build.delete(logins).where(and(eq(logins.userId, id), keptHash && ne(logins.tokenHash, keptHash)))),
  ];
}

/** False if the user's access has changed since it was read. */
export async function setAccess(
  { db }: Platform,
  user: User,
  access: Pick<User, "role" | "isActive">,
): Promise<boolean> {
  const asRead = and(eq(users.id, user.id), eq(users.role, user.role), eq(users.isActive, user.isActive));
  const claim = guarded("user", build.update(users).set(access).where(asRead));
  return (await db.tryCommit([claim, ...changeUser(user, access)])).committed;
}

/** For someone who has lost their password or their phone: it also switches TOTP off, to be set up again. */
export async function resetUser(
  platform: Platform,
  user: User,
  password: string,
  isPasswordTemporary: boolean,
): Promise<void> {
  const sealedPasswordHash = encryptHash(platform, user.id, await hashUserPassword(password));
  await platform.db.commit(
    changeUser(user, { sealedPasswordHash, isPasswordTemporary, sealedTotpSecret: null, totpStep: null }),
  );
}
