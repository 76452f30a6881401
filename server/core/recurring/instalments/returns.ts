// The money of a plan that goes back to the card.

import type { InstalmentPlan, PlanRefund } from "../../../../drizzle/schema/index.ts";
import { terminalOf } from "../../merchants/index.ts";
import { type Deal, dealsOf, refundableOf, refundPayment } from "../../payments/index.ts";
import { BUSY, type ScheduleDeps } from "../billing-schedule/index.ts";
import { paidOf } from "./portions.ts";

/** Oldest first. */
export async function dealsOfPlan(deps: ScheduleDeps, plan: InstalmentPlan): Promise<Deal[]> {
  const orderIds = paidOf(plan).flatMap(({ orderId }) => orderId ?? []);
  const deals = await dealsOf(deps, plan.partyId, orderIds);
  return orderIds.flatMap((id) => deals.get(id) ?? []);
}

export const returnedOf = ({ refundedMinor, reversedMinor }: Deal): bigint => refundedMinor + reversedMinor;

/** The merchant has given back all that they could. A chargeback may have taken the rest, but alone it is not their word. */
export const isAllGivenBack = (deals: readonly Deal[]): boolean =>
  deals.some((deal) => returnedOf(deal) > 0n) &&
  deals.every((deal) => refundableOf(deal) === 0n && deal.refundingMinor === 0n);

/** Sends the refunds in turn, up to the first that fails. One that was sent before only gives its result again. */
export async function sendReturns(
  deps: ScheduleDeps,
  { partyId }: InstalmentPlan,
  refund: PlanRefund,
): Promise<PlanRefund | typeof BUSY> {
  const terminal = await terminalOf(deps, { partyId, terminalId: refund.terminalId });
  let returnedMinor = 0n;
  for (const { id, orderId, amountMinor } of refund.returns) {
    const result = await refundPayment(deps, { id, terminal, order: { partyId, id: orderId }, amountMinor });
    if ("refusal" in result) return { ...refund, returnedMinor, state: "failed", failure: result };
    const { state, responseCode } = result.document;
    if (state === "pending" || state === "unknown") return BUSY;
    if (state !== "approved")
      return { ...refund, returnedMinor, state: "failed", failure: { responseCode: responseCode ?? "" } };
    returnedMinor += amountMinor;
  }
  return { ...refund, returnedMinor, state: "succeeded" };
}
