import { type Clock, SECOND_MS } from "../clock.ts";

/** Counts a request of this caller's, and says whether it is within their rate. */
export type Rate = (caller: string) => boolean;

/** Each second starts from nothing, so no more is ever remembered than one second's callers. */
export function createRate(clock: Clock, perSecond: number): Rate {
  let second = 0;
  let counts = new Map<string, number>();
  return (caller) => {
    const now = Math.floor(clock.now().getTime() / SECOND_MS);
    if (now !== second) [second, counts] = [now, new Map()];
    const count = (counts.get(caller) ?? 0) + 1;
    counts.set(caller, count);
    return count <= perSecond;
  };
}
