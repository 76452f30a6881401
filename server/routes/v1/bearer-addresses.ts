// Whoever has one of these addresses can act with it: take a payout, cancel an order or a subscription, use a saved card.
// A key reads all of its merchant's objects, so it must not learn an address that does what the key itself may not.
import type { Terminal } from "../../core/merchants/index.ts";
import { mayPayOut } from "../../core/payments/index.ts";

const BEARER_ADDRESS = /https?:\/\/\S*?\/(?:pay|subscription)\/[\w.~-]{20,}/g;

function conceal(value: unknown, key: Terminal, isAllowed: boolean): unknown {
  if (typeof value === "string") return isAllowed ? value : value.replace(BEARER_ADDRESS, "");
  if (Array.isArray(value)) return value.map((each) => conceal(each, key, isAllowed));
  if (typeof value !== "object" || value === null) return value;
  const { id, terminal } = value as { id?: unknown; terminal?: unknown };
  const isPayout = typeof id === "string" && id.startsWith("po_");
  const isAllowedWithin = !isPayout && (isAllowed || terminal === key.number);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, conceal(each, key, isAllowedWithin)]));
}

/** A key that may not pay out gets no payout's address. A suspended one gets none of another terminal's either. */
export const withoutForbiddenAddresses = (body: unknown, key: Terminal): unknown =>
  mayPayOut(key) ? body : conceal(body, key, key.state === "active");
