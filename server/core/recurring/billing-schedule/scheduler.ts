import { type SQL, sql } from "drizzle-orm";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { RowKey } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { type Terminal, terminalOf } from "../../merchants/index.ts";
import { acquirersFor, acquirersOfTerminal, CARD, offering, orderOf } from "../../payments/index.ts";
import { findMandate, firstAuthorisationOf, linkOfMandate } from "../mandates/index.ts";
import { chargeSchedule } from "./charge.ts";
import { inRealTime, inTimeOf } from "./own-time.ts";
import { payerOf } from "./payer.ts";
import { reminderOf } from "./reminder.ts";
import {
  type BillingSchedule,
  BUSY,
  type Change,
  type ScheduleDeps,
  type ScheduleKind,
  type Standing,
} from "./schedule.ts";
import { changeSchedule, restUntil, soon } from "./store.ts";
import { nextOpeningOf } from "./times.ts";

const LEASE_MS = MINUTE_MS / 2;

async function standingOf<Row extends BillingSchedule>(
  deps: ScheduleDeps,
  kind: ScheduleKind<Row>,
  key: RowKey,
): Promise<Standing<Row>> {
  const row = await kind.find(deps, key);
  const mandate = row && (await findMandate(deps, { partyId: row.partyId, id: row.mandateId }));
  if (!row || !mandate) throw new Error(`party ${key.partyId} has no schedule ${key.id} with a mandate`);
  const terminal = await terminalOf(deps, row);
  return { row, mandate, terminal, payer: terminal.emailReceipts ? await payerOf(deps, row, mandate) : undefined };
}

async function newsOf<Row extends BillingSchedule>(
  deps: ScheduleDeps,
  kind: ScheduleKind<Row>,
  standing: Standing<Row>,
): Promise<Change<Row> | typeof BUSY | undefined> {
  const { row } = standing;
  const inOwnTime = inTimeOf(deps, row);
  if (!row.chargeId) return kind.review(inOwnTime, standing);
  const order = await orderOf(deps, { partyId: row.partyId, orderId: row.chargeId });
  // An unanswered charge stays so until its reversal is acknowledged, and only then may another be made.
  if (order.state === "processing") return BUSY;
  const declined = standing.payer && order.state === "failed" ? await firstAuthorisationOf(deps, order) : undefined;
  return { ...kind.charged(inOwnTime, { ...standing, row: { ...row, chargeId: null } }, order), declined };
}

/** Brings a schedule up to date, and then acts on it. Any node may, at any time, so nothing depends on who charged it. */
export function withSchedule<Row extends BillingSchedule, Result>(
  deps: ScheduleDeps,
  kind: ScheduleKind<Row>,
  key: RowKey,
  act: (standing: Standing<Row>, isBusy: boolean) => Promise<Result | typeof LOST_RACE>,
): Promise<Result> {
  return untilSettled(async () => {
    const standing = await standingOf(deps, kind, key);
    const news = await newsOf(deps, kind, standing);
    if (news === undefined || news === BUSY) return act(standing, news === BUSY);
    await deps.db.tryCommit(changeSchedule(deps, kind.table, standing, news));
    return LOST_RACE;
  });
}

/** When to look again, if a charge now would only make a failed payment and use up one of the payer's retries. */
function postponedUntil(deps: ScheduleDeps, terminal: Terminal): Date | null {
  const [opening, shortly] = [nextOpeningOf(deps, terminal), after(deps.clock.now(), LEASE_MS)];
  // In the hour that repeats when clocks go back, the opening may seem to have passed.
  if (opening) return new Date(Math.max(Number(opening), Number(shortly)));
  return offering(acquirersOfTerminal(deps, terminal), CARD).some((link) => link.isUp()) ? null : shortly;
}

/** At most one charge, so that a schedule with many dates to catch up on takes its turn with the others. */
export function visitSchedule<Row extends BillingSchedule>(
  deps: ScheduleDeps,
  kind: ScheduleKind<Row>,
  key: RowKey,
): Promise<void> {
  let hasCharged = false;
  return withSchedule(deps, kind, key, async (standing, isBusy) => {
    const { row } = standing;
    const inOwnTime = inTimeOf(deps, row);
    const now = inOwnTime.clock.now();
    let restsUntil = isBusy ? soon(deps.clock) : row.nextChargeAt && inRealTime(row, row.nextChargeAt);
    if (!isBusy && !hasCharged && row.nextChargeAt && row.nextChargeAt <= now) {
      const instead = kind.insteadOfCharge?.(inOwnTime, standing);
      if (instead) {
        hasCharged = (await deps.db.tryCommit(changeSchedule(deps, kind.table, standing, instead))).committed;
        return LOST_RACE;
      }
      restsUntil = postponedUntil(deps, standing.terminal);
      if (!restsUntil) {
        hasCharged = (await chargeSchedule(deps, kind.table, standing, kind.due(row, standing.terminal))) !== undefined;
        return LOST_RACE;
      }
    }
    const reminder = isBusy ? undefined : reminderOf(inOwnTime, kind, standing);
    // It rests until then even where nobody is mailed, since the shop may turn mail on meanwhile.
    if (reminder && reminder.at > now) restsUntil = inRealTime(row, reminder.at);
    else if (reminder && standing.payer?.email) {
      await deps.db.tryCommit(changeSchedule(deps, kind.table, standing, reminder.change));
      return LOST_RACE;
    }
    return deps.db.commit([restUntil(kind.table, row, restsUntil)]);
  });
}

/** True if it found any that were due. */
export function runSchedules<Row extends BillingSchedule>(
  deps: ScheduleDeps,
  kind: ScheduleKind<Row>,
): Promise<boolean> {
  const { table } = kind;
  // With one link there is nothing to tell apart, and the look-up for each row is spared.
  const link =
    acquirersFor(deps, CARD).length > 1
      ? (partyId: SQL): SQL => linkOfMandate(partyId, sql`${table}.mandate_id`)
      : undefined;
  return workOnDue(deps, { table, key: table.id, link, batchSize: 20, leaseMs: LEASE_MS }, (row) =>
    visitSchedule(deps, kind, row),
  );
}
