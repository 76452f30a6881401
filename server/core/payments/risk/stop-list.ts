import { and, eq, sql } from "drizzle-orm";
import { stopList } from "../../../../drizzle/schema/index.ts";
import { affecting, currentRevision, revising } from "../../../platform/config/settings-cache.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Page } from "../../../platform/db/paging.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { accountKeyOf } from "../../../platform/readers/index.ts";
import { maskIfCard } from "../../vault/index.ts";

export type StopEntry = typeof stopList.$inferSelect;
export interface Stoppable extends Pick<StopEntry, "kind" | "key" | "label"> {
  /** An account's key by its exact spelling, which is what some stored entries have. */
  keyAsTyped?: string;
}

export function stoppableCard({ fingerprint, mask }: { fingerprint: Buffer; mask: string }): Stoppable {
  return { kind: "card", key: fingerprint.toString("hex"), label: mask };
}

export const stoppableMerchant = (number: string): Stoppable => ({ kind: "merchant", key: number, label: number });

/** A subscriber's account, with any service. It may be a card's number, so it is kept as a keyed hash. */
export function stoppableAccount({ keys }: Platform, account: string): Stoppable {
  const hashOf = (text: string): string => keys.mac("fingerprints", `account:${text}`).toString("hex");
  const [tidied, asTyped] = [accountKeyOf(account), account.toLowerCase()];
  const key = hashOf(tidied);
  const keyAsTyped = asTyped === tidied ? key : hashOf(asTyped);
  return { kind: "account", key, keyAsTyped, label: maskIfCard(account) };
}

/** An entry that is keyed by one spelling of an account stops the others too, by its label. */
const keysOf = (platform: Platform, { kind, key, label }: StopEntry): string[] =>
  kind === "account" ? [key, stoppableAccount(platform, label).key] : [key];

export function listStopped({ db }: Platform): Promise<StopEntry[]> {
  return db.orm.select().from(stopList).orderBy(stopList.kind, stopList.addedAt);
}

/** In the order of its keys. The cursor is a kind and a key. */
export async function pageOfStopList({ db }: Platform, limit: number, cursor = ":"): Promise<Page<StopEntry>> {
  const [{ kind, key }, colon] = [stopList, cursor.indexOf(":")];
  const isLater = sql`(${kind}, ${key}) > (${cursor.slice(0, colon)}, ${cursor.slice(colon + 1)})`;
  const found = await db.orm
    .select()
    .from(stopList)
    .where(isLater)
    .orderBy(kind, key)
    .limit(limit + 1);
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { rows: found.slice(0, limit), next: last && `${last.kind}:${last.key}` };
}

/** Each node holds the whole list, so that a payment needs no query for it. */
function stoppedKeys(platform: Platform): Promise<Set<string>> {
  const load = async (): Promise<Set<string>> =>
    new Set(
      (await listStopped(platform)).flatMap((entry) => keysOf(platform, entry).map((each) => `${entry.kind}:${each}`)),
    );
  return platform.cache.get("stop-list", load, ["stop-list"]);
}

/** Hashing an account is not worth it for an empty list. */
export async function isAccountStopped(platform: Platform, account: string): Promise<boolean> {
  return (await stoppedKeys(platform)).size > 0 && isStopped(platform, stoppableAccount(platform, account));
}

export async function isStopped(platform: Platform, { kind, key, keyAsTyped }: Stoppable): Promise<boolean> {
  const stopped = await stoppedKeys(platform);
  return stopped.has(`${kind}:${key}`) || stopped.has(`${kind}:${keyAsTyped}`);
}

/** False if the list was already so. */
function change({ db, cache }: Platform, entry: Write): Promise<boolean> {
  return untilSettled(async () => {
    const result = await db.tryCommit(revising(affecting(["stop-list"], [entry]), await currentRevision(db)));
    if (!result.committed) return result.guard === "entry" ? false : LOST_RACE;
    await cache.refresh();
    return true;
  });
}

export function addToStopList(
  platform: Platform,
  { kind, key, label }: Stoppable,
  reason: string | undefined,
): Promise<boolean> {
  const insert = build.insert(stopList).values({ kind, key, label, reason, addedAt: platform.clock.now() });
  return change(platform, guarded("entry", insert.onConflictDoNothing()));
}

/** An account goes in all its spellings. */
export async function removeFromStopList(
  platform: Platform,
  { kind, key, keyAsTyped = key }: Stoppable,
): Promise<boolean> {
  const entries = kind === "account" ? await listStopped(platform) : [];
  const keys = [
    key,
    keyAsTyped,
    ...entries.filter((entry) => keysOf(platform, entry).includes(key)).map((entry) => entry.key),
  ];
  return change(
    platform,
    guarded("entry", build.delete(stopList).where(and(eq(stopList.kind, kind), isAnyOf(stopList.key, keys)))),
  );
}
