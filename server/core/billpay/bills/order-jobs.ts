// A payment's jobs that need no provider: waiting for its order's money, and giving that money back.

import { and, eq, sql } from "drizzle-orm";
import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { agentOf, terminalOf } from "../../merchants/index.ts";
import {
  cancelPayment,
  closeOrder,
  documentsOf,
  loadOrderAndExpire,
  type OnEvent,
  type Order,
  refundPayment,
} from "../../payments/index.ts";
import type { BillDeps } from "./deps.ts";
import { ORDER_POLL_MS, onceReserved } from "./draft.ts";
import { CANCELLED, fail } from "./ends.ts";
import { postFor } from "./postings.ts";
import { type Change, changePayment, OWN_LANE } from "./store.ts";

/** The protocol of the orders behind cards that came in packets. */
export const PACKET_CARD = "agent-card";

const orderBehind = (deps: BillDeps, { partyId, orderId }: BillPayment): Promise<Order> =>
  loadOrderAndExpire(deps, { partyId, orderId: orderId ?? "" });

/** Makes the payments that wait for an order due. */
export function wakePaymentsOf(dispatcher: BillDeps["dispatcher"], order: Order, now: Date): Write {
  const { partyId, orderId, state, version } = billPayments;
  const waiting = and(eq(partyId, order.partyId), eq(orderId, order.id), eq(state, "unpaid"));
  const due = build
    .update(billPayments)
    .set({ dueAt: now, version: sql`${version} + 1` })
    .where(waiting);
  return { ...write(due), afterCommit: () => dispatcher.wake({ partyId: order.partyId, lane: OWN_LANE }) };
}

export function wakeBillPayments(dispatcher: BillDeps["dispatcher"]): OnEvent {
  return (event) =>
    "order" in event &&
    event.terminal.merchant.isAgent &&
    ["paid", "failed", "expired", "cancelled"].includes(event.type)
      ? [wakePaymentsOf(dispatcher, event.order, event.order.changedAt)]
      : [];
}

export async function followOrder(deps: BillDeps, payment: BillPayment): Promise<Change> {
  const order = await orderBehind(deps, payment);
  const now = deps.clock.now();
  if (order.state === "paid") {
    const reserved = postFor([payment], "reserved", now);
    if (payment.cancellation !== "pending") return changePayment(deps, payment, onceReserved(payment, now), reserved);
    const failed = await fail(deps, payment, CANCELLED, { reservedAt: now });
    return { ...failed, writes: [...failed.writes, ...reserved] };
  }
  const isPacketCard = order.protocol === PACKET_CARD;
  if (order.state === "open" && isPacketCard && order.declineCode) {
    // Closing it wakes this payment, so the change below gives way to a fresh look.
    await closeOrder(deps, order, "cancel");
    return changePayment(deps, payment, { dueAt: now });
  }
  if (order.state === "open" || order.state === "processing") {
    const isPolled = isPacketCard || order.expiresAt <= now;
    return changePayment(deps, payment, { dueAt: isPolled ? after(now, ORDER_POLL_MS) : order.expiresAt });
  }
  const { declineCode } = order;
  return fail(
    deps,
    payment,
    declineCode
      ? { failure: "card-declined", declineCode, cause: `the card was declined with code ${declineCode}` }
      : { failure: "unpaid", cause: "the payer did not pay" },
  );
}

/** The tries at one return have ids that differ only in their last eight digits, which is how the earlier ones are found. */
const stemOf = (id: string): string => id.slice(0, -8);
const idOfNextTry = (id: string): string => stemOf(id) + newId().slice(-8);

/** A refund that failed may turn out to have gone: by a second answer, a settlement line or the operator's word. */
async function correctedTryOf(deps: BillDeps, order: Order, returnId: string): Promise<string | undefined> {
  const chain = await documentsOf(deps, order);
  return chain.find(({ id, tags }) => tags.corrected && stemOf(id) === stemOf(returnId))?.id;
}

/**
 * By a reversal where the deal allows one, and otherwise by a refund. The document's id is stored first, so a repeat finds
 * the first result. It has gone only once it is approved. After a decline it is tried again under a new id.
 */
async function giveBack(deps: BillDeps, payment: BillPayment): Promise<Change> {
  const order = await orderBehind(deps, payment);
  const name = payment.returnStep === "reverse" ? "reverse" : "refund";
  const step = { id: payment.returnId ?? "", amountMinor: payment.returnMinor ?? 0n, isOwed: true };
  const corrected = await correctedTryOf(deps, order, step.id);
  if (corrected) return changePayment(deps, payment, { returnStep: "done", returnId: corrected, dueAt: null });
  const result = await (name === "reverse" ? cancelPayment : refundPayment)(deps, {
    terminal: await terminalOf(deps, order),
    order,
    ...step,
  });
  const document = "document" in result ? result.document : undefined;
  const now = deps.clock.now();
  // A reversal that the host refuses goes on as a return of its own, which acquiring sends until it has gone.
  if (document?.state === "approved" || document?.tags.owesReturn)
    return changePayment(deps, payment, { returnStep: "done", dueAt: null });
  if (document?.state === "pending" || document?.state === "unknown")
    return changePayment(deps, payment, { dueAt: after(now, Math.min(payment.tries * ORDER_POLL_MS, HOUR_MS)) });
  if (name === "refund") {
    const about = { agent: (await agentOf(deps, payment.partyId)).code, number: payment.number, payment: payment.id };
    const cause = "refusal" in result ? result.refusal : document?.responseCode;
    deps.log.warn({ ...about, cause }, "a refund to a payer was declined; it will be sent again");
  }
  const dueAt = name === "reverse" ? now : after(now, HOUR_MS);
  return changePayment(deps, payment, { returnStep: "refund", returnId: idOfNextTry(step.id), dueAt, tries: 0 });
}

export function runOwnJob(deps: BillDeps, payment: BillPayment): Promise<Change> {
  if (payment.state === "unpaid") return followOrder(deps, payment);
  if (payment.state !== "unconfirmed") return giveBack(deps, payment);
  return fail(deps, payment, { failure: "expired", cause: "it was not confirmed in time" });
}
