// A form that saves a whole thing would undo whatever was changed since it was opened. So it is given the version of what
// it shows, sends that back in `If-Match`, and is refused if the thing has another version by then.
import { createHash } from "node:crypto";
import type { Context } from "./route.ts";

const inOrder = (_: string, value: unknown): unknown =>
  value && typeof value === "object" && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** It depends only on the content, so a change to some other part of the same party is no conflict. */
export const versionOf = (shown: object): string =>
  createHash("sha256").update(JSON.stringify(shown, inOrder)).digest("base64url").slice(0, 22);

/** A request that names no version is not checked. */
export const versionNamed = ({ c }: Context<unknown>): string | undefined =>
  c.req.header("if-match")?.replaceAll('"', "");

export function isStale(context: Context<unknown>, stored: object): boolean {
  const named = versionNamed(context);
  return named !== undefined && named !== versionOf(stored);
}
