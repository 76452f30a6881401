import type { Order } from "../../../../drizzle/schema/index.ts";

/** The order as the merchant made it, before a payer's choice of instalments turned it into their first portion. */
export function asAsked(order: Order): Order {
  if (!order.instalments?.choice) return order;
  const { choice, ...instalments } = order.instalments;
  const unchosen = { createsMandate: null, mandateId: null, seriesId: null, planFeeMinor: null };
  return { ...order, ...unchosen, amountMinor: BigInt(instalments.priceMinor), intent: "sale", instalments };
}
