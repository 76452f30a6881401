import { sql } from "drizzle-orm";
import { type Document, documents } from "../../../../drizzle/schema/index.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { orderOf } from "../orders/index.ts";
import { cardOf } from "../../vault/index.ts";
import { sendAdvice } from "./advice.ts";
import { conclude } from "../results/first-answer.ts";
import type { AcquiringDeps } from "../deps.ts";
import { changeDocument, isAdvice } from "../documents/store.ts";
import { departureOn, GRACE_MS } from "../documents/draft.ts";
import { exchange } from "./exchange.ts";
import { historyOf, originalOf } from "../documents/history.ts";
import { sendToSource } from "./source-refund.ts";

/** A credit to a card that was queued with no request behind it. It gets its RRN as it leaves. */
async function sendReturn(deps: AcquiringDeps, queued: Document): Promise<void> {
  const link = deps.issuerLinks.find((each) => each.name === queued.link && each.isUp());
  if (!link) return;
  const history = await historyOf(deps, queued);
  const { document, changed } = changeDocument(queued, await departureOn(deps, link));
  const request = { document, original: originalOf(history), card: await cardOf(deps, queued) };
  if ((await deps.db.tryCommit([changed])).committed)
    await exchange(deps, history.order, { ...request, merchant: history.terminal.merchant }, [link]);
}

async function recover(deps: AcquiringDeps, document: Document): Promise<void> {
  if (document.source !== "card") await sendToSource(deps, await orderOf(deps, document), document);
  else if (isAdvice(document)) await sendAdvice(deps, document);
  else if (document.kind === "return" && document.rrn === null) await sendReturn(deps, document);
  else await conclude(deps, await orderOf(deps, document), document, { outcome: "unknown" });
}

/** Takes over requests whose sender died, and sends the advices that are due. True if it found any. */
export function recoverDocuments(deps: AcquiringDeps): Promise<boolean> {
  const leaseMs =
    Math.max(0, ...[...deps.issuerLinks, ...deps.sourceLinks].map(({ timeoutMs }) => timeoutMs)) + GRACE_MS;
  const claim = { table: documents, key: documents.id, link: documents.link, batchSize: 50, leaseMs };
  return workOnDue(deps, { ...claim, alongWith: { tries: sql`${documents.tries} + 1` } }, (document) =>
    recover(deps, document),
  );
}
