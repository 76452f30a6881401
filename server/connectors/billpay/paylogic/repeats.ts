// A host may be set to refuse a request that it has had within the last few minutes.
import { PaylogicError } from "../../../../agent-protocol/index.ts";
import { type Clock, MINUTE_MS } from "../../../platform/clock.ts";

/** The longest that the guide lets a host be set to. */
const REFUSED_FOR_MS = 5 * MINUTE_MS;
const MAX_KEPT = 1000;

export const isRefusedAsRepeat = (error: unknown): boolean =>
  error instanceof PaylogicError && /duplicate/i.test(error.message);

/**
 * Makes a look-up give its last answer again if the host refuses it as a repeat. A provider's fee is asked for twice in a row, so
 * such a host would otherwise never be paid one.
 */
export function withLastAnswers<Question extends unknown[], Answer>(
  clock: Clock,
  lookUp: (...question: Question) => Promise<Answer>,
): (...question: Question) => Promise<Answer> {
  /** Oldest first. */
  const kept = new Map<string, { answer: Answer; atMs: number }>();

  function forgetOld(): void {
    for (const [key, { atMs }] of kept) {
      if (kept.size <= MAX_KEPT && clock.now().getTime() - atMs < REFUSED_FOR_MS) return;
      kept.delete(key);
    }
  }

  return async (...question) => {
    const key = JSON.stringify(question);
    try {
      const answer = await lookUp(...question);
      kept.delete(key);
      kept.set(key, { answer, atMs: clock.now().getTime() });
      forgetOld();
      return answer;
    } catch (error) {
      forgetOld();
      const last = isRefusedAsRepeat(error) && kept.get(key);
      if (!last) throw error;
      return last.answer;
    }
  };
}
