// The operator's change to how a payment ended. Its old entries stay, and new ones post the difference.
import { and, eq } from "drizzle-orm";
import {
  type BillCorrection,
  type BillOutcome,
  type BillPayment,
  billCorrections,
} from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { maskIfCard } from "../../vault/index.ts";
import { closeContradictions, contradictionsOf } from "./contradictions.ts";
import type { EndingDeps } from "./deps.ts";
import { encryptReport } from "./encrypted.ts";
import { handleEvent, returnOf } from "./ends.ts";
import { outcomeOf, owedToPayerOf, postCorrection } from "./postings.ts";
import { changePayment, isReturning, isReturnWaiting, loadPayment, paymentOfBill, paysItsBill } from "./store.ts";
import { reportToState, stateReportOf } from "./transfer-facts.ts";
import { giveBackUsage, restoreUsage } from "./usage.ts";

export const CORRECTION_REFUSALS = {
  "not-ended": "has not ended yet",
  "never-sent": "never had its money, so its provider has not seen it",
  cancelling: "is being cancelled, and that has to end first",
  returning: "has money on its way back to the payer, and that has to end first",
  "not-credited": "was not credited, so there is nothing to cancel",
  "stands-so": "stands so already",
} as const;
export type CorrectionRefusal = keyof typeof CORRECTION_REFUSALS;

/** `upheld`: the payment was right, and only its contradictions have been closed. */
export type CorrectionResult = { done: "corrected" | "upheld"; payment: BillPayment } | { refusal: CorrectionRefusal };

function endedAs(outcome: BillOutcome, { cancellation, cancelMinor, amountMinor }: BillPayment): Partial<BillPayment> {
  if (outcome === "failed") return { state: "failed", failure: "provider-withdrew" };
  return outcome === "credited"
    ? { state: "succeeded", failure: null, cancellation: cancellation && "refused" }
    : { cancellation: "done", cancelMinor: cancelMinor ?? amountMinor };
}

/** Beyond what has gone back to the payer's card or account, or is on its way there. */
function stillOwedOf(payment: BillPayment): bigint {
  const { funding, earlierReturnMinor, returnMinor } = payment;
  return funding === "order" ? owedToPayerOf(payment) - (earlierReturnMinor ?? 0n) - (returnMinor ?? 0n) : 0n;
}

export function refusalToCorrect(payment: BillPayment, outcome: BillOutcome): CorrectionRefusal | undefined {
  if (!payment.endedAt) return "not-ended";
  if (!payment.reservedAt) return "never-sent";
  if (payment.cancellation === "pending") return "cancelling";
  if (outcomeOf(payment) === outcome) return "stands-so";
  if (outcome === "cancelled" && payment.state === "failed") return "not-credited";
  return isReturning(payment) && stillOwedOf({ ...payment, ...endedAs(outcome, payment) }) > 0n
    ? "returning"
    : undefined;
}

/** A card is never charged again. What has gone back to it stays there, and the agent's balance bears the bill. */
function returnFor(corrected: BillPayment, now: Date): Partial<BillPayment> {
  const { earlierReturnMinor, returnMinor } = corrected;
  const owedMinor = stillOwedOf(corrected);
  if (owedMinor > 0n)
    return {
      ...returnOf(corrected, owedMinor, now),
      earlierReturnMinor: (earlierReturnMinor ?? 0n) + (returnMinor ?? 0n) || null,
    };
  const isNeedless = owedToPayerOf(corrected) === 0n && isReturnWaiting(corrected) && !earlierReturnMinor;
  return isNeedless ? { returnStep: null, returnMinor: null, returnId: null, dueAt: null } : {};
}

/** A bill has one payment, and another may have taken it since this one failed. */
async function billFor(deps: EndingDeps, { partyId, id, billNumber }: BillPayment): Promise<Partial<BillPayment>> {
  const holder = billNumber ? await paymentOfBill(deps, partyId, billNumber) : undefined;
  return holder && holder.id !== id && paysItsBill(holder) ? { billNumber: null } : {};
}

async function correctionOf(
  deps: EndingDeps,
  before: BillPayment,
  outcome: BillOutcome,
  reason: string,
): Promise<{ payment: BillPayment; writes: Write[] }> {
  const now = deps.clock.now();
  const ended = { ...endedAs(outcome, before), endedAt: now };
  const isTurned = (outcome === "failed") !== (before.state === "failed");
  const report = outcome === "failed" ? { cause: "the operator found that it was not credited" } : {};
  const { payment, writes } = changePayment(deps, before, {
    ...{ ...ended, ...returnFor({ ...before, ...ended }, now), ...(await billFor(deps, before)) },
    ...(isTurned && { sealedReport: encryptReport(deps, before, report) }),
  });
  const correction: BillCorrection = {
    ...{ partyId: payment.partyId, id: newId(), paymentId: payment.id, version: payment.version },
    ...{ was: outcomeOf(before), outcome, reason: maskIfCard(reason), createdAt: now },
  };
  const usage = outcome === "failed" ? giveBackUsage : restoreUsage;
  const subject = (await stateReportOf(deps, payment)) && `${payment.id}:${correction.id}`;
  return {
    payment,
    writes: [
      ...(isTurned ? usage(before) : []),
      ...writes,
      write(build.insert(billCorrections).values(correction)),
      ...postCorrection(correction, before, payment),
      ...(await reportToState(deps, payment, subject)),
      ...(await handleEvent(deps, outcome === "cancelled" ? "payment-cancelled" : "payment-ended", payment)),
    ],
  };
}

/** It checks no balance or limit: it records what has happened at the provider. */
export function correctPayment(
  deps: EndingDeps,
  key: RowKey,
  outcome: BillOutcome,
  reason: string,
): Promise<CorrectionResult> {
  return untilSettled<CorrectionResult>(async () => {
    const before = await loadPayment(deps, key);
    const refusal = refusalToCorrect(before, outcome);
    if (refusal === "stands-so" && (await contradictionsOf(deps, key)).some(({ closedAt }) => !closedAt)) {
      await deps.db.commit([closeContradictions(deps, key)]);
      return { done: "upheld", payment: before };
    }
    if (refusal) return { refusal };
    const { payment, writes } = await correctionOf(deps, before, outcome, reason);
    const { committed } = await deps.db.tryCommit([...writes, closeContradictions(deps, key)]);
    return committed ? { done: "corrected", payment } : LOST_RACE;
  });
}

/** Oldest first. */
export function correctionsOf({ db }: Platform, { partyId, id }: RowKey): Promise<BillCorrection[]> {
  const isItsOwn = and(eq(billCorrections.partyId, partyId), eq(billCorrections.paymentId, id));
  return db.orm.select().from(billCorrections).where(isItsOwn).orderBy(billCorrections.version);
}
