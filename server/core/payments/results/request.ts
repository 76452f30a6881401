// The result of a request that is recorded by anyone but its sender: late, by its reversal's answer, or by a decision.

import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { AcquirerResult } from "../acquirers/port.ts";
import { CODES } from "../acquirers/response-codes.ts";
import type { Decline } from "../acquirers/result.ts";
import { updateDeal, withOverpayment } from "../deals/index.ts";
import { dealOf, type History, originalOf } from "../documents/history.ts";
import { postFor } from "../documents/postings.ts";
import { changeDocument } from "../documents/store.ts";
import { handleEvent, handleReversed, moveOrder } from "../orders/index.ts";
import { transferForPayout } from "../orders/reserve.ts";
import { effectsOf } from "./effects.ts";

/** What a bank's decline says beside its response code. */
export const tagsOfDecline = ({ bankCode, failedAuthentication }: Decline): Document["tags"] => ({
  ...(bankCode !== undefined && { bankCode }),
  ...(failedAuthentication && { failedAuthentication }),
});

export function resultOf(pending: Document, answer: AcquirerResult, now: Date): Partial<Document> {
  const done = { dueAt: null, completedAt: now };
  switch (answer.outcome) {
    case "approved": {
      const { responseCode, authCode = null, issuerReference = pending.issuerReference, rrn } = answer;
      const tagged = answer.tookReceipt && { tags: { ...pending.tags, receiptAtBank: answer.tookReceipt } };
      return { ...done, state: "approved", responseCode, authCode, issuerReference, ...(rrn && { rrn }), ...tagged };
    }
    case "declined": {
      const tags = { ...pending.tags, ...tagsOfDecline(answer) };
      return { ...done, state: "declined", responseCode: answer.responseCode, tags };
    }
    case "not-sent":
      return { ...done, state: "declined", responseCode: CODES.issuerUnavailable };
    default:
      return { dueAt: null, state: "unknown", responseCode: CODES.noAnswer };
  }
}

/** Gives a request that has no result yet its result. Only now are its order, its hold or its reserve let go. */
export async function endRequest(history: History, result: Partial<Document>): Promise<Write[]> {
  const { deps, order, now } = history;
  const { document, changed } = changeDocument(history.document, { completedAt: now, concern: null, ...result });
  return [changed, ...(await effectsOf(deps, order, document))];
}

/** A credit has left whether or not the merchant can cover it, so it is taken from their balance with no check. */
export function approveFailedCredit(history: History, result: Partial<Document>): Write[] {
  const { deps, terminal, now } = history;
  const tags = { ...history.document.tags, ...result.tags, corrected: true } as const;
  const { document, changed } = changeDocument(history.document, { completedAt: now, concern: null, ...result, tags });
  deps.log.warn({ document: document.id, kind: document.kind }, "a credit that had failed turns out to be approved");
  const successor = document.kind === "return" ? queuedSuccessorOf(history) : undefined;
  if (successor) {
    const withdrawn = changeDocument(successor, { state: "declined", link: null, dueAt: null, completedAt: now });
    const told = handleReversed(deps, { ...history, document, original: originalOf(history) });
    return [changed, withdrawn.changed, ...postFor(document, "stray-returned", now), ...told];
  }
  if (document.kind === "payout") {
    const { order, moved } = moveOrder(history.order, "pay-after-all", now);
    return [
      ...[changed, moved, ...postFor(document, "payout-retaken", now), ...postFor(document, "paid-out", now)],
      ...transferForPayout(order, "seller-payout", now),
      ...handleEvent(deps, { type: "paid", terminal, order, document }),
    ];
  }
  const before = dealOf(history);
  const refundedMinor = before.refundedMinor + document.amountMinor;
  const deal = withOverpayment({ ...before, refundedMinor, wasRefunded: true });
  return [
    ...[changed, updateDeal(deal), ...postFor(document, "refund-retaken", now)],
    ...postFor(document, "refund-approved", now),
    ...handleEvent(deps, { type: "refunded", terminal, order: history.order, deal, document }),
  ];
}

/** The return that was queued when this one failed, unless it has left. */
function queuedSuccessorOf({ chain, document }: History): Document | undefined {
  const isOfSameDebt = ({ kind, originalId, tags }: Document): boolean =>
    kind === "return" && originalId === document.originalId && tags.owedBy === document.tags.owedBy;
  return chain.find((each) => isOfSameDebt(each) && each.state === "pending" && each.rrn === null && each.tries === 0);
}

/** A return whose successor has left may have paid the payer twice, and only the operator can look into that. */
export function isCorrectableCredit(history: History): boolean {
  const { kind, link } = history.document;
  if (kind === "return") return queuedSuccessorOf(history) !== undefined;
  return (kind === "refund" || kind === "payout") && link !== null;
}

/** Leaves the document as it is, for the operator to look at. */
export function raise({ deps, document }: History, concern: NonNullable<Document["concern"]>): Write {
  const { id, kind, state, link, rrn } = document;
  const warn = (): void =>
    deps.log.warn({ document: id, kind, state, link, rrn, concern }, "a document needs the operator");
  return { ...changeDocument(document, { concern }).changed, afterCommit: warn };
}
