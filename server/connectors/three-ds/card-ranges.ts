import { z } from "zod";
import type { ThreeDsVersion } from "../../core/payments/index.ts";
import { versionsBetween } from "./versions.ts";

const rangeEnd = z.string().regex(/^\d{13,19}$/);
const serverVersions = { dsStartProtocolVersion: z.string().optional(), dsEndProtocolVersion: z.string().optional() };

export const presSchema = z.object({
  messageType: z.literal("PRes"),
  threeDSServerTransID: z.string(),
  serialNum: z.string().optional(),
  ...serverVersions,
  cardRangeData: z
    .array(
      z.object({
        startRange: rangeEnd,
        endRange: rangeEnd,
        actionInd: z.enum(["A", "M", "D"]).default("A"),
        acsStartProtocolVersion: z.string().default(""),
        acsEndProtocolVersion: z.string().default(""),
        ...serverVersions,
        // The payer's browser is sent there, so anything but a web address is dropped.
        threeDSMethodURL: z
          .url({ protocol: /^https?$/ })
          .optional()
          .catch(undefined),
      }),
    )
    .default([]),
});

export interface CardRange {
  /** Both ends are widened to 19 digits, so that numbers of any length compare as text. */
  start: string;
  end: string;
  acsVersions: ThreeDsVersion[];
  /** Only where the directory server has others for this range than for the rest. */
  serverVersions?: ThreeDsVersion[];
  methodUrl?: string;
}

/** The ranges after a PRes's additions, changes and deletions, in order. Issuers with none of our versions are left out. */
export function applyChanges(
  ranges: readonly CardRange[],
  changes: z.output<typeof presSchema>["cardRangeData"],
): CardRange[] {
  const byEnds = new Map(ranges.map((range) => [range.start + range.end, range]));
  for (const change of changes) {
    const [start, end] = [change.startRange.padEnd(19, "0"), change.endRange.padEnd(19, "9")];
    const acsVersions = versionsBetween(change.acsStartProtocolVersion, change.acsEndProtocolVersion);
    const { dsStartProtocolVersion: first = "", dsEndProtocolVersion: last } = change;
    const serverVersions = last ? versionsBetween(first, last) : undefined;
    if (change.actionInd === "D" || acsVersions.length === 0) byEnds.delete(start + end);
    else byEnds.set(start + end, { start, end, acsVersions, serverVersions, methodUrl: change.threeDSMethodURL });
  }
  return [...byEnds.values()].sort((a, b) => (a.start < b.start ? -1 : 1));
}

/** A binary search: a scheme lists hundreds of thousands of ranges, which do not overlap. */
export function rangeOf(ranges: readonly CardRange[], cardNumber: string): CardRange | undefined {
  const number = cardNumber.padEnd(19, "0");
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle]?.start ?? "") <= number) low = middle + 1;
    else high = middle;
  }
  const range = ranges[low - 1];
  return range && number <= range.end ? range : undefined;
}
