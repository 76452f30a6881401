// What an answer to a capture or a reversal means.

import type { Document } from "../../../../drizzle/schema/index.ts";
import { after, doublingDelayMs, MINUTE_MS } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { AcquirerResult } from "../acquirers/port.ts";
import { automaticReversalOf, NOT_FOUND_BELIEVED_AT, unansweredTriesOf } from "../documents/automatic-reversal.ts";
import type { History } from "../documents/history.ts";
import { originalOf } from "../documents/history.ts";
import { changeDocument, isCredit } from "../documents/store.ts";
import { captureApproved, captureRefused } from "./capture.ts";
import { raise, tagsOfDecline } from "./request.ts";
import { mayStillCount, reversalAccepted, reversalRefused } from "./reversal.ts";

const retryDelayMs = (tries: number): number => doublingDelayMs(tries, MINUTE_MS / 2);

/** The host's last word on an advice. See `reversalRefused` for `isCertain`. */
export interface Verdict {
  isAccepted: boolean;
  isCertain: boolean;
  responseCode: string;
  tags?: Document["tags"];
}

export async function endAdvice(history: History, verdict: Verdict): Promise<Write[]> {
  const { isAccepted, isCertain, responseCode } = verdict;
  const { document, now } = history;
  const result: Partial<Document> = {
    ...{ state: isAccepted ? "approved" : "declined", responseCode, completedAt: now, dueAt: null, concern: null },
    tags: { ...document.tags, ...verdict.tags },
  };
  if (document.kind === "capture")
    return isAccepted ? captureApproved(history, result) : captureRefused(history, result);
  return isAccepted ? reversalAccepted(history, result) : reversalRefused(history, result, isCertain);
}

/** Whether an advice that was refused, or is in doubt, can still be entered as accepted. */
export function mayStillBeAccepted(history: History): boolean {
  const { kind, tags } = history.document;
  const original = originalOf(history);
  if (kind === "capture") return tags.awaitsHost === true;
  if (tags.AUTO) return original.state !== "approved" && !original.tags.owesReturn;
  return original.kind === "refund" ? mayStillCount(history) : !tags.owesReturn;
}

function tryAgain({ document, now }: History, answer: AcquirerResult, more: Document["tags"] = {}): Write[] {
  const harmlessTries =
    (document.tags.harmlessTries ?? 0) + (answer.outcome === "not-sent" || answer.outcome === "not-found" ? 1 : 0);
  const change = {
    dueAt: after(now, retryDelayMs(document.tries)),
    responseCode: "responseCode" in answer ? answer.responseCode : document.responseCode,
    tags: { ...document.tags, harmlessTries, ...more },
  };
  return [changeDocument(document, change).changed];
}

/**
 * "Not found" proves that there is nothing to undo only after some repeats, and only for a request that the host never
 * approved. For a credit it proves nothing: the host may pay it later, and then nobody can take it back.
 */
async function afterNotFound(history: History, answer: AcquirerResult & { responseCode: string }): Promise<Write[]> {
  const [{ tags }, original] = [history.document, originalOf(history)];
  const notFound = (tags.notFound ?? 0) + 1;
  const ending = { responseCode: answer.responseCode, isCertain: false, tags: { notFound } };
  if (original.state === "unknown" && isCredit(original))
    return original.tags.lateApproval
      ? endAdvice(history, { ...ending, isAccepted: false })
      : tryAgain(history, answer, { notFound });
  if (notFound < NOT_FOUND_BELIEVED_AT) return tryAgain(history, answer, { notFound });
  const hasMovedMoney = ["sale", "capture", "refund", "payout", "return"].includes(original.kind);
  const wasApproved = original.state === "approved" || (original.tags.lateApproval !== undefined && !tags.wasAccepted);
  return endAdvice(history, { ...ending, isAccepted: !(hasMovedMoney && wasApproved) });
}

/** The host has said that it declined the original after all, or that it reversed it, so it may have nothing to undo. */
function isOriginalContested(history: History): boolean {
  const original = originalOf(history);
  return [original, automaticReversalOf(history.chain, original)].some((each) => each?.concern === "answer-changed");
}

export async function afterAdviceAnswer(history: History, answer: AcquirerResult): Promise<Write[]> {
  if (answer.outcome === "not-found") return afterNotFound(history, answer);
  if (answer.outcome !== "approved" && answer.outcome !== "declined") return tryAgain(history, answer);
  const isOnlyAnswer = unansweredTriesOf(history.document) <= 1 && !isOriginalContested(history);
  return endAdvice(history, {
    isAccepted: answer.outcome === "approved",
    isCertain: isOnlyAnswer || "isCertain" in answer,
    responseCode: answer.responseCode,
    tags: answer.outcome === "declined" ? tagsOfDecline(answer) : {},
  });
}

/** For an answer to an earlier try than the last, or one that follows a different answer. */
export async function afterLateAdviceAnswer(history: History, answer: AcquirerResult): Promise<Write[]> {
  const { state, tags } = history.document;
  if (answer.outcome !== "approved" && answer.outcome !== "declined") return [];
  const isAccepted = answer.outcome === "approved";
  const verdict = { isAccepted, isCertain: false, responseCode: answer.responseCode };
  // A bank whose book can be read gives the last try a sure answer too. Ending now would leave a doubt for the operator.
  if (state === "pending" && "isCertain" in answer) return [];
  // An automatic reversal that is being repeated after a late approval needs an answer given since then.
  if (state === "pending") return tags.AUTO && originalOf(history).tags.lateApproval ? [] : endAdvice(history, verdict);
  if (isAccepted === (state === "approved")) return [];
  return isAccepted && mayStillBeAccepted(history) ? endAdvice(history, verdict) : [raise(history, "answer-changed")];
}
