import { type Clock, SECOND_MS } from "../clock.ts";
import type { Peers } from "../processes/peers.ts";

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

interface Allowance {
  left: number;
  /** The other processes have had the rest of this second's. */
  isSpent: boolean;
  borrowing?: Promise<void>;
}

/** All the processes together may use this much of a rate without asking. */
const UNASKED_SHARE = 1 / 10;

/**
 * A rate for a whole node. A caller's connections may all be to one of its processes, so an equal part for each would not do. Each
 * has a small part of its own, and borrows the rest from the supervisor in parts of that size.
 */
export function createNodeRate(
  clock: Clock,
  perSecond: number,
  name: string,
  peers: Peers | undefined,
): (caller: string) => boolean | Promise<boolean> {
  if (!peers) return createRate(clock, perSecond);
  const own = Math.floor((perSecond * UNASKED_SHARE) / peers.count);
  const terms = { wanted: Math.max(1, own), pool: perSecond - own * peers.count };
  let second = 0;
  let allowances = new Map<string, Allowance>();

  const spend = (allowance: Allowance, loan: { key: string; second: number }): boolean | Promise<boolean> => {
    if (allowance.left > 0) return allowance.left-- > 0;
    if (allowance.isSpent) return false;
    allowance.borrowing ??= peers.ask("borrow", { ...loan, ...terms }).then((granted) => {
      Object.assign(allowance, { left: granted, isSpent: granted < terms.wanted, borrowing: undefined });
    });
    return allowance.borrowing.then(() => spend(allowance, loan));
  };

  return (caller) => {
    const now = Math.floor(clock.now().getTime() / SECOND_MS);
    if (now !== second) [second, allowances] = [now, new Map()];
    const allowance = allowances.get(caller) ?? { left: own, isSpent: false };
    allowances.set(caller, allowance);
    return spend(allowance, { key: `${name} ${caller}`, second });
  };
}
