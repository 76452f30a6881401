// Puts a request's open records into batches, one record for each card that is not with its scheme already.
// Duplicates are sought here and not by a join: statistics say that nearly no record is open, so its plan would be quadratic.

import { and, eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import {
  type UpdateRequest,
  updateBatches,
  updateRecords,
  updaterRegistrations,
} from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { findRows } from "../../../platform/db/rows.ts";
import { build, guarded, required, type Write, write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { declineRecords, inRequest, isOverdue } from "./store.ts";

const BATCH_SIZE = 500;

const IS_OPEN = isNull(updateRecords.result);
const IS_UNSENT = and(IS_OPEN, isNull(updateRecords.batchId));

function cardsWhere({ db }: Platform, where: SQL | undefined) {
  const { id, scheme, fingerprint, expiry } = updateRecords;
  const card = sql<string>`encode(${fingerprint}, 'hex') || ${expiry}`;
  return db.orm.select({ id, scheme, card }).from(updateRecords).where(where);
}

function batchesOf(
  { clock }: Platform,
  { partyId, terminalId }: UpdateRequest,
  scheme: string,
  ids: string[],
): Write[] {
  const writes: Write[] = [];
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    const batch = { partyId, id: newId(), terminalId, scheme, createdAt: clock.now(), dueAt: clock.now() };
    const chosen = ids.slice(start, start + BATCH_SIZE);
    const isChosen = and(eq(updateRecords.partyId, partyId), isAnyOf(updateRecords.id, chosen));
    const take = build.update(updateRecords).set({ batchId: batch.id }).where(and(isChosen, IS_UNSENT));
    writes.push(write(build.insert(updateBatches).values(batch)), guarded("update records", take, chosen.length));
  }
  return writes;
}

async function gather(platform: Platform, request: UpdateRequest, schemes: string[]): Promise<true | typeof LOST_RACE> {
  const [{ db }, { partyId }] = [platform, request];
  const unsent = await cardsWhere(platform, and(inRequest(request), IS_UNSENT));
  if (unsent.length === 0) return true;
  const batchCount = await db.orm.$count(updateBatches, eq(updateBatches.partyId, partyId));
  const isOut = and(eq(updateRecords.partyId, partyId), IS_OPEN, isNotNull(updateRecords.batchId));
  const taken = new Set((await cardsWhere(platform, isOut)).map(({ card }) => card));
  const batches = schemes.flatMap((scheme) => {
    const firsts = unsent.filter((each) => each.scheme === scheme && !taken.has(each.card) && taken.add(each.card));
    return batchesOf(
      platform,
      request,
      scheme,
      firsts.map(({ id }) => id),
    );
  });
  if (batches.length === 0) return true;
  const { committed } = await db.tryCommit([
    // A merchant's gatherers take turns on these rows, and one that finds a new batch has to read again.
    write(sql`select from updater_registrations where party_id = ${partyId} order by id for update`),
    required("batches", sql`select from update_batches where party_id = ${partyId} having count(*) = ${batchCount}`),
    ...batches,
  ]);
  return committed || LOST_RACE;
}

/** Records wait for a registration that is on its way, and are declined without one. */
export async function gatherBatches(platform: Platform, request: UpdateRequest): Promise<void> {
  const [{ db }, isUnsent] = [platform, and(inRequest(request), IS_UNSENT)];
  if (isOverdue(platform, request)) return db.commit([declineRecords(isUnsent, "no-answer")]);
  const registrations = await findRows(db, updaterRegistrations, { partyId: request.partyId });
  const schemesThatAre = (...states: string[]): string[] =>
    registrations.filter(({ state }) => states.includes(state)).map(({ scheme }) => scheme);
  const isHopeless = sql`${updateRecords.scheme} <> all(${sql.param(schemesThatAre("registered", "registering"))}::text[])`;
  await db.commit([declineRecords(and(isUnsent, isHopeless), "not-registered")]);
  await untilSettled(() => gather(platform, request, schemesThatAre("registered")));
}
