import { and, desc, eq, gt, inArray, isNotNull, isNull, lt, ne } from "drizzle-orm";
import {
  type ApplicationFile,
  type ApplicationOutcome,
  applicationFiles,
  applicationOutcomes,
} from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { cutPage, type Page } from "../../../platform/db/paging.ts";
import { build, insertAll, type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Outcome } from "./decide.ts";
import type { Reason } from "./refusal.ts";

const { id, key, state, updatedAt } = applicationFiles;

const lastSignOfLife = ({ clock }: Platform): Date => after(clock.now(), -MINUTE_MS);

export const isAtWork = (file: ApplicationFile): boolean => file.state === "checking" || file.state === "loading";

/** Whoever was loading it has stopped. Sending it again goes on from there. */
export const isInterrupted = (platform: Platform, file: ApplicationFile): boolean =>
  isAtWork(file) && file.updatedAt < lastSignOfLife(platform);

export async function findFile({ db }: Platform, fileId: string): Promise<ApplicationFile | undefined> {
  return (await db.orm.select().from(applicationFiles).where(eq(id, fileId)))[0];
}

/** The one try at a file that has begun to post its applications. */
export async function fileHolding({ db }: Platform, wanted: string): Promise<ApplicationFile | undefined> {
  const isHolder = and(eq(key, wanted), inArray(state, ["loading", "loaded"]));
  return (await db.orm.select().from(applicationFiles).where(isHolder))[0];
}

export async function abandonedChecks(platform: Platform, wanted: string): Promise<ApplicationFile[]> {
  const isAbandoned = and(eq(key, wanted), eq(state, "checking"), lt(updatedAt, lastSignOfLife(platform)));
  return platform.db.orm.select().from(applicationFiles).where(isAbandoned);
}

export const storeFile = (file: ApplicationFile): Write =>
  write(build.insert(applicationFiles).values(file).onConflictDoUpdate({ target: id, set: file }));

/** For a try that has changed nothing. */
export const forgetFile = (file: ApplicationFile): Write[] => [
  write(build.delete(applicationOutcomes).where(eq(applicationOutcomes.fileId, file.id))),
  write(build.delete(applicationFiles).where(eq(id, file.id))),
];

export const storeOutcomes = (fileId: string, outcomes: readonly Outcome[]): Write[] =>
  outcomes.length > 0
    ? [
        write(
          insertAll(
            applicationOutcomes,
            outcomes.map((each) => ({ fileId, ...each })),
          ),
        ),
      ]
    : [];

/** From now on, the same file is a duplicate. */
export async function markAnswered({ db, clock }: Platform, file: ApplicationFile): Promise<void> {
  const isUnanswered = and(eq(id, file.id), isNull(applicationFiles.answeredAt));
  await db.orm.update(applicationFiles).set({ answeredAt: clock.now() }).where(isUnanswered);
}

/** Newest first. */
export async function listFiles({ db }: Platform, limit: number, cursor?: string): Promise<Page<ApplicationFile>> {
  const isLater = cursor ? lt(id, cursor) : undefined;
  const found = await db.orm
    .select()
    .from(applicationFiles)
    .where(isLater)
    .orderBy(desc(id))
    .limit(limit + 1);
  return cutPage(found, limit, (last) => last.id);
}

export type StoredOutcome = ApplicationOutcome & { reason: Reason | null };

interface OutcomeQuery {
  limit: number;
  cursor?: string;
  declinedOnly?: boolean;
  /** Nor those that were declined only with a relative. */
  atFaultOnly?: boolean;
}

/** In the file's order. */
export async function listOutcomes(
  { db }: Platform,
  file: ApplicationFile,
  { limit, cursor, declinedOnly, atFaultOnly }: OutcomeQuery,
): Promise<Page<StoredOutcome>> {
  const { fileId, position, reason } = applicationOutcomes;
  const isWanted = atFaultOnly
    ? ne(reason, "with-another" satisfies Reason)
    : declinedOnly
      ? isNotNull(reason)
      : undefined;
  const found = await db.orm
    .select()
    .from(applicationOutcomes)
    .where(and(eq(fileId, file.id), gt(position, Number(cursor ?? 0)), isWanted))
    .orderBy(position)
    .limit(limit + 1);
  return cutPage(found as StoredOutcome[], limit, (last) => last.position);
}
