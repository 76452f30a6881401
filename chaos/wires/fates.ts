import type { Random } from "../random.ts";

/** What a wire does to one message and its answer. Messages overtake those that are held up. */
export interface Fate {
  kind: "delivered" | "lost" | "answer lost" | "held up" | "answer held up" | "repeated" | "answer repeated";
  delayMs: number;
}

export interface Fates {
  next(): Fate;
  /** The share of messages that something happens to. */
  share: number;
  /** While it is down, it takes no connection and no message. */
  isDown: boolean;
  counts: Partial<Record<Fate["kind"], number>>;
}

const NETWORK_FAULTS = ["lost", "answer lost", "held up", "answer held up", "repeated", "answer repeated"] as const;

/** A delay is as often beyond `timeoutMs` as within it. */
export function createFates(random: Random, timeoutMs: number, mayRepeat = true): Fates {
  const faults = NETWORK_FAULTS.filter((kind) => mayRepeat || !kind.endsWith("repeated"));
  const fates: Fates = {
    share: 0,
    isDown: false,
    counts: {},
    next() {
      const kind = random.chance(fates.share) ? random.pick(faults) : "delivered";
      fates.counts[kind] = (fates.counts[kind] ?? 0) + 1;
      return { kind, delayMs: kind === "delivered" ? 0 : random.between(0, 2 * timeoutMs) };
    },
  };
  return fates;
}
