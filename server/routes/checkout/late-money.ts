import { type Document, documentsOf, invoicesOf, type Order } from "../../core/payments/index.ts";
import type { View } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";

const isUnwanted = ({ kind, state, invoiceId }: Document): boolean =>
  kind === "stray" || (state === "reversed" && invoiceId !== null);

/** A payer may confirm in their bank's app after the order has ended, and must not be told that nothing was taken. */
export async function lateMoneyOf(deps: CheckoutDeps, order: Order): Promise<View["lateMoney"]> {
  const invoices = order.state === "open" || order.state === "processing" ? [] : await invoicesOf(deps, order);
  const isAnyPaid = invoices.some(({ state }) => state === "paid");
  if (isAnyPaid && (await documentsOf(deps, order)).some(isUnwanted)) return "returned";
  return invoices.some(({ state }) => state === "open") ? "possible" : null;
}
