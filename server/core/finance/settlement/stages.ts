// How far a payout has got. A stage moves no money: that left the balance when the payout was prepared.

import { and, desc, isNull, lt, sql } from "drizzle-orm";
import { type BankPayout, bankPayouts } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type Institution, institutionsOf } from "../../merchants/index.ts";
import { addWorkingDays } from "../../money/index.ts";
import { type Batch, batchesOfDays } from "./batches.ts";

const STAGES = ["prepared", "with_bank", "paid", "returned"] as const;
export type Stage = (typeof STAGES)[number];

const DEFAULT_PAYOUT_DAYS = 2;
const MOST_LATE_DAYS = 30;

export function stageOf({ returnedAt, paidOn, handedOn, isFollowed }: BankPayout): Stage {
  if (returnedAt) return "returned";
  if (paidOn) return "paid";
  return handedOn || !isFollowed ? "with_bank" : "prepared";
}

export interface BatchSummary {
  id: string;
  /** That of the payout which has got least far, so it is `returned` only if they all are. */
  stage: Stage;
  day: string;
  payOn: string;
  currency: string;
  amountMinor: bigint;
  counts: Record<Stage, number>;
  isLate: boolean;
}

/** One that is only prepared is late once its day has passed. The bank has a few working days from when it could first pay. */
function isLate(
  head: Institution,
  today: string,
  { payOn, handedOn }: Pick<BankPayout, "payOn" | "handedOn">,
): boolean {
  if (!handedOn) return payOn < today;
  const { calendar, payoutDays = DEFAULT_PAYOUT_DAYS } = head;
  return addWorkingDays(calendar, handedOn > payOn ? handedOn : payOn, payoutDays) < today;
}

async function headOfficeToday(platform: Platform): Promise<{ head: Institution; today: string }> {
  const { head } = await institutionsOf(platform);
  return { head, today: todayOf({ clock: platform.clock, timeZone: head.timeZone }) };
}

export async function summaryOf(platform: Platform, { id, payouts }: Batch): Promise<BatchSummary> {
  const [{ head, today }, [{ day, payOn, currency }]] = [await headOfficeToday(platform), payouts];
  const counts = { prepared: 0, with_bank: 0, paid: 0, returned: 0 };
  for (const payout of payouts) counts[stageOf(payout)]++;
  return {
    ...{ id, day, payOn, currency, counts },
    stage: STAGES.find((stage) => counts[stage] > 0) ?? "returned",
    amountMinor: payouts.reduce((sum, { amountMinor }) => sum + amountMinor, 0n),
    isLate: payouts.some((each) => each.isFollowed && !each.paidOn && !each.returnedAt && isLate(head, today, each)),
  };
}

const IS_OPEN = and(isNull(bankPayouts.paidOn), isNull(bankPayouts.returnedAt));

/** Counted by the day that made them, oldest first. */
export async function latePayouts(platform: Platform): Promise<{ day: string; count: number; sinceMs: number }[]> {
  const [{ head, today }, { day, payOn, handedOn, isFollowed, createdAt }] = [
    await headOfficeToday(platform),
    bankPayouts,
  ];
  const sinceMs = sql<number>`(extract(epoch from min(${createdAt})) * 1000)::float8`;
  const groups = await platform.db.orm
    .select({ day, payOn, handedOn, count: sql<number>`count(*)::int`, sinceMs })
    .from(bankPayouts)
    .where(and(sql`${isFollowed}`, IS_OPEN, lt(payOn, today)))
    .groupBy(day, payOn, handedOn)
    .orderBy(day);
  return groups.filter((group) => isLate(head, today, group));
}

/** Oldest first. */
export async function lateBatches(platform: Platform): Promise<BatchSummary[]> {
  const days = [...new Set((await latePayouts(platform)).map(({ day }) => day))].slice(0, MOST_LATE_DAYS);
  const batches = (await batchesOfDays(platform, days)).reverse();
  return (await Promise.all(batches.map((batch) => summaryOf(platform, batch)))).filter((each) => each.isLate);
}

const openIn = ({ payouts }: Batch) =>
  and(
    IS_OPEN,
    isAnyOf(
      bankPayouts.number,
      payouts.map(({ number }) => String(number)),
    ),
  );

/** The operator has given it to the bank. False if none of its payouts was still only prepared. */
export async function handOverBatch(platform: Platform, batch: Batch): Promise<boolean> {
  const { today } = await headOfficeToday(platform);
  const isPrepared = and(openIn(batch), sql`${bankPayouts.isFollowed}`, isNull(bankPayouts.handedOn));
  return (await platform.db.orm.update(bankPayouts).set({ handedOn: today }).where(isPrepared).returning()).length > 0;
}

/** For a bank whose statement cannot be loaded. It says how many payouts became paid; one that has come back stays so. */
export async function confirmBatch(platform: Platform, batch: Batch): Promise<number> {
  const { today } = await headOfficeToday(platform);
  return (await platform.db.orm.update(bankPayouts).set({ paidOn: today }).where(openIn(batch)).returning()).length;
}

/** The bank's own date takes the place of one that the operator gave. */
export const markPaid = (payout: BankPayout, paidOn: string): Write =>
  write(build.update(bankPayouts).set({ paidOn }).where(byKey(bankPayouts, payout)));

/**
 * A bank that has paid one payout of a batch has been given the batch. The others must then not read as prepared, or the
 * operator would give it to the bank again.
 */
export async function handOverPartlyPaid(platform: Platform): Promise<void> {
  const { day, handedOn, isFollowed } = bankPayouts;
  const days = await platform.db.orm
    .selectDistinct({ day })
    .from(bankPayouts)
    .where(and(sql`${isFollowed}`, IS_OPEN, isNull(handedOn)))
    .orderBy(desc(day))
    .limit(MOST_LATE_DAYS);
  for (const batch of await batchesOfDays(
    platform,
    days.map((row) => row.day),
  ))
    if (batch.payouts.some(({ paidOn }) => paidOn)) await handOverBatch(platform, batch);
}
