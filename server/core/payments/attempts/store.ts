import { and, desc, eq, lte, type SQL } from "drizzle-orm";
import { oneOf } from "../../../../drizzle/schema/columns.ts";
import { type Attempt, attempts, LIVE_ATTEMPT_STATES } from "../../../../drizzle/schema/index.ts";
import { changeRow, findRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";

import { invoicesOf, wasRefused } from "../push-payments/store.ts";

const isLive = oneOf(attempts.state, LIVE_ATTEMPT_STATES);
const liveOn = (order: RowKey): SQL | undefined =>
  and(eq(attempts.partyId, order.partyId), eq(attempts.orderId, order.id), isLive);

export const isUnderWay = ({ state }: Attempt): boolean => state !== "submitted" && state !== "failed";

/** What an attempt has before its 3-D Secure. */
export const NOT_BEGUN = {
  failure: null,
  documentId: null,
  atBank: null,
  directoryServer: null,
  messageVersion: null,
  methodUrl: null,
  methodDoneAt: null,
  acsUrl: null,
  acsTransactionId: null,
  dsTransactionId: null,
  transStatus: null,
  eci: null,
  cardholderInfo: null,
  sealedAuthenticationValue: null,
} as const satisfies Partial<Attempt>;

export function failed(failure: Attempt["failure"]): Partial<Attempt> {
  return { state: "failed", failure, sealedAuthenticationValue: null };
}

/** Makes the change only if the attempt is still in the state that the caller saw. */
export function changeAttempt({ partyId, id, state }: Attempt, change: Partial<Attempt>): Write {
  return changeRow(attempts, { partyId, id }, [["state", "is", state]], change, "attempt");
}

export function abandonAttempts({ partyId, id }: RowKey): Write {
  return changeRow(attempts, { partyId, orderId: id }, [["state", "in", LIVE_ATTEMPT_STATES]], failed("abandoned"));
}

export async function abandonAttempt({ db }: Platform, key: RowKey): Promise<void> {
  await db.orm
    .update(attempts)
    .set(failed("abandoned"))
    .where(and(byKey(attempts, key), isLive));
}

export function findAttempt({ db }: Platform, { partyId, id }: RowKey): Promise<Attempt | undefined> {
  return findRow(db, attempts, { partyId, id });
}

/** Whether a payer is in the middle of 3-D Secure for this open order. */
export async function hasLiveAttempt({ db }: Platform, order: RowKey): Promise<boolean> {
  return (await db.orm.select({ id: attempts.id }).from(attempts).where(liveOn(order))).length > 0;
}

/** Whether a payer is in the middle of 3-D Secure for this open order, or has been given an invoice to pay. */
export async function isBeingPaid(platform: Platform, order: RowKey): Promise<boolean> {
  return (
    (await hasLiveAttempt(platform, order)) || (await invoicesOf(platform, order)).some(({ state }) => state === "open")
  );
}

/** How far payers have got with an order that is not paid: they gave a card or refused an invoice, or only got one. */
export async function effortOn(platform: Platform, order: RowKey): Promise<"tried" | "invoiced" | "none"> {
  const ofOrder = and(eq(attempts.partyId, order.partyId), eq(attempts.orderId, order.id));
  const [attempt] = await platform.db.orm.select({ id: attempts.id }).from(attempts).where(ofOrder).limit(1);
  if (attempt) return "tried";
  const invoices = await invoicesOf(platform, order);
  if (invoices.some(wasRefused)) return "tried";
  return invoices.length > 0 ? "invoiced" : "none";
}

/** Why the order's latest attempt ended before any bank was asked, if it did. */
export async function latestFailureOn({ db }: Platform, order: RowKey): Promise<Attempt["failure"] | undefined> {
  const [latest] = await db.orm
    .select({ failure: attempts.failure })
    .from(attempts)
    .where(and(eq(attempts.partyId, order.partyId), eq(attempts.orderId, order.id)))
    .orderBy(desc(attempts.createdAt))
    .limit(1);
  return latest?.failure;
}

export async function timeOutAttempts({ db, clock }: Platform): Promise<void> {
  await db.orm
    .update(attempts)
    .set(failed("authentication-timed-out"))
    .where(and(isLive, lte(attempts.deadline, clock.now())));
}

export async function recordMethodDone({ db, clock }: Platform, key: RowKey): Promise<void> {
  await db.orm
    .update(attempts)
    .set({ methodDoneAt: clock.now() })
    .where(and(byKey(attempts, key), eq(attempts.state, "method")));
}
