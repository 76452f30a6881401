import type { Document } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Order } from "../orders/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { changeDocument, DOCUMENT_GUARD, loadDocument } from "../documents/store.ts";
import { effectsOf } from "./effects.ts";
import { amend } from "../documents/history.ts";
import { afterLateAnswer } from "./late-answer.ts";
import type { IssuerAnswer } from "../acquirers/port.ts";
import { resultOf } from "./request.ts";
import { queueReversal } from "../documents/automatic-reversal.ts";

/** The issuer may have approved a request that we never heard back on, so a time-out is reversed, not declined. */
async function consequencesOf(
  deps: AcquiringDeps,
  order: Order,
  document: Document,
  answer: IssuerAnswer,
): Promise<Write[]> {
  if (document.state === "unknown") return queueReversal(deps, document);
  const effects = await effectsOf(deps, order, document);
  return "isDoubtful" in answer ? [...effects, ...(await queueReversal(deps, document))] : effects;
}

/** Records a pending request's result with all that follows from it. If recovery got there first, the answer is a late one. */
export function conclude(
  deps: AcquiringDeps,
  order: Order,
  pending: Document,
  answer: IssuerAnswer,
): Promise<Document> {
  return untilSettled(async () => {
    const { document, changed } = changeDocument(pending, resultOf(answer, deps.clock.now()));
    const result = await deps.db.tryCommit([changed, ...(await consequencesOf(deps, order, document, answer))]);
    if (result.committed) {
      const { id, kind, state, responseCode, rrn, link } = document;
      deps.log.info({ document: id, order: order.id, kind, state, responseCode, rrn, link }, "document concluded");
      return document;
    }
    if (result.guard !== DOCUMENT_GUARD) return LOST_RACE;
    if (answer.outcome === "unknown") return loadDocument(deps, pending);
    return amend(deps, pending, (history) => afterLateAnswer(history, answer));
  });
}
