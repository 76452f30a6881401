import { and, eq, gt, isNotNull, isNull, type SQL } from "drizzle-orm";
import {
  type UpdateRecord,
  type UpdateRequest,
  type UpdateResult,
  updateRecords,
  updateRequests,
} from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS } from "../../../platform/clock.ts";
import { cutPage, ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow } from "../../../platform/db/rows.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Decline } from "./declines.ts";

const PATIENCE_MS = 7 * DAY_MS;

export const isOverdue = ({ clock }: Platform, { createdAt }: { createdAt: Date }): boolean =>
  clock.now() >= after(createdAt, PATIENCE_MS);

export const findUpdateRequest = ({ db }: Platform, { partyId, id }: RowKey): Promise<UpdateRequest | undefined> =>
  findRow(db, updateRequests, { partyId, id });

export function listUpdateRequests(
  { db }: Platform,
  page: PageRequest,
  origin: UpdateRequest["origin"] | undefined,
): Promise<Page<UpdateRequest>> {
  return pageOf(db, updateRequests, updateRequests.id, page, ifGiven(updateRequests.origin, origin));
}

export const inRequest = ({ partyId, id }: RowKey): SQL | undefined =>
  and(eq(updateRecords.partyId, partyId), eq(updateRecords.requestId, id));

/** In the order of the request. */
export async function recordsOf(
  { db }: Platform,
  request: RowKey,
  { limit, cursor, result }: { limit: number; cursor?: string; result?: UpdateResult },
): Promise<Page<UpdateRecord>> {
  const isLater = cursor ? gt(updateRecords.id, cursor) : undefined;
  const found = await db.orm
    .select()
    .from(updateRecords)
    .where(and(inRequest(request), isLater, ifGiven(updateRecords.result, result)))
    .orderBy(updateRecords.id)
    .limit(limit + 1);
  return cutPage(found, limit, (last) => last.id);
}

/** Those of the records that have no result yet. */
export function declineRecords(which: SQL | undefined, errorCode: Decline): Write {
  const isOpen = isNull(updateRecords.result);
  return write(build.update(updateRecords).set({ result: "D", errorCode }).where(and(which, isOpen)));
}

/** Has the party's open requests looked at now, and not when their leases end. */
export function wakeRequests({ clock }: Platform, partyId: number): Write {
  const isOpen = and(eq(updateRequests.partyId, partyId), isNotNull(updateRequests.dueAt));
  return write(build.update(updateRequests).set({ dueAt: clock.now() }).where(isOpen));
}
