import { type Account, availableAtBank, type Movement } from "./account.ts";

/** Way4's sample store-and-forward settings, read as seconds. */
const ATTEMPT_LIMIT = 3;
const FIRST_INTERVAL_MS = 5_000;
const RETRY_INTERVAL_MS = 60_000;

const after = (now: Date, intervalMs: number): string => new Date(now.getTime() + intervalMs).toISOString();

/** The host books the movement, and its answer refreshes the cached balance. */
function deliver(account: Account, { held, charged }: Movement): Account {
  const booked = { ...account, bank: { balance: account.bank.balance - charged, held: account.bank.held + held } };
  return { ...booked, cachedAvailable: availableAtBank(booked) };
}

/** While the host is up the queue is empty, because it is forwarded before any message is decided. */
export function tellBank(account: Account, movement: Movement, isBankDown: boolean, now: Date): Account {
  if (!isBankDown) return deliver(account, movement);
  if (movement.held === 0 && movement.charged === 0) return account;
  return {
    ...account,
    cachedAvailable: account.cachedAvailable - movement.held - movement.charged,
    queue: [...account.queue, { ...movement, attempts: 0, nextAttemptAt: after(now, FIRST_INTERVAL_MS) }],
  };
}

/** Oldest first. The same object comes back if nothing was queued. */
export function forwardQueue(account: Account): Account {
  return account.queue.length === 0 ? account : account.queue.reduce<Account>(deliver, { ...account, queue: [] });
}

/** Only the oldest advice is tried, since no other may pass it. The same object comes back if it is not due. */
export function failDueAttempt(account: Account, now: Date): Account {
  const oldest = account.queue[0];
  if (!oldest?.nextAttemptAt || oldest.nextAttemptAt > now.toISOString()) return account;
  const attempts = oldest.attempts + 1;
  const nextAttemptAt = attempts < ATTEMPT_LIMIT ? after(now, RETRY_INTERVAL_MS) : null;
  return { ...account, queue: account.queue.with(0, { ...oldest, attempts, nextAttemptAt }) };
}
