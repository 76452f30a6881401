import { and, eq, gt, gte, like, lte, type SQL, sql } from "drizzle-orm";
import { marks } from "../../../drizzle/schema/index.ts";
import { after } from "../clock.ts";
import type { Platform } from "../platform.ts";
import { isAnyOf } from "./any-of.ts";
import { build, guarded, insertAll, required, type Write, write } from "./writes.ts";

/** Fails its commit if any node has set the same mark for this party, and its time has not run out. */
export function setDedupeKey({ clock }: Platform, partyId: number, key: string, lifetimeMs: number): Write {
  const now = clock.now();
  const until = after(now, lifetimeMs);
  const renew = { target: [marks.partyId, marks.key], set: { until }, setWhere: lte(marks.until, now) };
  return guarded("mark", build.insert(marks).values({ partyId, key, until }).onConflictDoUpdate(renew));
}

/** Sets marks whether or not they are set, and shortens none. Sorted, so that two callers cannot wait for each other. */
export function extendDedupeKeys(partyId: number, keys: readonly string[], until: Date): Write {
  const rows = [...new Set(keys)].sort().map((key) => ({ partyId, key, until }));
  return write(sql`${insertAll(marks, rows)}
    on conflict (party_id, key) do update set until = greatest(marks.until, excluded.until)`);
}

/** Those of the keys whose time has not run out. */
export async function dedupeKeysAmong(
  { db, clock }: Platform,
  partyId: number,
  keys: readonly string[],
): Promise<Set<string>> {
  const isNamed = isAnyOf(marks.key, keys);
  const rows = await db.orm
    .select({ key: marks.key })
    .from(marks)
    .where(and(eq(marks.partyId, partyId), isNamed, gt(marks.until, clock.now())));
  return new Set(rows.map(({ key }) => key));
}

export const renewDedupeKey = ({ clock }: Platform, partyId: number, key: string, lifetimeMs: number): Write =>
  extendDedupeKeys(partyId, [key], after(clock.now(), lifetimeMs));

/** Those of `keys` that were set at `since` or later. `lifetimeMs` is what they were set with. */
export interface DedupeKeysSince {
  partyId: number;
  keys: string[];
  since: Date;
  lifetimeMs: number;
}

const isAmong = ({ partyId, keys, since, lifetimeMs }: DedupeKeysSince): SQL | undefined =>
  and(eq(marks.partyId, partyId), isAnyOf(marks.key, keys), gte(marks.until, after(since, lifetimeMs)));

export async function hasDedupeKeySince({ db }: Platform, which: DedupeKeysSince): Promise<boolean> {
  return (await db.orm.$count(marks, isAmong(which))) > 0;
}

export function requireNoDedupeKeySince(which: DedupeKeysSince): Write {
  return required("no mark", sql`select where not exists (select from ${marks} where ${isAmong(which)})`);
}

export function clearDedupeKeys(partyId: number, prefix: string): Write {
  return write(build.delete(marks).where(and(eq(marks.partyId, partyId), like(marks.key, `${prefix}%`))));
}

export async function forgetOldDedupeKeys({ db, clock }: Platform): Promise<void> {
  await db.orm.delete(marks).where(lte(marks.until, clock.now()));
}
