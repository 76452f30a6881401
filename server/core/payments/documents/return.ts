// A payer's money that we may not keep, on its way back: unapplied funds, or a sale that the host would not reverse.
import type { Document } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { draftDocument, lastIn } from "./draft.ts";
import type { History } from "./history.ts";
import { postFor } from "./postings.ts";
import { changeDocument, insertDocument } from "./store.ts";

/** `earlier` is the document that owes the money, or a return of it that failed. */
export async function queueReturn(platform: Platform, earlier: Document, dueAt: Date): Promise<Write> {
  const { id, originalId, amountMinor, link, source } = earlier;
  const tags = source === "card" ? { owedBy: earlier.tags.owedBy ?? id } : {};
  const content = { kind: "return", originalId: originalId ?? id, amountMinor, link, dueAt, tags } as const;
  return insertDocument(lastIn([earlier], await draftDocument(platform, earlier, content)));
}

/** Books a card document's money as the payer's, and queues a credit of it to the card. */
export async function oweReturn(
  { deps, document, now }: History,
  posting: "stray-received" | "reversal-refused",
): Promise<Write[]> {
  return [
    changeDocument(document, { tags: { ...document.tags, owesReturn: true }, concern: null }).changed,
    ...postFor(document, posting, now),
    { ...(await queueReturn(deps, document, now)), afterCommit: deps.recovery.wake },
  ];
}

/** The money is not ours to keep. A decline is definite, so another try under a new id cannot pay it twice. */
export async function returnEnded(platform: Platform, document: Document, now: Date): Promise<Write[]> {
  if (document.state === "approved") return postFor(document, "stray-returned", now);
  platform.log.warn({ document: document.id }, "a bank refused to send a payer's money back; it will be asked again");
  return [await queueReturn(platform, document, after(now, HOUR_MS))];
}
