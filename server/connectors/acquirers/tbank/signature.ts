import { createHash, timingSafeEqual } from "node:crypto";

type Fields = Record<string, unknown>;

const isSigned = ([name, value]: [string, unknown]): boolean =>
  name !== "Token" && value !== undefined && typeof value !== "object";

/** The `Token` of a request or a notification. Objects, arrays and nulls are not signed. */
export function tokenOf(fields: Fields, password: string): string {
  const values = Object.entries({ ...fields, Password: password })
    .filter(isSigned)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, value]) => String(value));
  return createHash("sha256").update(values.join("")).digest("hex");
}

export function hasToken(fields: Fields, password: string): boolean {
  const { Token } = fields;
  if (typeof Token !== "string" || !/^[\da-f]{64}$/i.test(Token)) return false;
  return timingSafeEqual(Buffer.from(Token, "hex"), Buffer.from(tokenOf(fields, password), "hex"));
}
