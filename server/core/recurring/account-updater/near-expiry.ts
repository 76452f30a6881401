// The requests that we make for a registered merchant, about its mandates' and its users' cards.
import { and, eq, sql } from "drizzle-orm";
import { type UpdaterRegistration, updaterRegistrations } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, HOUR_MS } from "../../../platform/clock.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { byKey, newId, publicId } from "../../../platform/ids.ts";
import { terminalOf } from "../../merchants/index.ts";
import { noteCardsOfMandates } from "../mandates/index.ts";
import type { Entry } from "./approve.ts";
import { linkFor, type UpdaterDeps } from "./port.ts";
import { draftRequest } from "./requests.ts";

const LOOK_EVERY_MS = HOUR_MS;
const ASK_EVERY_MS = 7 * DAY_MS;
const MAX_RECORDS = 5000;

const monthFrom = (now: Date, months: number): string =>
  new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + months)).toISOString().slice(0, 7);

/** A card is asked about weekly, from the month before its last to the month after. An older one is asked about once. */
async function entriesNearExpiry(deps: UpdaterDeps, { partyId, scheme }: UpdaterRegistration): Promise<Entry[]> {
  const now = deps.clock.now();
  await noteCardsOfMandates(deps, partyId);
  // The offset keeps it to one look-up for each card, however few records the planner believes the merchant has.
  const holders = await deps.db.rows<{ prefix: string; id: string }>(sql`select prefix, id from (
      select 'mnd' as prefix, id, card_fingerprint as fingerprint, card_expiry as expiry from mandates
      where party_id = ${partyId} and state = 'active' and scheme = ${scheme}
      union all
      select 'crd', id, fingerprint, expiry_year::text || '-' || lpad(expiry_month::text, 2, '0') from saved_cards
      where party_id = ${partyId} and scheme = ${scheme}) as held
    where held.expiry <= ${monthFrom(now, 1)} and not exists (select from update_records r
      where r.party_id = ${partyId} and r.fingerprint = held.fingerprint and r.expiry = held.expiry
        and r.result is distinct from 'D' and r.new_card_id is null
        and (held.expiry < ${monthFrom(now, -1)} or r.created_at > ${after(now, -ASK_EVERY_MS).toISOString()}::timestamptz)
      offset 0)
    order by held.expiry, held.fingerprint limit ${MAX_RECORDS}`);
  return holders.map(({ prefix, id }, index) => ({ line: index + 1, token: publicId(prefix, id) }));
}

export async function mayAskAutomatically(deps: UpdaterDeps, registration: UpdaterRegistration): Promise<boolean> {
  const { merchant } = await terminalOf(deps, registration);
  return registration.isAutomatic && merchant.state === "active" && linkFor(deps, registration.scheme) !== undefined;
}

/** The request commits only under the lease by which it was found, so two nodes cannot both make it. */
export async function requestNearExpiry(deps: UpdaterDeps, claimed: UpdaterRegistration): Promise<void> {
  const [{ db, clock }, { partyId, terminalId, isAutomatic }] = [deps, claimed];
  const entries = (await mayAskAutomatically(deps, claimed)) ? await entriesNearExpiry(deps, claimed) : [];
  const heading = { partyId, id: newId(), terminalId, origin: "automatic" } as const;
  const writes = entries.length > 0 ? (await draftRequest(deps, heading, entries)).writes : [];
  const dueAt = isAutomatic ? after(clock.now(), entries.length === MAX_RECORDS ? 0 : LOOK_EVERY_MS) : null;
  const isOurs = and(
    byKey(updaterRegistrations, claimed),
    eq(updaterRegistrations.dueAt, claimed.dueAt ?? clock.now()),
  );
  await db.tryCommit([guarded("lease", build.update(updaterRegistrations).set({ dueAt }).where(isOurs)), ...writes]);
}
