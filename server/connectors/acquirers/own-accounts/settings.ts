// Reads the settings of a merchant's own account. They are a links file's, less all that would reach into the operator's machine.
import { z } from "zod";
import type { OwnAccountSettings } from "../../../core/merchants/index.ts";
import { TEXT_ONLY } from "../../../platform/crypto/pem.ts";
import { type Problem, plainWords, withProblemsOf } from "../../../platform/files/json-file.ts";
import type { PublicAddressGuard } from "../../../platform/net/public-addresses.ts";
import { readDocument } from "../../../platform/readers/index.ts";
import { type BankSettings, bankSettings } from "../banks.ts";

const SCHEMA = bankSettings(TEXT_ONLY);

/** The gateway gives the first two, and the bank's tariff is the merchant's own affair. */
const NOT_ENTERED = ["name", "merchant", "tariff", "type"];

/** By a bank's `type`: the fields that are entered for it. */
export const ENTERED_FIELDS: Record<string, z.ZodType> = Object.fromEntries(
  SCHEMA.options.map(({ shape }) => [
    shape.type.value,
    z.strictObject(Object.fromEntries(Object.entries(shape).filter(([name]) => !NOT_ENTERED.includes(name)))),
  ]),
);

export function parseOwnSettings(given: OwnAccountSettings): { settings: BankSettings } | { problems: Problem[] } {
  const read = readDocument(SCHEMA, { ...given, name: "own" }, { takesQuotedNumbers: true });
  const { data, error } = SCHEMA.safeParse(read.value, { error: plainWords });
  return error || read.problems.length > 0 ? { problems: withProblemsOf(read.problems, error) } : { settings: data };
}

function addressesIn(value: unknown, path: string): [path: string, url: URL][] {
  if (typeof value === "string") return /^https?:/i.test(value) && URL.canParse(value) ? [[path, new URL(value)]] : [];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([name, inner]) => addressesIn(inner, path ? `${path}.${name}` : name));
}

/** A name that does not resolve just now is let through: each call checks again the address that it connects to. */
function refusalOf(guard: PublicAddressGuard, url: URL): Promise<string | undefined> | string {
  if (url.username || url.password) return "must not hold a login or a password";
  const isPrivate = "must not be a private address";
  if (guard.refusalOf(url)) return isPrivate;
  return new Promise((resolve) =>
    guard.lookup(url.hostname, {}, (error) => resolve(error && !error.code ? isPrivate : undefined)),
  );
}

export async function problemsOfOwnSettings(guard: PublicAddressGuard, given: OwnAccountSettings): Promise<Problem[]> {
  const parsed = parseOwnSettings(given);
  if ("problems" in parsed) return parsed.problems;
  const problems: Problem[] = [];
  for (const [path, url] of addressesIn(parsed.settings, "")) {
    const message = await refusalOf(guard, url);
    if (message) problems.push({ path, message });
  }
  return problems;
}
