import type { Quirk } from "../../test-cards.ts";
import { type CardRequest, isCredit, isDebit } from "./request.ts";

/** Requests that the host has taken and not decided yet. They are in no book, so a reversal does not find them. */
export interface SlowRequests {
  has(key: string | undefined): boolean;
  /** `finish` runs once that many reversals have missed the request, or after half a minute if they never come. */
  add(key: string, misses: number, finish: () => void): void;
  miss(key: string): void;
  clear(): void;
}

const LONGEST_MS = 30_000;

/** How many reversals are told "not found" before this request is decided. Nothing if it is decided at once. */
export function missesFor({ kind }: CardRequest, quirks: readonly Quirk[]): number | undefined {
  if (isCredit(kind) && quirks.includes("slow-credits")) return 4;
  return isDebit(kind) && quirks.includes("slow-debits") ? 3 : undefined;
}

export function createSlowRequests(): SlowRequests {
  const waiting = new Map<string | undefined, { missesLeft: number; timer: NodeJS.Timeout; finish(): void }>();

  function finishNow(key: string): void {
    const request = waiting.get(key);
    waiting.delete(key);
    clearTimeout(request?.timer);
    request?.finish();
  }

  return {
    has: (key) => waiting.has(key),
    add(key, missesLeft, finish) {
      waiting.set(key, { missesLeft, finish, timer: setTimeout(finishNow, LONGEST_MS, key).unref() });
    },
    miss(key) {
      const request = waiting.get(key);
      if (request && --request.missesLeft <= 0) finishNow(key);
    },
    clear() {
      for (const { timer } of waiting.values()) clearTimeout(timer);
      waiting.clear();
    },
  };
}
