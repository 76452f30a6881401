import { and, eq, notExists, type SQL } from "drizzle-orm";
import { type Bill, billPayments, bills, type Subscription, subscriptions } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { normalisePhone } from "../../../platform/readers/index.ts";
import { smsNotice } from "../../events/index.ts";
import { formatMoney } from "../../money/index.ts";
import { notifyAgent } from "../agents/index.ts";
import {
  type BillDeps,
  chargesOf,
  decryptBill,
  judgePayments,
  type Origin,
  PAYS_ITS_BILL,
  planPayments,
} from "../bills/index.ts";
import { TOOL_CODES } from "../catalogue/index.ts";
import { decryptSubscription, fingerprintOfSubscriber } from "./names.ts";
import { termsOf } from "./terms.ts";

export interface Found {
  bill: Bill;
  subscription: Subscription;
}

const MAX_LISTED = 1000;

async function billsWhere(
  platform: Platform,
  { agent, protocol }: Origin,
  condition: SQL | undefined,
): Promise<Found[]> {
  const isItsOwn = and(eq(subscriptions.partyId, bills.partyId), eq(subscriptions.number, bills.subscriptionNumber));
  const rows = await platform.db.orm
    .select({ bill: bills, subscription: subscriptions })
    .from(bills)
    .innerJoin(subscriptions, isItsOwn)
    .where(and(eq(bills.partyId, agent.partyId), eq(subscriptions.protocol, protocol), condition))
    .orderBy(bills.number)
    .limit(MAX_LISTED);
  return rows.map((row) => ({
    bill: decryptBill(platform, row.bill),
    subscription: decryptSubscription(platform, row.subscription),
  }));
}

export async function findBill(platform: Platform, origin: Origin, number: number): Promise<Found | undefined> {
  return (await billsWhere(platform, origin, eq(bills.number, number)))[0];
}

/** The oldest first. One that a payment is already paying is left out. */
export function openBills(
  platform: Platform,
  origin: Origin,
  { serviceId, subscriber, number }: { serviceId: number; subscriber?: string; number?: number },
): Promise<Found[]> {
  const { partyId, billNumber } = billPayments;
  const isBeingPaid = and(eq(partyId, bills.partyId), eq(billNumber, bills.number), PAYS_ITS_BILL);
  return billsWhere(
    platform,
    origin,
    and(
      eq(bills.state, "open"),
      eq(subscriptions.serviceId, serviceId),
      subscriber === undefined
        ? undefined
        : eq(subscriptions.subscriberFingerprint, fingerprintOfSubscriber(platform, origin.agent.partyId, subscriber)),
      number === undefined ? undefined : eq(subscriptions.number, number),
      notExists(build.select({ partyId }).from(billPayments).where(isBeingPaid)),
    ),
  );
}

/** The payment is under an id of ours, in a series of its own, and comes from the deposit. */
async function payFor(deps: BillDeps, given: Origin, { bill, subscription }: Found): Promise<Write[]> {
  const origin = { ...chargesOf(given), protocol: "subscription" };
  const { account, fields } = termsOf(deps, subscription);
  const request = {
    reference: String(bill.number),
    service: subscription.serviceId ?? 0,
    billNumber: bill.number,
    account,
    fields,
    ...{ amountMinor: bill.amountMinor, commissionMinor: 0n, source: TOOL_CODES.cash, takenAt: deps.clock.now() },
    paidBy: { funding: "deposit" } as const,
  };
  return (await planPayments(deps, origin, await judgePayments(deps, origin, [request], true))).writes;
}

/** The subscriber of a top-up expects it, and is told if it will not come. */
function tellSubscriber(deps: BillDeps, { agent }: Origin, { bill, subscription }: Found): Write[] {
  const { account, topUp } = termsOf(deps, subscription);
  const phone = topUp && normalisePhone(account);
  const text = `Автоплатёж на ${formatMoney(bill.amountMinor, agent.currency)} не выполнен.`;
  return phone ? [notifyAgent(deps, agent, smsNotice("top-up-declined", { phone, text }))] : [];
}

/** Returns the bill's state afterwards. A bill is closed once, and one that its issuer has withdrawn cannot be charged. */
export function closeBill(
  deps: BillDeps,
  origin: Origin,
  number: number,
  state: "paid" | "charged" | "declined",
): Promise<Bill["state"] | undefined> {
  return untilSettled(async () => {
    const found = await findBill(deps, origin, number);
    const was = found?.bill.state;
    if (!found || !(was === "open" || (was === "archived" && state !== "charged"))) return was;
    const unmoved = and(eq(bills.partyId, found.bill.partyId), eq(bills.number, number), eq(bills.state, was));
    const result = await deps.db.tryCommit([
      ...(state === "charged" ? await payFor(deps, origin, found) : []),
      guarded("bill", build.update(bills).set({ state }).where(unmoved)),
      ...(state === "declined" && was === "open" ? tellSubscriber(deps, origin, found) : []),
    ]);
    return result.committed ? state : LOST_RACE;
  });
}
