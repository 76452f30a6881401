import type { z } from "zod";
import type { Problem } from "../../../platform/files/json-file.ts";
import { type Finding, holds, readDocument } from "../../../platform/readers/index.ts";
import { findContract, institutionsOf, type PartyDeps } from "../../merchants/index.ts";
import { type Entry, entriesOf, LISTS, storedParty } from "./export.ts";
import { respellNames } from "./names.ts";

/** What is stored for the entry that a path such as `merchants[2].bankAccount` lies in. */
async function storedEntry(deps: PartyDeps, document: unknown, path: string): Promise<unknown> {
  const [, list = "", index] = /^(\w+)\[(\d+)\]/.exec(path) ?? [];
  const { number, code, id } = (document as Record<string, Entry[]>)[list]?.[Number(index)] ?? {};
  if (list === "merchants" || list === "agents") {
    const [kind, key] = list === "agents" ? (["agent", code] as const) : (["merchant", number] as const);
    const party = /^[\w.-]+$/.test(String(key)) && (await findContract(deps, kind, String(key)));
    return party && storedParty(deps, party.partyId);
  }
  const name = LISTS.find((each) => each === list);
  return (
    name && (await entriesOf(deps, name)).filter((each) => (id === undefined ? each.code === code : each.id === id))
  );
}

/**
 * A parties document as its schema wants it. A value that would be refused as new input, but is stored already, only
 * gets a warning: otherwise one old fault would block every other change to its party, such as a new key.
 */
export async function readParties(
  deps: PartyDeps,
  schema: z.ZodType,
  given: unknown,
  mayUpdate: boolean,
): Promise<{ document: unknown; problems: Problem[]; warnings: Problem[] }> {
  const { timeZone } = (await institutionsOf(deps)).head;
  const read = readDocument(schema, given, { timeZone, takesQuotedNumbers: true });
  const ofNames = await respellNames(deps, read.value, mayUpdate);
  const [problems, tolerated]: [Finding[], Finding[]] = [[], []];
  for (const finding of read.problems)
    (holds(await storedEntry(deps, read.value, finding.path), finding) ? tolerated : problems).push(finding);
  const warnings = [...tolerated, ...read.warnings, ...ofNames].map(({ path, message }) => ({ path, message }));
  return { document: read.value, problems, warnings };
}
