import type { Transaction } from "../transaction.ts";
import type { Account } from "./account.ts";

type Usage = Account["usage"];

const MOSCOW_OFFSET_MS = 3 * 60 * 60 * 1000;

const dayOf = (at: Date): string => new Date(at.getTime() + MOSCOW_OFFSET_MS).toISOString().slice(0, 10);

/** The counters, with those of a past day or month back at zero. */
export function usageAt({ usage }: Account, now: Date): Usage {
  const day = dayOf(now);
  const month = day.slice(0, 7);
  return {
    ...usage,
    ...(usage.day !== day && { day, dailyAmount: 0, dailyCount: 0 }),
    ...(usage.month !== month && { month, standInAmount: 0 }),
  };
}

export function countDebit(account: Account, debit: Transaction, now: Date): Account {
  const usage = usageAt(account, now);
  usage.dailyAmount += debit.amount;
  usage.dailyCount += 1;
  usage.standInAmount += debit.fromLimiter ?? 0;
  return { ...account, usage };
}

/** Gives a reversed amount back to the counters, if the debit's day or month is still running. */
export function countReversal(
  account: Account,
  before: Transaction,
  after: Transaction,
  undone: number,
  now: Date,
): Account {
  const usage = usageAt(account, now);
  const day = dayOf(new Date(before.at));
  if (day === usage.day) {
    usage.dailyAmount = Math.max(0, usage.dailyAmount - undone);
    if (after.state !== before.state) usage.dailyCount -= 1;
  }
  if (day.startsWith(usage.month)) usage.standInAmount -= (before.fromLimiter ?? 0) - (after.fromLimiter ?? 0);
  return { ...account, usage };
}
