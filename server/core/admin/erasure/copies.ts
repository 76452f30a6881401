// Takes a payer out of what was only ever a copy: notifications and letters, stored answers, and the request log.
import { and, eq, gt, isNotNull, isNull, or, sql } from "drizzle-orm";
import { idempotencyKeys, notifications, requestLog } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { answerIn, replaceAnswer } from "../../../platform/db/idempotency.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { customerIdOf } from "../../payments/index.ts";
import { listRequests } from "../logs/index.ts";
import { uuids } from "../retention/pass.ts";
import { type Payer, type PayerName, texts } from "./payer.ts";

const PAGE_SIZE = 1000;
/** A shorter text, such as the user's id "1", is in every request. */
const SHORTEST_CLUE = 5;

/** By the names that the protocols give them. */
const BLANKS: Record<string, unknown> = {
  ...{ email: null, phone: null, userId: null, customerId: null, description: null, text: null },
  ...{ merchant_customer_id: null, contact: "", metadata: {}, attribute: [] },
};

/** A form has no null, so there the field is left out. */
function blanked(value: unknown, hasNull: boolean): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => blanked(each, hasNull));
  const blanks =
    "id" in value && String(value.id).startsWith("cus_") ? { ...BLANKS, name: null, language: null } : BLANKS;
  const fields = Object.entries(value).map(([name, inner]) =>
    Object.hasOwn(blanks, name)
      ? [name, Reflect.get(blanks, name) ?? (hasNull ? null : undefined)]
      : [name, blanked(inner, hasNull)],
  );
  return Object.fromEntries(fields);
}

/** What tells that a copy is about the payer. */
interface Clues {
  /** As they are within public ids. */
  ids: string[];
  emails: string[];
  /** Phones, names, addresses and the merchant's own ids. */
  others: string[];
}

async function cluesOf({ db }: Platform, payer: Payer, name: PayerName): Promise<Clues> {
  const { partyId, userIds, orderIds, mandateIds, seriesIds } = payer;
  const [ofParty, own] = [sql`party_id = ${partyId}`, uuids(orderIds)];
  const found = await db.rows<{ text: string }>(sql`select distinct lower(text) as text from (
      select unnest(array[email, phone, payer_name, reference, receipt ->> 'contact']) from orders where ${ofParty} and id = any(${own})
      union all select unnest(array[email, phone, name]) from customers where ${ofParty} and user_id = any(${texts(userIds)})
    ) as found(text) where text <> ''`);
  const given = "email" in name ? [name.email] : "phone" in name ? [name.phone] : [];
  const all = [...found.map(({ text }) => text), ...given, ...userIds].map((text) => text.toLowerCase());
  const customerIds = userIds.map((userId) => customerIdOf({ partyId, userId }));
  return {
    ids: [...orderIds, ...mandateIds, ...seriesIds, ...customerIds].map((id) => id.replaceAll("-", "")),
    emails: all.filter((text) => text.includes("@")),
    // A shop may write a phone with no country code.
    others: all.map((text) => text.replace(/^\+\d*(\d{10})$/, "$1")).filter((text) => text.length >= SHORTEST_CLUE),
  };
}

const PUBLIC_ID_OR_UUID = /(?<=_)[0-9a-f]{32}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;

function namesAnyOf(ids: readonly string[]): (text: string) => boolean {
  const wanted = new Set(ids);
  return (text) => (text.match(PUBLIC_ID_OR_UUID) ?? []).some((id) => wanted.has(id.replaceAll("-", "")));
}

/** A merchant must still hear of its money, so a webhook that is waiting goes out without the payer. All else is deleted. */
async function eraseNotifications({ db }: Platform, { partyId, orderIds }: Payer, clues: Clues): Promise<Write[]> {
  const { orderId, payload } = notifications;
  const isLetterToThem = sql`${payload} ->> 'senderName' is not null and lower(${payload} -> 'to' ->> 0) = any(${texts(clues.emails)})`;
  const namesThem = sql`exists (select from regexp_matches(${payload}::text, '_([0-9a-f]{32})', 'g') as found(id)
    where id[1] in (select unnest(${texts(clues.ids)})))`;
  const select = (which: ReturnType<typeof and>) =>
    db.orm
      .select()
      .from(notifications)
      .where(and(eq(notifications.partyId, partyId), which));
  const rows = [
    ...(await select(isAnyKeyOf(orderId, orderIds))),
    ...(await select(and(isNull(orderId), or(isLetterToThem, namesThem)))),
  ];
  const waiting = new Set(rows.filter((row) => row.state === "pending" && !("to" in row.payload)));
  const [all, gone] = [rows, rows.filter((row) => !waiting.has(row))].map((each) => uuids(each.map(({ id }) => id)));
  return [
    ...[...waiting].map((row) => {
      const isJson = row.channel === "api" || row.channel.startsWith("endpoint:");
      const change = { payload: blanked(row.payload, isJson) as typeof row.payload, sealedAnswer: null };
      return write(build.update(notifications).set(change).where(byKey(notifications, row)));
    }),
    write(sql`delete from notifications where party_id = ${partyId} and id = any(${gone})`),
    write(sql`delete from webhook_tries where party_id = ${partyId} and notification_id = any(${all})`),
  ];
}

/** The key itself stays, or a repeat of its request would run again. */
async function eraseAnswers(platform: Platform, partyId: number, clues: Clues): Promise<Write[]> {
  const [writes, isTheirs] = [[] as Write[], namesAnyOf(clues.ids)];
  const { key, sealedAnswer } = idempotencyKeys;
  for (let last: string | undefined = ""; last !== undefined; ) {
    const isNext = and(eq(idempotencyKeys.partyId, partyId), gt(key, last), isNotNull(sealedAnswer));
    const rows: (typeof idempotencyKeys.$inferSelect)[] = await platform.db.orm
      .select()
      .from(idempotencyKeys)
      .where(isNext)
      .orderBy(key)
      .limit(PAGE_SIZE);
    for (const row of rows) {
      const answer = answerIn(platform, row);
      if (answer && isTheirs(answer))
        writes.push(replaceAnswer(platform, row, JSON.stringify(blanked(JSON.parse(answer), true))));
    }
    last = rows.at(-1)?.key;
  }
  return writes;
}

/** The log is only an aid, so an entry that merely looks like the payer's goes too. */
async function eraseRequests(platform: Platform, partyId: number, clues: Clues): Promise<Write> {
  const [ids, namesThem] = [[] as string[], namesAnyOf(clues.ids)];
  const words = [...new Set(clues.others.flatMap((text) => [text, encodeURIComponent(text).toLowerCase()]))];
  let cursor: string | undefined;
  do {
    const { rows, next } = await listRequests(platform, { partyId, limit: PAGE_SIZE, cursor }, false);
    for (const { id, path, body, answer, expected } of rows) {
      const text = [path, body, answer, expected].join("\n").toLowerCase();
      if (namesThem(text) || words.some((word) => text.includes(word))) ids.push(id);
    }
    cursor = next;
  } while (cursor);
  return write(build.delete(requestLog).where(and(eq(requestLog.partyId, partyId), isAnyKeyOf(requestLog.id, ids))));
}

export async function eraseCopies(platform: Platform, payer: Payer, name: PayerName): Promise<Write[]> {
  const clues = await cluesOf(platform, payer, name);
  return [
    ...(await eraseNotifications(platform, payer, clues)),
    ...(await eraseAnswers(platform, payer.partyId, clues)),
    await eraseRequests(platform, payer.partyId, clues),
  ];
}
