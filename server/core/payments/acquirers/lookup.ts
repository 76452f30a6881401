import type { Document } from "../../../../drizzle/schema/index.ts";
import { isAdvice } from "../documents/store.ts";
import type { Acquirer, UnknownPolicy } from "./port.ts";
export const CARD = "card";

type Acquirers = { acquirers: readonly Acquirer[] };

export const acquirersFor = ({ acquirers }: Acquirers, method: string): Acquirer[] =>
  acquirers.filter(({ capabilities }) => capabilities.methods.includes(method));

/** The one that a document went to, or will. Nothing if the links file no longer has it, or in a command, which opens no link. */
export const acquirerOf = (
  deps: Acquirers,
  { link, source }: Pick<Document, "link" | "source">,
): Acquirer | undefined => acquirersFor(deps, source).find(({ name }) => name === link);

/** With no acquirer at hand it is taken to be what release 0.1 did, so that stored work goes on when the link is back. */
export function policyFor(deps: Acquirers, document: Document): UnknownPolicy {
  const declared = acquirerOf(deps, document)?.capabilities.operations[document.kind];
  return declared ?? (isAdvice(document) ? "repeat" : document.source === CARD ? "reverse" : "ask");
}
