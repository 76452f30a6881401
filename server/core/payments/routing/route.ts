import type { Platform } from "../../../platform/platform.ts";
import { isSameName } from "../../../platform/readers/index.ts";
import { type BinGroup, loadBinGroups } from "./bin-groups.ts";

export const ROUTING_DIGITS = 11;

/** How many prefixes the narrowest matching range covers. Infinite if none matches. */
function spanOfMatch(group: BinGroup, prefix: string): number {
  let narrowest = Number.POSITIVE_INFINITY;
  for (const range of group.ranges) {
    const [from = "", to = from] = range.split("-");
    const digits = prefix.slice(0, from.length);
    if (digits < from || digits > to) continue;
    narrowest = Math.min(narrowest, (Number(to) - Number(from) + 1) * 10 ** (ROUTING_DIGITS - from.length));
  }
  return narrowest;
}

/** The group with the narrowest range around the card's first digits. */
function chooseGroup(groups: readonly BinGroup[], prefix: string): BinGroup | undefined {
  return groups
    .map((group) => ({ group, span: spanOfMatch(group, prefix) }))
    .filter(({ span }) => Number.isFinite(span))
    .sort((a, b) => a.span - b.span)[0]?.group;
}

/** A co-badged card goes by whichever of its two schemes comes first in `preferredSchemes`, or else by its own. */
export async function routeOf(
  { db, cache }: Platform,
  prefix: string,
  preferredSchemes: readonly string[],
): Promise<BinGroup | undefined> {
  const groups = await cache.get("bin-groups", () => loadBinGroups(db));
  const own = chooseGroup(groups, prefix);
  const badges = [own, groups.find(({ code }) => code === own?.coBadge)];
  return (
    preferredSchemes.map((scheme) => badges.find((group) => isSameName(scheme, group?.scheme))).find(Boolean) ?? own
  );
}
