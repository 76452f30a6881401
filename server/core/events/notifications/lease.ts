import { and, eq } from "drizzle-orm";
import { type Notification, notifications } from "../../../../drizzle/schema/index.ts";
import { after, SECOND_MS } from "../../../platform/clock.ts";
import { changeRow, rowsOf } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import { whileRenewing } from "../../../platform/lease-renewal.ts";
import { OUTBOUND_TIMEOUT_MS } from "../../../platform/net/outbound.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Lane } from "./channel.ts";

const LEASE_MS = 2 * OUTBOUND_TIMEOUT_MS;
/** What is left of the lease after this still covers the slowest try over HTTP. */
const START_WITHIN_MS = 5 * SECOND_MS;

/** A row that is stored with this due time is the storing node's. Its try is counted only once it has been made. */
export const firstLeaseFrom = (now: Date): Date => after(now, LEASE_MS);

export const isFresh = ({ clock }: Platform, { createdAt }: Notification): boolean =>
  clock.now() < after(createdAt, START_WITHIN_MS);

export function claimDue(
  { db, clock }: Platform,
  { partyId, terminalId, channel }: Lane,
  limit: number,
): Promise<Notification[]> {
  const now = clock.now();
  return rowsOf(
    db,
    notifications,
    `update notifications set due_at = $6, last_tried_at = $4, tries = tries + 1
    where party_id = $1 and id = any(array(
      select id from notifications where party_id = $1 and terminal_id = $2 and channel = $3 and due_at <= $4
      order by due_at limit $5 for update skip locked))`,
    [partyId, terminalId, channel, now.toISOString(), limit, after(now, LEASE_MS).toISOString()],
  );
}

/** A mail server may take minutes over one message. */
export function underLease<Result>(
  platform: Platform,
  row: Notification,
  work: () => Promise<Result>,
): Promise<Result> {
  const { partyId, id, tries, dueAt } = row;
  const move = (from: Date, to: Date): Promise<unknown> =>
    platform.db.orm
      .update(notifications)
      .set({ dueAt: to })
      .where(and(byKey(notifications, { partyId, id }), eq(notifications.tries, tries), eq(notifications.dueAt, from)));
  return whileRenewing(platform, { endsAt: dueAt ?? platform.clock.now(), lengthMs: LEASE_MS, move }, work);
}

/** A result that comes after the lease has passed to another node changes nothing: that node raised `tries`. */
export function endLease({ partyId, id, tries }: Notification, result: Partial<Notification>): Write {
  return changeRow(notifications, { partyId, id }, [["tries", "is", tries]], result);
}

/** For one that was stored with its first lease, and was not sent after all. */
export const giveBack = ({ clock }: Platform, row: Notification): Write => endLease(row, { dueAt: clock.now() });
