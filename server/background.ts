import { dayFolderIn, saveDayFiles } from "./connectors/settlement/day-folder.ts";
import {
  createCardEraser,
  createIndexer,
  forgetOldLogins,
  forgetOldRequests,
  reportFailingEndpoints,
} from "./core/admin/index.ts";
import { type BillDeps, pollSubscriptions, sendReports, startDispatcher } from "./core/billpay/index.ts";
import { forgetOldNotifications } from "./core/events/index.ts";
import {
  askBanks,
  bookExpectedTransfers,
  type ClearingLink,
  closeDueDay,
  type DisputeDeps,
  type DisputeLink,
  exchangeFiles,
  expireDisputes,
  pollNotices,
  sendDisputeMessages,
  settleByAsking,
  takeUpSetAsideNotices,
  writeDueFiles,
} from "./core/finance/index.ts";
import {
  type AttemptDeps,
  binTableOf,
  captureClearedHolds,
  deliverTransfers,
  expireOrders,
  type FiscalDeps,
  forgetOldCounters,
  forgetOldFailures,
  listenForLateAnswers,
  queryInvoices,
  recoverDocuments,
  releaseExpiredHolds,
  routesOf,
  sendReceipts,
  timeOutAttempts,
} from "./core/payments/index.ts";
import {
  endUnlinkedRegistrations,
  PLANS,
  runSchedules,
  type ScheduleNotifyingDeps,
  SUBSCRIPTIONS,
  type UpdaterDeps,
  updateAccounts,
} from "./core/recurring/index.ts";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "./platform/clock.ts";
import type { Settings } from "./platform/config/settings.ts";
import { forgetOldDedupeKeys } from "./platform/db/dedupe-keys.ts";
import { forgetOldKeys } from "./platform/db/idempotency.ts";
import { analyseGrownTables } from "./platform/db/statistics.ts";
import type { Teardown } from "./platform/jobs/teardown.ts";
import { startWorker, type Worker } from "./platform/jobs/worker.ts";

/** Each job takes only its own module's part of this. */
interface BackgroundDeps extends AttemptDeps, BillDeps, DisputeDeps, FiscalDeps, UpdaterDeps, ScheduleNotifyingDeps {
  clearingLinks: readonly (ClearingLink & DisputeLink)[];
  enteredAccounts: { refresh(): Promise<void> };
}

const SETTINGS_POLL_MS = 200;

/** Starts all the work that a node does unasked. It returns the two workers that a request may wake. */
export function startBackground(
  deps: BackgroundDeps,
  settings: Settings,
  teardown: Teardown,
): { recovery: Worker; billWork: BackgroundDeps["dispatcher"] } {
  /** A round that returns true has more to do, and runs again at once. */
  function repeat(name: string, intervalMs: number, round: () => Promise<unknown>): Worker {
    const worker = startWorker(deps.log, name, intervalMs, async () => (await round()) === true && worker.wake());
    teardown.add(worker.stop);
    return worker;
  }
  /** A round only finds the lanes that have work due, and each of those then goes on by itself. */
  const inLanes = (name: string, intervalMs: number, round: () => Promise<unknown>): Worker =>
    repeat(name, intervalMs, async () => void (await round()));
  teardown.add(deps.lanes.stop);
  const recovery = inLanes("recovery", SECOND_MS / 2, () => recoverDocuments(deps));
  teardown.add(listenForLateAnswers(deps));
  const billWork = startDispatcher(deps);
  teardown.add(billWork.stop);
  inLanes("bill subscriptions", SECOND_MS, () => pollSubscriptions(deps));
  inLanes("instalment plans", SECOND_MS, () => runSchedules(deps, PLANS));
  inLanes("subscriptions", SECOND_MS, () => runSchedules(deps, SUBSCRIPTIONS));
  inLanes("registry reports", SECOND_MS / 2, () => sendReports(deps));
  inLanes("fiscal receipts", SECOND_MS / 2, () => sendReceipts(deps));
  repeat("settings", SETTINGS_POLL_MS, () => deps.cache.refresh().then(deps.enteredAccounts.refresh));
  // So that a payment seldom has to wait while they load.
  repeat("BIN ranges", SETTINGS_POLL_MS, () => Promise.all([routesOf(deps), binTableOf(deps)]));
  repeat("statistics", SECOND_MS, () => analyseGrownTables(deps.db));
  repeat("search index", 2 * SECOND_MS, createIndexer(deps));
  repeat("order expiry", SECOND_MS, () => expireOrders(deps));
  inLanes("invoice queries", SECOND_MS / 2, () => queryInvoices(deps));
  repeat("hold expiry", SECOND_MS, () => releaseExpiredHolds(deps));
  repeat("transfers to sellers", SECOND_MS / 2, () => deliverTransfers(deps));
  repeat("cleared holds", SECOND_MS, () => captureClearedHolds(deps));
  repeat("clean-up", 10 * MINUTE_MS, () =>
    Promise.all(
      [
        forgetOldKeys,
        forgetOldDedupeKeys,
        forgetOldFailures,
        forgetOldCounters,
        forgetOldLogins,
        forgetOldRequests,
      ].map((forget) => forget(deps)),
    ),
  );
  repeat("old notifications", HOUR_MS, () => forgetOldNotifications(deps, settings.SLUICE_NOTIFICATION_DAYS));
  if (settings.SLUICE_CARD_RETENTION_DAYS)
    repeat("old cards", HOUR_MS, createCardEraser(deps, settings.SLUICE_CARD_RETENTION_DAYS));
  repeat("failing endpoints", 5 * SECOND_MS, () => reportFailingEndpoints(deps));
  repeat("attempt time-outs", 5 * SECOND_MS, () => timeOutAttempts(deps));
  for (const link of deps.clearingLinks) {
    repeat(`files of ${link.name}`, link.intervalMs, () => exchangeFiles(deps, link));
    repeat(`notices of ${link.name}`, link.intervalMs, () => pollNotices(deps, link));
    repeat(`set-aside notices of ${link.name}`, 60 * MINUTE_MS, () => takeUpSetAsideNotices(deps, link));
  }
  for (const link of deps.providerLinks.filter(({ isSettledByAsking }) => isSettledByAsking))
    repeat(`items of ${link.name}`, 10 * MINUTE_MS, () => settleByAsking(deps, link));
  inLanes("bank checks", SECOND_MS, () => askBanks(deps));
  repeat("expected transfers", MINUTE_MS, () => bookExpectedTransfers(deps));
  inLanes("account updater", SECOND_MS, () => updateAccounts(deps));
  repeat("unlinked registrations", HOUR_MS, () => endUnlinkedRegistrations(deps));
  inLanes("dispute messages", SECOND_MS, () => sendDisputeMessages(deps));
  repeat("dispute deadlines", 2 * SECOND_MS, () => expireDisputes(deps));
  const stopping = new AbortController();
  if (settings.SLUICE_DAY_CLOSE === "scheduled") {
    repeat("day close", 2 * SECOND_MS, () => closeDueDay(deps, stopping.signal));
    repeat("day files", 2 * SECOND_MS, () =>
      writeDueFiles(deps, (day) => saveDayFiles(deps, day, dayFolderIn(settings, day))),
    );
  }
  teardown.add(async () => stopping.abort());
  return { recovery, billWork };
}
