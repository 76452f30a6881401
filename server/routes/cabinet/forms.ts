// The cabinet's forms are made from the schemas of the parties file, and are saved by applying such a file.
import { z } from "zod";
import {
  type ApplyResult,
  changeParties,
  documentOf,
  type StoredParty,
  type StoredTerminal,
  storedParty,
} from "../../core/admin/index.ts";
import type { Problem } from "../../platform/files/json-file.ts";
import { type Failure, fail } from "../v1/index.ts";
import type { Entry, Schema } from "./contract.ts";
import type { Context, PartyContext } from "./route.ts";
import { isStale, versionNamed, versionOf } from "./versions.ts";

/** Whatever the form holds. Applying it is what checks it. */
export const entry: z.ZodType<Entry> = z.record(z.string(), z.unknown());

export const schemaOf = (type: z.ZodType): Schema =>
  z.toJSONSchema(type, { io: "input", unrepresentable: "any" }) as Schema;

export const only = <Value>(fields: Record<string, Value>, keeps: (name: string) => boolean): Record<string, Value> =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => keeps(name)));

/** What a form shows of the stored fields. */
export const shownIn = ({ properties = {} }: Schema, stored: Entry): Entry =>
  only(stored, (name) => Object.hasOwn(properties, name));

export function narrowed({ properties = {}, required = [] }: Schema, keeps: (name: string) => boolean): Schema {
  return { type: "object", properties: only(properties, keeps), required: required.filter(keeps) };
}

export function invalidFields(errors: Problem[]): Failure {
  return fail("invalid_request", errors.map(({ path, message }) => `${path} ${message}`.trim()).join("; "), { errors });
}

/** The form's fields take the place of the stored ones, and the others stay. One that the form does not have is refused. */
export function overlaid(stored: Entry, given: Entry, { properties = {} }: Schema): Entry | Failure {
  const strangers = Object.keys(given).filter((name) => !Object.hasOwn(properties, name));
  if (strangers.length > 0) return invalidFields(strangers.map((path) => ({ path, message: "cannot be set here" })));
  return { ...only(stored, (name) => !Object.hasOwn(properties, name)), ...given };
}

/** The same, unless what the form showed has changed since. */
export function overlaidIfFresh(
  context: Context<unknown>,
  stored: Entry,
  given: Entry,
  schema: Schema,
): Entry | Failure {
  return isStale(context, shownIn(schema, stored)) ? fail("changed_meanwhile") : overlaid(stored, given, schema);
}

export const isFailure = (value: unknown): value is Failure =>
  typeof value === "object" && value !== null && "problem" in value;

/** `within` matches the start of each path that only says where the form's entry stands in the file. */
export function resultOf(
  { note }: Context<unknown>,
  result: ApplyResult,
  within = /^\w+\[0\]\.?/,
): { changes: string[]; warnings?: Problem[] } | Failure {
  const inForm = ({ path, message }: Problem): Problem => ({ path: path.replace(within, ""), message });
  if ("problems" in result) return invalidFields(result.problems.map(inForm));
  result.changes.forEach(note);
  return { changes: result.changes, warnings: result.warnings?.map(inForm) };
}

type Edit = { fields?: Entry; terminal?: StoredTerminal };

/** Lays a change over the party as it is stored, and does so again if someone else changes it meanwhile. */
export async function editParty(
  context: PartyContext<unknown>,
  edit: (stored: StoredParty) => Edit | Failure,
  within = /^\w+\[0\]\.?(terminals\[0\]\.?|terminal\.)?/,
): Promise<{ changes: string[] } | Failure> {
  const { deps, party } = context;
  let refusal: Failure | undefined;
  const result = await changeParties(deps, async () => {
    const stored = await storedParty(deps, party.partyId);
    const edited = edit(stored);
    refusal = isFailure(edited) ? edited : undefined;
    return isFailure(edited)
      ? {}
      : documentOf(deps, { ...stored, fields: edited.fields ?? stored.fields }, edited.terminal);
  });
  return refusal ?? resultOf(context, result, within);
}

/** A form that named its version may stay open, so it is told the one with which to save again. */
export async function withVersion(
  context: PartyContext<unknown>,
  result: object,
  shown: (stored: StoredParty) => Entry,
): Promise<object> {
  if (isFailure(result) || versionNamed(context) === undefined) return result;
  return { ...result, version: versionOf(shown(await storedParty(context.deps, context.party.partyId))) };
}
