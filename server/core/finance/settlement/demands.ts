// A demand asks a party to bring a negative balance up to zero. It posts nothing: the payment that answers it does.

import { and, desc, eq, gte, sum } from "drizzle-orm";
import { bookings, type Demand, demands } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { AccountDeps } from "../../events/index.ts";
import { fundsOf } from "../../ledger/index.ts";
import { type Contract, institutionsOf, payingAccountOf } from "../../merchants/index.ts";
import { addWorkingDays, settingInMinor } from "../../money/index.ts";
import { sellersDebtOf } from "../../payments/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { queueDemandLetter } from "./demand-letter.ts";

const DEFAULT_DAYS = 5;

/** Above zero, the party owes it, its sellers' debts included. Takings that only wait for enrolment count for it, and the rolling reserve does not. */
export async function shortfallOf(platform: Platform, { partyId, currency }: Contract): Promise<bigint> {
  const [funds] = await fundsOf(platform.db, partyId, currency);
  return (await sellersDebtOf(platform, partyId)) - funds.availableMinor - funds.awaitingEnrolmentMinor;
}

/** Newest first. Only the newest can be open. */
export function latestDemands({ db }: Platform, partyId: number, limit: number): Promise<Demand[]> {
  return db.orm.select().from(demands).where(eq(demands.partyId, partyId)).orderBy(desc(demands.number)).limit(limit);
}

/** Of every party, soonest due first. */
export async function openDemands(platform: Platform): Promise<(Demand & { isOverdue: boolean })[]> {
  const today = todayOf({ clock: platform.clock, timeZone: (await institutionsOf(platform)).head.timeZone });
  const open = await platform.db.orm.select().from(demands).where(eq(demands.state, "open")).orderBy(demands.dueOn);
  return open.map((demand) => ({ ...demand, isOverdue: demand.dueOn < today }));
}

/** A platform that has let a demand run out gets no more money out through its sellers either. */
export async function hasOverdueDemand(platform: Platform, contract: Contract): Promise<boolean> {
  const [last] = await latestDemands(platform, contract.partyId, 1);
  const today = todayOf({ clock: platform.clock, timeZone: (await institutionsOf(platform)).head.timeZone });
  return last?.state === "open" && last.dueOn < today && (await shortfallOf(platform, contract)) > 0n;
}

async function planDemand(
  deps: AccountDeps,
  contract: Contract,
  amountMinor: bigint,
  last: Demand | undefined,
): Promise<{ demand: Demand; writes: Write[] } | undefined> {
  const [{ partyId, currency }, { head }] = [contract, await institutionsOf(deps)];
  const payTo = payingAccountOf(head, currency);
  if (!payTo) return undefined;
  const today = todayOf({ clock: deps.clock, timeZone: head.timeZone });
  const demand: Demand = {
    ...{ partyId, number: (last?.number ?? 0) + 1, amountMinor, currency, payTo },
    dueOn: addWorkingDays(head.calendar, today, head.demands?.days ?? DEFAULT_DAYS),
    ...{ state: "open", reason: null, createdAt: deps.clock.now(), endedAt: null },
  };
  const once = guarded("demand", build.insert(demands).values(demand).onConflictDoNothing());
  return { demand, writes: [once, ...(await queueDemandLetter(deps, contract, demand))] };
}

export type DemandResult = { outcome: "issued" | "repeated"; demand: Demand } | { refusal: string };

/** For all that the party is short of. It has one open demand at most. */
export function issueDemand(deps: AccountDeps, contract: Contract): Promise<DemandResult> {
  return untilSettled<DemandResult>(async () => {
    await endCoveredDemand(deps, contract);
    const [[last], shortMinor] = [await latestDemands(deps, contract.partyId, 1), await shortfallOf(deps, contract)];
    if (last?.state === "open") return { outcome: "repeated", demand: last };
    if (shortMinor <= 0n) return { refusal: "its balance is not below zero" };
    const planned = await planDemand(deps, contract, shortMinor, last);
    if (!planned) return { refusal: `the head office has no account in ${contract.currency}` };
    return (await deps.db.tryCommit(planned.writes)).committed
      ? { outcome: "issued", demand: planned.demand }
      : LOST_RACE;
  });
}

const ending = ({ clock }: Platform, { partyId, number }: Demand, change: Partial<Demand>) =>
  build
    .update(demands)
    .set({ ...change, endedAt: clock.now() })
    .where(and(eq(demands.partyId, partyId), eq(demands.number, number), eq(demands.state, "open")));

/** The debt stays. Nothing if the party has no open demand. */
export async function withdrawDemand(platform: Platform, partyId: number, reason: string): Promise<Demand | undefined> {
  const [last] = await latestDemands(platform, partyId, 1);
  const withdrawn =
    last && guarded("demand", ending(platform, last, { state: "withdrawn", reason: maskIfCard(reason) }));
  return withdrawn && (await platform.db.tryCommit([withdrawn])).committed ? last : undefined;
}

/** Either the debt is gone, by whatever means, or the party has paid in all that was asked. */
async function isCovered(
  { db }: Platform,
  { partyId, createdAt, amountMinor }: Demand,
  shortMinor: bigint,
): Promise<boolean> {
  const isSince = and(eq(bookings.partyId, partyId), eq(bookings.kind, "cover"), gte(bookings.createdAt, createdAt));
  const [paid] = await db.orm
    .select({ total: sum(bookings.amountMinor) })
    .from(bookings)
    .where(isSince);
  return shortMinor <= 0n || BigInt(paid?.total ?? 0) >= amountMinor;
}

/** After money has come in. If a crash skips this, the next close does it. */
export async function endCoveredDemand(platform: Platform, contract: Contract): Promise<void> {
  const [last] = await latestDemands(platform, contract.partyId, 1);
  if (last?.state === "open" && (await isCovered(platform, last, await shortfallOf(platform, contract))))
    await platform.db.commit([write(ending(platform, last, { state: "covered" }))]);
}

/**
 * At a close, whose own commit will lower the shortfall by `gainMinor`. Where the head office asks for that, a debt is
 * demanded unasked. One whose demand the operator has withdrawn is not, until it has grown.
 */
export async function reviewDemand(deps: AccountDeps, contract: Contract, gainMinor: bigint): Promise<Write[]> {
  const [[last], { head }] = [await latestDemands(deps, contract.partyId, 1), await institutionsOf(deps)];
  if (last?.state !== "open" && !head.demands) return [];
  const shortMinor = (await shortfallOf(deps, contract)) - gainMinor;
  if (last?.state === "open")
    return (await isCovered(deps, last, shortMinor)) ? [write(ending(deps, last, { state: "covered" }))] : [];
  const isWaived = last?.state === "withdrawn" && shortMinor <= last.amountMinor;
  if (isWaived || shortMinor <= settingInMinor(head.demands?.threshold ?? "0", contract.currency)) return [];
  return (await planDemand(deps, contract, shortMinor, last))?.writes ?? [];
}
