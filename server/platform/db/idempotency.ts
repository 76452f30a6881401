import { and, eq, gt, isNull, lte, type SQL } from "drizzle-orm";
import { idempotencyKeys } from "../../../drizzle/schema/index.ts";
import { after, DAY_MS, MINUTE_MS } from "../clock.ts";
import { newId } from "../ids.ts";
import type { Platform } from "../platform.ts";
import { build, type Write, write } from "./writes.ts";

export interface Key {
  partyId: number;
  key: string;
}

export type Claim =
  | { outcome: "run"; operationId: string }
  | { outcome: "answered"; answer: string }
  | { outcome: "still-running" | "another-request" };

const KEPT_MS = DAY_MS;
/** If the node dies, a repeat may take the request over after this. It then runs under the same operation id. */
const LEASE_MS = MINUTE_MS;

const rowOf = ({ partyId, key }: Key): SQL | undefined =>
  and(eq(idempotencyKeys.partyId, partyId), eq(idempotencyKeys.key, key));
const context = ({ partyId, key }: Key): string => `answer:${partyId}:${key}`;

export async function claimKey({ db, keys, clock }: Platform, key: Key, requestHash: Buffer): Promise<Claim> {
  const now = clock.now();
  const runningUntil = after(now, LEASE_MS);
  const { sealedAnswer, requestHash: storedHash } = idempotencyKeys;
  const [claimed] = await db.orm
    .insert(idempotencyKeys)
    .values({ ...key, requestHash, operationId: newId(), runningUntil, createdAt: now })
    .onConflictDoUpdate({
      target: [idempotencyKeys.partyId, idempotencyKeys.key],
      set: { runningUntil },
      setWhere: and(isNull(sealedAnswer), eq(storedHash, requestHash), lte(idempotencyKeys.runningUntil, now)),
    })
    .returning();
  if (claimed) return { outcome: "run", operationId: claimed.operationId };
  const [row] = await db.orm.select().from(idempotencyKeys).where(rowOf(key));
  if (row && !row.requestHash.equals(requestHash)) return { outcome: "another-request" };
  if (!row?.sealedAnswer) return { outcome: "still-running" };
  return { outcome: "answered", answer: keys.decrypt("secrets", row.sealedAnswer, context(key)) };
}

/** Without an answer to keep, the key is let go, and a repeat runs the request again at once. */
export async function finishKey({ db, keys }: Platform, key: Key, answer: string | undefined): Promise<void> {
  const change =
    answer === undefined
      ? { runningUntil: new Date(0) }
      : { sealedAnswer: keys.encrypt("secrets", answer, context(key)) };
  await db.orm
    .update(idempotencyKeys)
    .set(change)
    .where(and(rowOf(key), isNull(idempotencyKeys.sealedAnswer)));
}

/**
 * After a request that was refused, so that its key can be used for another. A key that is older than one lease is kept,
 * because its first run may have been taken over and still be at work.
 */
export async function forgetKey(platform: Platform, key: Key): Promise<void> {
  const isInFirstLease = gt(idempotencyKeys.createdAt, after(platform.clock.now(), -LEASE_MS));
  const forgotten = await platform.db.orm
    .delete(idempotencyKeys)
    .where(and(rowOf(key), isInFirstLease))
    .returning();
  if (forgotten.length === 0) await finishKey(platform, key, undefined);
}

export const answerIn = ({ keys }: Platform, row: Key & { sealedAnswer: Buffer | null }): string | null =>
  row.sealedAnswer && keys.decrypt("secrets", row.sealedAnswer, context(row));

export function replaceAnswer({ keys }: Platform, key: Key, answer: string): Write {
  const sealedAnswer = keys.encrypt("secrets", answer, context(key));
  return write(build.update(idempotencyKeys).set({ sealedAnswer }).where(rowOf(key)));
}

export async function forgetOldKeys({ db, clock }: Platform): Promise<void> {
  await db.orm.delete(idempotencyKeys).where(lte(idempotencyKeys.createdAt, after(clock.now(), -KEPT_MS)));
}
