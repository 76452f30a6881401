import { and, eq, or, type SQL, sql } from "drizzle-orm";
import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { changeRow, rowsOf } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { BillDeps } from "./deps.ts";
import { isCancelledWhole } from "./postings.ts";

export const PAYMENT_GUARD = "bill payment";

/** The lane of jobs that need no provider, so that one which is down does not hold them up. */
export const OWN_LANE = "";

/** A payment after a change, and the writes that make it so. */
export interface Change {
  payment: BillPayment;
  writes: Write[];
}

/** The operator has said how its present job is to end, and a node has still to carry that out. */
export function isBeingResolved({ resolution, endedAt, cancellation }: BillPayment): boolean {
  const isOfCancellation = resolution === "cancelled" || resolution === "not-cancelled";
  return isOfCancellation ? cancellation === "pending" : resolution !== null && !endedAt;
}

/** The operator's word does not wait in the lane of a provider that may be down. */
export function laneOf(payment: BillPayment): string {
  const { state, cancellation, provider } = payment;
  const isOurs =
    ["unpaid", "unconfirmed", "failed"].includes(state) || (state === "succeeded" && cancellation !== "pending");
  return isOurs || isBeingResolved(payment) ? OWN_LANE : provider;
}

/** Money is on its way back to the payer's card or account. */
export const isReturning = ({ returnStep }: BillPayment): boolean => returnStep !== null && returnStep !== "done";

/** No job has claimed its next document yet, so that can still be called off. */
export const isReturnWaiting = (payment: BillPayment): boolean => isReturning(payment) && payment.tries === 0;

/** Its first write fails the commit if anyone has changed or claimed the payment since it was read. */
export function changePayment(
  deps: Pick<BillDeps, "clock" | "dispatcher">,
  before: BillPayment,
  fields: Partial<BillPayment>,
  alongside: Write[] = [],
): Change {
  const payment = { ...before, ...fields, version: before.version + 1 };
  payment.lane = laneOf(payment);
  const change = { lane: payment.lane, version: payment.version, ...fields };
  const { partyId, id, version } = before;
  const changed = changeRow(billPayments, { partyId, id }, [["version", "is", version]], change, PAYMENT_GUARD);
  if (payment.dueAt && payment.dueAt <= deps.clock.now()) changed.afterCommit = () => deps.dispatcher.wake(payment);
  return { payment, writes: [changed, ...alongside] };
}

/**
 * A cancellation, a return, or a job whose last try got no answer. Any of these may be stuck for good, so they take only
 * the places that payments leave free.
 */
export const isSecondary = ({ endedAt, failure }: BillPayment): boolean => endedAt !== null || failure !== null;

const DUE = "select id from bill_payments where party_id = $1 and lane = $2 and due_at <= $3";
const IS_SECONDARY = "(ended_at is not null or failure is not null)";

/** A claim is also the record that a queued payment may reach the provider from now on, and that a gap may be dropped. */
export function claimDue(
  { db, clock }: Platform,
  { partyId, lane }: Pick<BillPayment, "partyId" | "lane">,
  places: { inAll: number; secondary: number },
  leaseMs: number,
): Promise<BillPayment[]> {
  const now = clock.now();
  return rowsOf(
    db,
    billPayments,
    `with first as (${DUE} and not ${IS_SECONDARY} order by due_at limit $4 for update skip locked),
      second as (${DUE} and ${IS_SECONDARY} order by due_at
        limit least($6, $4 - (select count(*) from first)) for update skip locked)
    update bill_payments set due_at = $5, tries = tries + 1, version = version + 1,
      state = case when state = 'queued' then 'sending' when state = 'gap' then 'abandoning' else state end
    where party_id = $1 and id = any(array(select id from first union all select id from second))`,
    [partyId, lane, now.toISOString(), places.inAll, after(now, leaseMs).toISOString(), places.secondary],
  );
}

function paymentsWhere({ db }: Platform, partyId: number, condition: SQL | undefined): Promise<BillPayment[]> {
  return db.orm
    .select()
    .from(billPayments)
    .where(and(eq(billPayments.partyId, partyId), condition))
    .orderBy(billPayments.id);
}

export async function loadPayment(platform: Platform, { partyId, id }: RowKey): Promise<BillPayment> {
  const [payment] = await paymentsWhere(platform, partyId, eq(billPayments.id, id));
  if (!payment) throw new Error(`party ${partyId} has no bill payment ${id}`);
  return payment;
}

/** One agent's set of ids, as one of its points sees it. */
export interface Series {
  agent: { partyId: number };
  series: string;
  otherSeries?: string;
  point: string;
}

/** Beside each series is one for the payments that we make for charged bills, whose ids are the bills' numbers. */
export function chargesOf<Given extends Series>(of: Given): Given {
  return { ...of, series: `${of.series}:bills`, otherSeries: of.otherSeries && `${of.otherSeries}:bills` };
}

export function inSeries({ series, otherSeries, point }: Series): SQL | undefined {
  const isItsOwn = otherSeries ? and(eq(billPayments.series, otherSeries), eq(billPayments.point, point)) : undefined;
  return or(eq(billPayments.series, series), isItsOwn);
}

/** By the agent's ids. Where two payments have an id, it means the one that this point sent. */
export async function findPayments(
  platform: Platform,
  of: Series,
  references: readonly string[],
): Promise<Map<string, BillPayment>> {
  const isNamed = isAnyOf(billPayments.reference, references);
  const found = await paymentsWhere(platform, of.agent.partyId, and(inSeries(of), isNamed));
  const own = found.filter(({ point }) => point === of.point);
  return new Map([...found, ...own].map((payment) => [payment.reference, payment]));
}

export async function findPaymentByNumber(
  platform: Platform,
  partyId: number,
  number: number,
): Promise<BillPayment | undefined> {
  return (await paymentsWhere(platform, partyId, eq(billPayments.number, number)))[0];
}

/** One that has failed, or has been cancelled whole, leaves its bill to another. */
export const paysItsBill = (payment: BillPayment): boolean => payment.state !== "failed" && !isCancelledWhole(payment);

export const PAYS_ITS_BILL: SQL = sql`(${billPayments.state} <> 'failed'
  and (${billPayments.cancellation} is distinct from 'done' or ${billPayments.cancelMinor} < ${billPayments.amountMinor}))`;

/** The one that pays it, or else the last that tried. */
export async function paymentOfBill(
  platform: Platform,
  partyId: number,
  billNumber: number,
): Promise<BillPayment | undefined> {
  const all = await paymentsWhere(platform, partyId, eq(billPayments.billNumber, billNumber));
  return all.find(paysItsBill) ?? all.at(-1);
}

export function paymentsOfBasket(platform: Platform, { partyId, id }: RowKey): Promise<BillPayment[]> {
  return paymentsWhere(platform, partyId, eq(billPayments.basketId, id));
}
