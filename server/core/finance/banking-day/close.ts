import { and, eq, isNull } from "drizzle-orm";
import { type BankingDay, bankingDays } from "../../../../drizzle/schema/index.ts";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { clearDedupeKeys, setDedupeKey } from "../../../platform/db/dedupe-keys.ts";
import { build, write } from "../../../platform/db/writes.ts";
import { mapAtOnce } from "../../../platform/jobs/at-once.ts";
import { isSandbox } from "../../../platform/platform.ts";
import type { AccountDeps } from "../../events/index.ts";
import { HOUSE, lastCutDay, settledPosition } from "../../ledger/index.ts";
import { allPartyIds, contractOf } from "../../merchants/index.ts";
import type { AcquiringDeps } from "../../payments/index.ts";
import { deliverTransfers } from "../../payments/index.ts";
import {
  bankWarnings,
  bookExpectedTransfers,
  forgetUnpostedFiles,
  matchSuspense,
  waitForBanks,
} from "../clearing/index.ts";
import { settleParty, settleProviders } from "../settlement/index.ts";
import { bookParty, DAY_GUARD, markSettled } from "./book-party.ts";
import { closeSellers } from "./close-sellers.ts";
import { cutDay, type OpenDay, openDay } from "./cut.ts";

type CloseDeps = AccountDeps & AcquiringDeps;

/** Well within the pool of connections, which payments go on using meanwhile. */
const PARTIES_AT_ONCE = 4;

export interface Progress {
  day: string;
  step: "books" | "matching" | "sellers" | "payouts";
  done: number;
  total: number;
}

export interface CloseOptions {
  onProgress?(progress: Progress): void;
  /** Stops it once the parties in hand are done. The next close goes on from there. */
  signal?: AbortSignal;
  /** Nobody is there to ask for the day's files, so they become due to be written. */
  isScheduled?: boolean;
}

export type CloseResult = { closed: string; warnings: string[] } | { tooEarly: OpenDay };

/** A refund may take the money between the reading and the commit, and then the payouts are worked out again. */
function settle(deps: AccountDeps, partyId: number, closing: BankingDay): Promise<string[]> {
  return untilSettled(async () => {
    const { writes, warnings, unpaid } =
      partyId === HOUSE
        ? await settleProviders(deps, closing)
        : await settleParty(deps, await contractOf(deps, partyId), closing);
    const result = await deps.db.tryCommit([markSettled(partyId, closing.day, warnings, unpaid), ...writes]);
    return result.committed ? warnings : result.guard === DAY_GUARD ? [] : LOST_RACE;
  });
}

async function finish(
  deps: CloseDeps,
  closing: BankingDay,
  { onProgress, signal, isScheduled }: CloseOptions,
): Promise<CloseResult> {
  const { day } = closing;
  await deps.cache.refresh();
  const partyIds = [...(await allPartyIds(deps)), HOUSE];
  function step<Item, Result>(
    name: Progress["step"],
    items: Item[],
    work: (item: Item) => Promise<Result>,
    atOnce = 1,
  ): Promise<Result[]> {
    let done = 0;
    return mapAtOnce(items, atOnce, async (item) => {
      signal?.throwIfAborted();
      const result = await work(item);
      onProgress?.({ day, step: name, done: ++done, total: items.length });
      return result;
    });
  }
  await deliverTransfers(deps);
  await step("books", partyIds, (partyId) => bookParty(deps, partyId, closing), PARTIES_AT_ONCE);
  await step("matching", [deps], () => matchSuspense(deps).then(() => bookExpectedTransfers(deps, day)));
  const warnings = await closeSellers(deps, closing, (done, total) => {
    onProgress?.({ day, step: "sellers", done, total });
    signal?.throwIfAborted();
  });
  // One at a time, so that payouts are numbered, and stand in their batch, in the order of their parties.
  warnings.push(...(await step("payouts", partyIds, (partyId) => settle(deps, partyId, closing))).flat());
  await waitForBanks(deps, signal);
  warnings.push(...(await bankWarnings(deps)));
  // A payout that was asked for just before the cut belongs in this day's batch, so its commit must have ended.
  await untilSettled(async () => (await settledPosition(deps.db)) ?? LOST_RACE);
  const unclosed = and(eq(bankingDays.day, day), isNull(bankingDays.closedAt));
  const closedAt = deps.clock.now();
  await deps.db.commit([
    forgetUnpostedFiles(deps),
    write(
      build
        .update(bankingDays)
        .set({ closedAt, filesDueAt: isScheduled ? closedAt : null })
        .where(unclosed),
    ),
  ]);
  await deps.cache.refresh();
  return { closed: day, warnings };
}

/** Transfers are seen through first, so that a share is in its seller's books on the same day as its payment. */
async function endDay(deps: CloseDeps, open: OpenDay): Promise<BankingDay> {
  await deliverTransfers(deps);
  return cutDay(deps, open);
}

/** Finishes a close that was interrupted, or else closes the open day. Any number may run at once. */
export async function closeDay(deps: CloseDeps, options: CloseOptions = {}): Promise<CloseResult> {
  const open = await openDay(deps);
  const last = await lastCutDay(deps.db);
  if (last && (!last.closedAt || last.day >= open.day)) return finish(deps, last, options);
  if (deps.clock.now() < open.endsAt && !(await isSandbox(deps.db))) return { tooEarly: open };
  return finish(deps, await endDay(deps, open), options);
}

const MARK = "day close";

/** One round of the schedule. True if it closed a day, since another may be due. */
export async function closeDueDay(deps: CloseDeps, signal: AbortSignal): Promise<boolean> {
  const { db, clock, log } = deps;
  const open = await openDay(deps);
  const last = await lastCutDay(db);
  const unfinished = last && !last.closedAt ? last : undefined;
  if (!unfinished && (clock.now() < open.endsAt || (last && last.day >= open.day))) return false;
  // It only spares other nodes the same work.
  if (!(await db.tryCommit([setDedupeKey(deps, HOUSE, MARK, 5 * MINUTE_MS)])).committed) return false;
  try {
    log.info(
      await finish(deps, unfinished ?? (await endDay(deps, open)), { signal, isScheduled: true }),
      "banking day closed",
    );
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    throw error;
  } finally {
    await db.commit([clearDedupeKeys(HOUSE, MARK)]);
  }
}
