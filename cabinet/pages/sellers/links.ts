import { queryOf } from "../../address.svelte.ts";
import type { Scope } from "../../scope.ts";

/** The page of a payment or a payout. A seller's login has no such pages, and gets its own transactions of that one instead. */
export function pageOf({ base, isSeller }: Scope, id: string): string {
  if (isSeller) return base + queryOf({ [id.startsWith("pay_") ? "paymentId" : "payoutId"]: id });
  return `${base}/${id.startsWith("bpo_") ? "bank-payouts" : "payments"}/${id}`;
}
