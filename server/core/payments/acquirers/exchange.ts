import type { Document } from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { applyResult } from "../apply-result.ts";
import type { AcquiringDeps } from "../deps.ts";
import { firstDepartureOn, GRACE_MS } from "../documents/draft.ts";
import { changeDocument, loadDocument } from "../documents/store.ts";
import type { Order } from "../orders/index.ts";
import type { Acquirer, AcquirerRequest } from "./port.ts";

/**
 * Sends a stored request on the first of `links` and records the result. It goes on to the next link only if not one
 * byte left on the one before, and the document names the new link before anything is sent there.
 */
export async function exchange(
  deps: AcquiringDeps,
  order: Order,
  request: Omit<AcquirerRequest, "notAfter">,
  [link, ...others]: readonly Acquirer[],
  firstLink?: string,
): Promise<Document> {
  const { document } = request;
  const notAfter = after(document.dueAt ?? document.createdAt, -GRACE_MS);
  const answer = (await link?.send({ ...request, notAfter })) ?? { outcome: "not-sent" };
  if (answer.outcome !== "not-sent" || !others[0]) return applyResult(deps, { document, order, result: answer });
  const rerouted = changeDocument(document, await firstDepartureOn(deps, others[0], document, firstLink));
  if (!(await deps.db.tryCommit([rerouted.changed])).committed) return loadDocument(deps, document);
  return exchange(deps, order, { ...request, document: rerouted.document }, others, firstLink);
}
