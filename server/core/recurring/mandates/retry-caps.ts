// Card schemes fine a merchant who keeps asking after declines, even after soft ones.
import { DAY_MS } from "../../../platform/clock.ts";

interface Cap {
  declines: number;
  days: number;
}

const VISA: Cap[] = [{ declines: 15, days: 30 }];
const MASTERCARD: Cap[] = [
  { declines: 10, days: 1 },
  { declines: 35, days: 30 },
];
const CAPS: Record<string, Cap[]> = { visa: VISA, mastercard: MASTERCARD };
/** For a scheme whose own caps we do not have. */
const STRICTEST = [...VISA, ...MASTERCARD];

/** No cap looks further back than this many declines. */
export const DECLINES_KEPT = Math.max(...STRICTEST.map(({ declines }) => declines));

/** `declinedAt` are the times of the issuer's declines since its last approval. */
export function isOverRetryCap(scheme: string, declinedAt: readonly number[], now: Date): boolean {
  const caps = CAPS[scheme] ?? STRICTEST;
  return caps.some(
    ({ declines, days }) => declinedAt.filter((at) => now.getTime() - at < days * DAY_MS).length >= declines,
  );
}
