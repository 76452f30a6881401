import { findOrderAndExpire, type Order } from "../../core/payments/index.ts";
import { type RowKey, readPublicId } from "../../platform/ids.ts";
import type { Context } from "./operation.ts";
import { type Failure, fail } from "./problems.ts";

/** The object that the path names. The party is always the key's own, so no id can reach another merchant's. */
export async function named<Found extends object>(
  { terminal, params, isConfined }: Context<unknown>,
  prefix: string,
  find: (key: RowKey) => Promise<Found | undefined>,
): Promise<Found | Failure> {
  const id = readPublicId(prefix, params.id);
  const found = id && (await find({ partyId: terminal.partyId, id }));
  if (!found) return fail("not_found");
  const isOwn = "terminalId" in found && found.terminalId === terminal.id;
  return isConfined && !isOwn ? fail("not_enabled", "A suspended terminal's key changes only what is its own") : found;
}

export const namedOrder = (context: Context<unknown>): Promise<Order | Failure> =>
  named(context, "pay", (key) =>
    findOrderAndExpire(context.deps, key).then((order) => (order?.intent === "payout" ? undefined : order)),
  );
