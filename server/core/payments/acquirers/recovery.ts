import { sql } from "drizzle-orm";
import { type Document, documents } from "../../../../drizzle/schema/index.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { cardOf } from "../../vault/index.ts";
import { applyResult } from "../apply-result.ts";
import type { AcquiringDeps } from "../deps.ts";
import { departureOn, GRACE_MS } from "../documents/draft.ts";
import { historyOf, originalOf } from "../documents/history.ts";
import { changeDocument, originalIn } from "../documents/store.ts";
import { sendAdvice } from "./advice.ts";
import { exchange } from "./exchange.ts";
import { acquirerOf, policyFor } from "./lookup.ts";

/** A credit to a card that was queued with no request behind it. It gets its RRN as it leaves. */
async function sendReturn(deps: AcquiringDeps, queued: Document): Promise<void> {
  const link = acquirerOf(deps, queued);
  if (!link?.isUp()) return;
  const history = await historyOf(deps, queued);
  const { document, changed } = changeDocument(queued, await departureOn(deps, link));
  const request = { document, original: originalOf(history), card: await cardOf(deps, queued) };
  if ((await deps.db.tryCommit([changed])).committed)
    await exchange(deps, history.order, { ...request, merchant: history.terminal.merchant }, [link]);
}

/** It is sent again only if the bank has never seen it, and then under the same id. */
async function askAbout(deps: AcquiringDeps, document: Document): Promise<void> {
  const acquirer = acquirerOf(deps, document);
  const result = (await acquirer?.statusOf?.(document)) ?? { outcome: "unknown" };
  if (!acquirer || result.outcome !== "not-found") return void (await applyResult(deps, { document, result }));
  const history = await historyOf(deps, document);
  const card = document.cardId ? await cardOf(deps, document) : undefined;
  const request = {
    document,
    original: originalIn(history.chain, document),
    merchant: history.terminal.merchant,
    card,
  };
  await exchange(deps, history.order, request, [acquirer]);
}

function recover(deps: AcquiringDeps, document: Document): Promise<unknown> {
  const policy = policyFor(deps, document);
  if (policy === "ask") return askAbout(deps, document);
  if (policy === "repeat") return sendAdvice(deps, document);
  if (document.kind === "return" && document.rrn === null) return sendReturn(deps, document);
  // Its sender has died, or has stalled past the deadline.
  return applyResult(deps, { document, result: { outcome: "unknown" } });
}

/** Takes over requests whose sender died, and sends the advices that are due. True if it found any. */
export function recoverDocuments(deps: AcquiringDeps): Promise<boolean> {
  const leaseMs = Math.max(0, ...deps.acquirers.map(({ timeoutMs }) => timeoutMs)) + GRACE_MS;
  const claim = { table: documents, key: documents.id, link: documents.link, batchSize: 50, leaseMs };
  return workOnDue(deps, { ...claim, alongWith: { tries: sql`${documents.tries} + 1` } }, (document) =>
    recover(deps, document),
  );
}
