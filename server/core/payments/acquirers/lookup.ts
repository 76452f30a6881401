import type { Document } from "../../../../drizzle/schema/index.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import type { Terminal } from "../../merchants/index.ts";
import { isAdvice } from "../documents/store.ts";
import { acquirersWithin } from "../routing/rules.ts";
import type { Acquirer, UnknownPolicy } from "./port.ts";
export const CARD = "card";

type Acquirers = {
  acquirers: readonly Acquirer[];
  ownAccounts(partyId: number): readonly Acquirer[];
  testBank?: Acquirer;
};

export const offering = (acquirers: readonly Acquirer[], method: string): Acquirer[] =>
  acquirers.filter(({ capabilities }) => capabilities.methods.includes(method));

export const acquirersFor = ({ acquirers }: Pick<Acquirers, "acquirers">, method: string): Acquirer[] =>
  offering(acquirers, method);

/** The operator's, as far as this party may use them. */
export function operatorsAcquirers({ acquirers, testBank }: Acquirers, partyId?: number): Acquirer[] {
  if (partyId !== undefined && isTestParty(partyId)) return testBank ? [testBank] : [];
  return acquirers.filter(({ owner }) => owner === undefined);
}

/**
 * All that a terminal's rules may choose among. A merchant with an account of its own never uses the operator's, even for a
 * method that its own lacks: that money would reach the wrong company.
 */
export function acquirersOpenTo(deps: Acquirers, { partyId, merchant }: Terminal): Acquirer[] {
  if (isTestParty(partyId)) return operatorsAcquirers(deps, partyId);
  const isOwn = ({ owner, isRetired }: Acquirer): boolean => owner === merchant.number && !isRetired;
  // The operator pays an agent's bills out of what its payers paid, so that money must come to the operator.
  const own = merchant.isAgent ? [] : [...deps.ownAccounts(partyId), ...deps.acquirers].filter(isOwn);
  return own.length > 0 ? own : operatorsAcquirers(deps, partyId);
}

/** Those that may take some new payment of a terminal's. After its or its merchant's rule with no conditions, no other is reached. */
export function acquirersOfTerminal(deps: Acquirers, terminal: Terminal): Acquirer[] {
  return acquirersWithin(terminal, acquirersOpenTo(deps, terminal));
}

export const takesCurrency = ({ capabilities: { currencies } }: Acquirer, currency: string): boolean =>
  currencies.length === 0 || currencies.includes(currency);

/** The one that a document went to, or will. Nothing if the links file no longer has it, or in a command, which opens no link. */
export function acquirerOf(
  deps: Acquirers,
  { partyId, link, source }: Pick<Document, "partyId" | "link" | "source">,
): Acquirer | undefined {
  if (isTestParty(partyId)) return deps.testBank;
  // An account that has stopped offering a method still serves the payments that it took by it.
  const isIt = ({ name, capabilities }: Acquirer): boolean =>
    name === link && (capabilities.keepsPayments !== undefined || capabilities.methods.includes(source));
  return deps.acquirers.find(isIt) ?? deps.ownAccounts(partyId).find(isIt);
}

/** With no acquirer at hand it is taken to be what release 0.1 did, so that stored work goes on when the link is back. */
export function policyFor(deps: Acquirers, document: Document): UnknownPolicy {
  const declared = acquirerOf(deps, document)?.capabilities.operations[document.kind];
  if (!declared && (document.tags.sentAt || document.invoiceId)) return "ask";
  return declared ?? (isAdvice(document) ? "repeat" : document.source === CARD ? "reverse" : "ask");
}
