// Payments that have come, and must wait for something before they can be stored. An agent that asked meanwhile and was
// told that there is no such payment would give the payer the money back, or pay again under a new id.
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { dedupeKeysAmong, extendDedupeKeys } from "../../../platform/db/dedupe-keys.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Series } from "./store.ts";

const TIME_TO_STORE_MS = 5 * MINUTE_MS;
/** For a commit that starts at the last moment, and for the nodes' clocks. */
const MARGIN_MS = MINUTE_MS;

const markOf = ({ series }: Series, reference: string): string => `arrival:${series}:${reference}`;

/** Returns the time after which they must not be stored. The marks outlive storing, so a reader always finds one of the two. */
export async function noteArrivals(platform: Platform, of: Series, references: readonly string[]): Promise<Date> {
  const storeBy = after(platform.clock.now(), TIME_TO_STORE_MS);
  const keys = references.map((reference) => markOf(of, reference));
  await platform.db.commit([extendDedupeKeys(of.agent.partyId, keys, after(storeBy, MARGIN_MS))]);
  return storeBy;
}

/** Of ids that have just been found to have no payment, those that may yet get one. */
export async function arrivalsAmong(
  platform: Platform,
  of: Series,
  references: readonly string[],
): Promise<Set<string>> {
  if (references.length === 0) return new Set();
  const marked = await dedupeKeysAmong(
    platform,
    of.agent.partyId,
    references.map((reference) => markOf(of, reference)),
  );
  return new Set(references.filter((reference) => marked.has(markOf(of, reference))));
}
