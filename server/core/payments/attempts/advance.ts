import { after, SECOND_MS } from "../../../platform/clock.ts";
import { cardOf } from "../../vault/index.ts";
import { advanceAtBank } from "./at-bank.ts";
import { AUTHENTICATION_TIMEOUT_MS, authenticate } from "./authenticate.ts";
import type { AttemptDeps, Progress } from "./deps.ts";
import { changeAttempt, failed, isUnderWay } from "./store.ts";
import { submit } from "./submit.ts";
import { takeOver } from "./take-over.ts";

const METHOD_TIMEOUT_MS = 10 * SECOND_MS;

/** Takes the attempt's next step, if it has one that waits for nobody. Safe to call at any time and from many tabs. */
export async function advanceAttempt(
  deps: AttemptDeps,
  progress: Progress,
  { skipsMethod = false } = {},
): Promise<void> {
  const { order, attempt, cvc } = progress;
  const now = deps.clock.now();
  if (order.state !== "open" || !isUnderWay(attempt)) return;
  const isMethodOver =
    skipsMethod || attempt.methodDoneAt !== null || after(attempt.createdAt, METHOD_TIMEOUT_MS) <= now;
  if (attempt.deadline <= now) {
    await deps.db.tryCommit([changeAttempt(attempt, failed("authentication-timed-out"))]);
  } else if (attempt.routing?.isWaiting) {
    if (cvc) await takeOver(deps, progress);
  } else if (attempt.atBank) {
    await advanceAtBank(deps, progress, isMethodOver);
  } else if (attempt.state === "authenticated" && cvc) {
    await submit(deps, progress, await cardOf(deps, attempt), {});
  } else if (attempt.state === "method" && isMethodOver) {
    const change = { state: "authenticating", deadline: after(now, AUTHENTICATION_TIMEOUT_MS) } as const;
    if (!(await deps.db.tryCommit([changeAttempt(attempt, change)])).committed) return;
    await authenticate(deps, { ...progress, attempt: { ...attempt, ...change } }, await cardOf(deps, attempt));
  }
}
