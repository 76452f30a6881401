import { createHmac, timingSafeEqual } from "node:crypto";
import type { Prompt, SignedMessage } from "../../../core/payments/index.ts";

const UNSIGNED_FIELDS = ["checksum", "sign_alias"];
const BINDING_OPERATIONS = ["bindingCreated", "bindingActivityChanged"];

/** HMAC-SHA256 of `name;value;` for each field, in the order of their names. */
export function checksumOf(key: string, fields: Iterable<[string, string]>): Buffer {
  const signed = [...fields].filter(([name]) => !UNSIGNED_FIELDS.includes(name));
  const sorted = signed.sort(([a], [b]) => Number(a > b) - Number(a < b));
  return createHmac("sha256", key)
    .update(sorted.map(([name, value]) => `${name};${value};`).join(""))
    .digest();
}

function isSigned(key: string, fields: URLSearchParams): boolean {
  const checksum = fields.get("checksum") ?? "";
  return /^[\da-f]{64}$/i.test(checksum) && timingSafeEqual(Buffer.from(checksum, "hex"), checksumOf(key, fields));
}

/** The bank sends its fields in the query, or as a form. */
export function readCallback(
  key: string | undefined,
  { path, body }: SignedMessage,
): Prompt | "unauthenticated" | "unreadable" {
  const fields = new URLSearchParams(body.length > 0 ? body.toString() : /\?(.*)/s.exec(path)?.[1]);
  if (key !== undefined && !isSigned(key, fields)) return "unauthenticated";
  const [orderId, operation] = [fields.get("orderNumber"), fields.get("operation") ?? ""];
  // One about a stored card need name no order. It is acknowledged, or the bank would send it again.
  if (!orderId && BINDING_OPERATIONS.includes(operation)) return { orderId: "" };
  const tellsOfReturn = ["refunded", "reversed"].includes(operation);
  return orderId ? { orderId, ...(tellsOfReturn && { tellsOfReturn }) } : "unreadable";
}
