import { type Clock, MINUTE_MS } from "../../../platform/clock.ts";
import type { Lane } from "./channel.ts";

/** The lanes whose receivers have asked this node to slow down. Nothing is lost with it: a receiver only asks again. */
export interface Pauses {
  begin(lane: Lane, lengthMs: number): void;
  has(lane: Lane): boolean;
}

/** So that a mended or replaced receiver soon gets its news, whatever the old one asked for. */
const LONGEST_PAUSE_MS = 5 * MINUTE_MS;

export const keyOf = ({ partyId, terminalId, channel }: Lane): string => `${partyId}:${terminalId}:${channel}`;

export function createPauses(clock: Clock): Pauses {
  const ends = new Map<string, number>();
  return {
    begin(lane, lengthMs) {
      const end = clock.now().getTime() + Math.min(lengthMs, LONGEST_PAUSE_MS);
      ends.set(keyOf(lane), Math.max(end, ends.get(keyOf(lane)) ?? 0));
    },
    has(lane) {
      if ((ends.get(keyOf(lane)) ?? 0) > clock.now().getTime()) return true;
      ends.delete(keyOf(lane));
      return false;
    },
  };
}
