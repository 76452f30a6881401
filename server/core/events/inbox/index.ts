// A sender shows us only its oldest messages until we acknowledge them, so one that we cannot act on would hold up all
// that follow it. It is set aside here for the operator, and can then be acknowledged.
import { createHash } from "node:crypto";
import { and, desc, eq, isNull, type SQL, sql } from "drizzle-orm";
import { type SetAsideMessage, setAsideMessages } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import type { OutFile } from "../../../platform/files/disk.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { maskIfCard } from "../../vault/index.ts";

export type SetAside = Pick<SetAsideMessage, "kind" | "counterparty" | "reference" | "type" | "cause">;

/** How long a message is asked for again, when what was wrong with it may pass. */
const PATIENCE_MS = HOUR_MS;

const { id, key, kind, counterparty, reference, type, cause, createdAt, closedAt } = setAsideMessages;

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex");

/** The other side chooses these texts. */
const oneLine = (text: string, length: number): string =>
  maskIfCard(text.slice(0, length).replace(/\p{Cc}|\p{Cs}/gu, " "));

/** Once for each key. `isOverdue` says that it has been coming for too long to hope for a better copy. */
export async function setAside(
  { db, keys, clock, log }: Platform,
  { content, ...message }: SetAside & { key: string; content: string },
): Promise<{ isOverdue: boolean }> {
  const digest = digestOf(message.key);
  const [earlier] = await db.orm.select({ createdAt }).from(setAsideMessages).where(eq(key, digest));
  if (earlier) return { isOverdue: clock.now() >= after(earlier.createdAt, PATIENCE_MS) };
  const about = {
    ...{ id: newId(), kind: message.kind, counterparty: message.counterparty },
    ...{ reference: oneLine(message.reference, 100), type: oneLine(message.type, 50) },
    cause: oneLine(message.cause, 300),
  };
  const sealedContent = keys.encrypt("vault", content, `set-aside:${about.id}`);
  await db.orm
    .insert(setAsideMessages)
    .values({ ...about, key: digest, sealedContent, createdAt: clock.now() })
    .onConflictDoNothing();
  log.warn(about, "a link's message was set aside for the operator");
  return { isOverdue: false };
}

async function close({ db, clock }: Platform, which: SQL | undefined, closedBecause: string): Promise<number> {
  const closed = await db.orm
    .update(setAsideMessages)
    .set({ closedAt: clock.now(), closedBecause })
    .where(and(which, isNull(closedAt)))
    .returning({ id });
  return closed.length;
}

/** For a message that has gone through. Nothing happens unless an earlier try of it was set aside. */
export async function noteMended(platform: Platform, messageKey: string): Promise<void> {
  await close(platform, eq(key, digestOf(messageKey)), "a later try went through");
}

type Named = Pick<SetAside, "counterparty" | "reference">;

const isNamed = (named: Named): SQL | undefined =>
  and(eq(counterparty, named.counterparty), sql`lower(${reference}) = lower(${named.reference})`);

/** The operator has dealt with all that is under a reference. It returns how many those were. */
export const dismissSetAside = (platform: Platform, named: Named, reason: string): Promise<number> =>
  close(platform, isNamed(named), reason);

/** Those that wait for the operator, newest first. */
export function openSetAside({ db }: Platform, limit: number): Promise<(SetAside & { date: string })[]> {
  return db.orm
    .select({ kind, counterparty, reference, type, cause, date: sql<string>`${createdAt}::date::text` })
    .from(setAsideMessages)
    .where(isNull(closedAt))
    .orderBy(desc(id))
    .limit(limit);
}

/** What came under a reference, oldest first, whether or not it has been dealt with. */
export async function setAsideFile({ db, keys }: Platform, named: Named): Promise<OutFile | undefined> {
  const found = await db.orm.select({ id }).from(setAsideMessages).where(isNamed(named)).orderBy(id);
  async function* content(): AsyncGenerator<string> {
    for (const each of found) {
      const [row] = await db.orm.select().from(setAsideMessages).where(eq(id, each.id));
      if (row) yield `${keys.decrypt("vault", row.sealedContent, `set-aside:${row.id}`).trimEnd()}\n`;
    }
  }
  const name = `${named.reference.replace(/[^\w.-]/g, "_")}.txt`;
  return found.length > 0 ? { name, mediaType: "text/plain", content } : undefined;
}
