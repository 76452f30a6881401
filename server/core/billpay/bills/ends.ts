// The three ways in which a payment's money comes to rest, each with all that must commit with it.
import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { agentOf } from "../../merchants/index.ts";
import { notifyAgentOfEvent } from "../agents/index.ts";
import { type BillDeps, type EndingDeps, providerLinkOf } from "./deps.ts";
import { encryptReport, type Report } from "./encrypted.ts";
import { chargeOf, owedToPayerOf, postFor } from "./postings.ts";
import { sendReceipt } from "./receipt.ts";
import type { Refusal } from "./request.ts";
import { type Change, changePayment } from "./store.ts";
import { reportToState } from "./transfer-facts.ts";
import { giveBackUsage } from "./usage.ts";

/** Money that came from a payer's card or account goes back there. */
export function returnOf({ funding }: BillPayment, returnMinor: bigint, now: Date): Partial<BillPayment> {
  return funding === "order"
    ? { returnStep: "reverse", returnMinor, returnId: newId(), dueAt: now, tries: 0 }
    : { dueAt: null };
}

export async function handleEvent(
  deps: EndingDeps,
  type: "payment-ended" | "payment-cancelled",
  payment: BillPayment,
): Promise<Write[]> {
  const providerTitle = providerLinkOf(deps, payment.provider)?.title ?? payment.provider;
  return notifyAgentOfEvent(deps, { type, agent: await agentOf(deps, payment.partyId), payment, providerTitle });
}

export async function succeed(deps: BillDeps, before: BillPayment, report: Report): Promise<Change> {
  const now = deps.clock.now();
  const { payment, writes } = changePayment(deps, before, {
    ...{ state: "succeeded", failure: null, sealedReport: encryptReport(deps, before, report), endedAt: now },
    ...{ dueAt: before.cancellation === "pending" ? now : null, tries: 0 },
  });
  const told = [
    ...(await handleEvent(deps, "payment-ended", payment)),
    ...(await sendReceipt(deps, payment)),
    ...(await reportToState(deps, payment)),
  ];
  return { payment, writes: [...writes, ...postFor([payment], "credited", now), ...told] };
}

/** Only for a payment that the provider has never seen, or has said that it will not credit. */
export async function fail(
  deps: BillDeps,
  stored: BillPayment,
  { failure, ...report }: Refusal,
  alongWith: Partial<BillPayment> = {},
): Promise<Change> {
  const now = deps.clock.now();
  const before = { ...stored, ...alongWith };
  const { payment, writes } = changePayment(deps, before, {
    ...alongWith,
    ...{ state: "failed", failure, sealedReport: encryptReport(deps, before, report), endedAt: now },
    cancellation: before.cancellation && "done",
    ...(before.reservedAt ? returnOf(before, chargeOf(before), now) : { dueAt: null }),
  });
  const released = before.reservedAt ? postFor([payment], "released", now) : [];
  return {
    payment,
    writes: [...giveBackUsage(before), ...writes, ...released, ...(await handleEvent(deps, "payment-ended", payment))],
  };
}

export const CANCELLED: Refusal = { failure: "cancelled", cause: "the agent cancelled it" };

/** The provider has taken back all or part of a payment that it had credited. */
export async function takeBack(deps: BillDeps, before: BillPayment): Promise<Change> {
  const now = deps.clock.now();
  const returned = returnOf(before, owedToPayerOf({ ...before, cancellation: "done" }), now);
  const { payment, writes } = changePayment(deps, before, {
    cancellation: "done",
    cancelledAt: now,
    failure: null,
    ...returned,
  });
  return {
    payment,
    writes: [
      ...writes,
      ...postFor([payment], "cancelled", now),
      ...(await reportToState(deps, payment)),
      ...(await handleEvent(deps, "payment-cancelled", payment)),
    ],
  };
}
