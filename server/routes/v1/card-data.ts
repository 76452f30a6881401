// No operation sees card data in a field that was not made for it.

import { storedIdOf } from "../../core/payments/index.ts";
import { recordWithoutCardData, withoutCardData } from "../../core/vault/index.ts";
import type { ApiDeps } from "./deps.ts";

const OWN_IDS = ["reference", "userId"] as const;
/** At any depth, such as the name of a receipt's line. */
const FREE_TEXT = ["description", "name", "legalName", "purpose", "reason", "comment", "text", "operation", "address"];

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function cleaned(value: unknown, name: string): unknown {
  if (typeof value === "string") return FREE_TEXT.includes(name) ? withoutCardData(value) : value;
  if (Array.isArray(value)) return value.map((each) => cleaned(each, name));
  if (name === "metadata" && value) return recordWithoutCardData(value as Record<string, string>);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, cleaned(inner, key)]));
}

/** For input that has passed its schema. */
export async function inputToKeep(deps: ApiDeps, partyId: number, given: unknown): Promise<unknown> {
  const input = cleaned(given, "");
  if (!isPlain(input)) return input;
  for (const kind of OWN_IDS) {
    const id = input[kind];
    if (typeof id === "string") input[kind] = await storedIdOf(deps, partyId, kind, id);
  }
  return input;
}
