// What an answer means when its document has moved on: it came after the time-out, or after a different answer.
import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { AcquirerResult } from "../acquirers/port.ts";
import {
  automaticReversalOf,
  queueReversal,
  repeatReversal,
  unansweredTriesOf,
  withdrawReversal,
} from "../documents/automatic-reversal.ts";
import type { History } from "../documents/history.ts";
import { changeDocument, isCredit } from "../documents/store.ts";
import { approveFailedCredit, endRequest, isCorrectableCredit, raise, resultOf } from "./request.ts";

type Approval = Extract<AcquirerResult, { outcome: "approved" }>;

/** The reversal goes again, or for the first time. What the host says to it then decides whether the request stands. */
async function reverseAgain({ deps, chain, document }: History, approval?: Approval): Promise<Write[]> {
  const reversal = automaticReversalOf(chain, document);
  const { authCode, issuerReference, responseCode: lateApproval } = approval ?? {};
  const noted = approval && { authCode, issuerReference, tags: { ...document.tags, lateApproval } };
  return [
    // `tries` is raised so that whoever has decided on the document as it was reads it again.
    changeDocument(document, { ...noted, tries: document.tries + 1 }).changed,
    ...(reversal ? [repeatReversal(deps, reversal)] : await queueReversal(deps, document)),
  ];
}

/** A reversal may have undone a request if the host accepted it, or has not answered one of its tries. */
const mayHaveUndone = (reversal: Document | undefined): boolean =>
  reversal?.state === "approved" || (reversal?.state === "pending" && unansweredTriesOf(reversal) > 0);

/** A host may refuse the repeat of a reversal that it has carried out, so every earlier try must have been answered too. */
const wasSurelyRefused = (reversal: Document | undefined): boolean =>
  reversal?.state === "declined" && unansweredTriesOf(reversal) <= 1;

async function approvedLate(history: History, approval: Approval): Promise<Write[]> {
  const { chain, document, now } = history;
  const reversal = automaticReversalOf(chain, document);
  const result = resultOf(document, approval, now);
  // A payer who was left waiting is not charged if we can help it. A credit stands unless it was undone.
  const stands = isCredit(document) ? !mayHaveUndone(reversal) : wasSurelyRefused(reversal);
  if (stands && document.state === "unknown")
    return [...(await endRequest(history, result)), ...withdrawReversal(reversal, now)];
  if (!stands || !isCredit(document)) return reverseAgain(history, approval);
  if (!isCorrectableCredit(history)) return [raise(history, "answer-changed")];
  return [...approveFailedCredit(history, result), ...withdrawReversal(reversal, now)];
}

/** For a request, not for an advice. */
export async function afterLateAnswer(history: History, answer: AcquirerResult): Promise<Write[]> {
  const { state, tags } = history.document;
  // Where a request may be sent again, one try that never left says nothing of the next.
  const neverLeft = answer.outcome === "not-sent" && tags.sentAt === undefined;
  const isDefinite = answer.outcome === "approved" || answer.outcome === "declined" || neverLeft;
  // A card's pending request has been claimed by recovery, which is about to give up on it.
  if (state === "pending")
    return isDefinite && !("isDoubtful" in answer)
      ? endRequest(history, resultOf(history.document, answer, history.now))
      : [];
  if (state === "approved") return answer.outcome === "declined" ? [raise(history, "answer-changed")] : [];
  if (tags.lateApproval) return [];
  if (answer.outcome === "approved") return approvedLate(history, answer);
  // It says only that money may have moved. A reversal that has been answered may have come too early.
  if (!isDefinite || "isDoubtful" in answer) return isCredit(history.document) ? [] : reverseAgain(history);
  return state === "unknown" ? endRequest(history, resultOf(history.document, answer, history.now)) : [];
}
