import { and, eq, type SQL, sql } from "drizzle-orm";
import { type Mandate, mandates } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow } from "../../../platform/db/rows.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { CODES } from "../../payments/index.ts";
import { type Card, expiryOf } from "../../vault/index.ts";
import { DECLINES_KEPT } from "./retry-caps.ts";

export function cardFieldsOf(card: Card): Pick<Mandate, "cardId" | "cardMask" | "cardFingerprint" | "cardExpiry"> {
  return { cardId: card.id, cardMask: card.mask, cardFingerprint: card.fingerprint, cardExpiry: expiryOf(card) };
}

export function findMandate({ db }: Platform, { partyId, id }: RowKey): Promise<Mandate | undefined> {
  return findRow(db, mandates, { partyId, id });
}

/** A subquery for the link that a mandate's charges prefer. The scheme stands in where that was never noted. */
export const linkOfMandate = (partyId: SQL, id: SQL): SQL =>
  sql`select coalesce(m.first_link, m.scheme) from mandates m where m.party_id = ${partyId} and m.id = ${id}`;

/** Charges on one mandate may run at once, so the list is added to in place. */
export function countDecline(key: RowKey, at: Date): Write {
  const latest = sql`jsonb_path_query_array(coalesce(${mandates.declinedAt}, '[]'), ${sql.raw(`'$[last - ${DECLINES_KEPT - 2} to last]'`)})`;
  const declinedAt = sql`${latest} || to_jsonb(${at.getTime()}::bigint)`;
  return write(build.update(mandates).set({ declinedAt }).where(byKey(mandates, key)));
}

export const forgetDeclines = (key: RowKey): Write =>
  write(build.update(mandates).set({ declinedAt: null }).where(byKey(mandates, key)));

export async function findMandateByNumber(
  { db }: Platform,
  partyId: number,
  number: number,
): Promise<Mandate | undefined> {
  return (
    await db.orm
      .select()
      .from(mandates)
      .where(and(eq(mandates.partyId, partyId), eq(mandates.number, number)))
  )[0];
}

export function listMandates(
  { db }: Platform,
  page: PageRequest,
  filter: { userId?: string; state?: Mandate["state"] },
): Promise<Page<Mandate>> {
  // A mandate's own id is random, so it is its order's that gives the order of time.
  return pageOf(
    db,
    mandates,
    mandates.orderId,
    page,
    and(ifGiven(mandates.userId, filter.userId), ifGiven(mandates.state, filter.state)),
  );
}

/** The response code, if the mandate has ended or is paused. An order of a mandate has no more right to the card than that has. */
export async function checkMandate(platform: Platform, key: RowKey): Promise<string | undefined> {
  const mandate = await findMandate(platform, key);
  return mandate && mandate.state !== "active" ? CODES.mandateEnded : (mandate?.stopCode ?? undefined);
}
