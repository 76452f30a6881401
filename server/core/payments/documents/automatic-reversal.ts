// The automatic reversal of a request whose result is in doubt.
import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { cardOf } from "../../vault/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { ROUTING_DIGITS, routeOf } from "../routing/index.ts";
import { departureAfter, draftDocument } from "./draft.ts";
import { changeDocument, insertDocument, isCredit } from "./store.ts";

/** A slow host may not have got to the original yet, so "not found" is believed only after some seconds of repeats. */
export const NOT_FOUND_BELIEVED_AT = 4;

export const automaticReversalOf = (chain: readonly Document[], { id }: Document): Document | undefined =>
  chain.find(({ originalId, tags }) => originalId === id && tags.AUTO);

/** The tries that have left and had no answer. Any of them may yet take effect, or already has. */
export const unansweredTriesOf = ({ tries, tags }: Document): number => tries - (tags.harmlessTries ?? 0);

/** A BIN group can say that its cards' credits are final. */
export async function mayBeReversed(deps: AcquiringDeps, document: Document): Promise<boolean> {
  if (!isCredit(document) || !document.cardId) return true;
  const card = await cardOf(deps, document);
  return (await routeOf(deps, card.prefix(ROUTING_DIGITS), [document.scheme]))?.creditReversals !== false;
}

/** Always of the whole request, and due at once. */
export async function queueReversal(deps: AcquiringDeps, original: Document): Promise<Write[]> {
  if (!(await mayBeReversed(deps, original))) return [];
  const { amountMinor, payerFeeMinor } = original;
  const departure = await departureAfter(deps, original);
  const reversal = await draftDocument(deps, original, {
    kind: "reversal",
    amountMinor,
    payerFeeMinor,
    tags: { AUTO: "-" },
    ...departure,
  });
  return [{ ...insertDocument(reversal), afterCommit: deps.recovery.wake }];
}

/** Whatever the host has said of it so far, it may have said before it had finished with the original. */
export function repeatReversal({ clock, recovery }: AcquiringDeps, reversal: Document): Write {
  const { notFound = 0, harmlessTries = 0, ...kept } = reversal.tags;
  const wasAccepted = reversal.state === "approved" && notFound < NOT_FOUND_BELIEVED_AT;
  // One more try is counted, so that the answer to one that is on its way finds the document changed.
  const { changed } = changeDocument(reversal, {
    state: "pending",
    dueAt: clock.now(),
    completedAt: null,
    tries: reversal.tries + 1,
    tags: { ...kept, harmlessTries: harmlessTries + 1, ...(wasAccepted && { wasAccepted }) },
  });
  return { ...changed, afterCommit: recovery.wake };
}

/** For a request that is known to stand. */
export function withdrawReversal(reversal: Document | undefined, now: Date): Write[] {
  if (reversal?.state !== "pending") return [];
  return [changeDocument(reversal, { state: "declined", dueAt: null, completedAt: now }).changed];
}
