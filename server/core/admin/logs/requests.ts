import { eq, sql } from "drizzle-orm";
import { requestLog } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, SECOND_MS } from "../../../platform/clock.ts";
import { type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { insertAll, write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { startWorker } from "../../../platform/jobs/worker.ts";
import type { Platform } from "../../../platform/platform.ts";

/** Every text is masked already. */
export interface ProtocolRequest {
  protocol: string;
  /** A terminal's number, or an agent's point. */
  terminal: string;
  method: string;
  path: string;
  address: string;
  status: number;
  body: string;
  answer: string;
  cause?: string;
  /** Set if its signature failed: the text that should have been signed. */
  expected?: string;
}

export interface RequestLog {
  /** Under load only a sample is kept, and `describe` is not even called for the rest. It never fails a request. */
  offer(partyId: number, isFailure: boolean, describe: () => Promise<ProtocolRequest>): void;
  stop(): Promise<void>;
}

/** Each is for one party, and for its failures and its other requests apart, so that neither crowds the other out. */
const PER_SECOND = 5;
/** Of all parties' requests that did not fail. Masking one costs about as much as answering it. */
const ORDINARY_PER_SECOND = 25;
const KEPT = 200;
const KEPT_MS = 7 * DAY_MS;
const MAX_WAITING = 500;

export function startRequestLog({ db, keys, clock, log }: Platform): RequestLog {
  let [waiting, counts] = [[] as Promise<typeof requestLog.$inferInsert | undefined>[], new Map<string, number>()];
  let ordinary = 0;

  async function flush(): Promise<void> {
    const batch = waiting;
    [waiting, counts, ordinary] = [[], new Map(), 0];
    const rows = (await Promise.all(batch)).filter((row) => row !== undefined);
    if (rows.length > 0) await db.commit([write(insertAll(requestLog, rows))]);
  }
  const worker = startWorker(log, "request log", SECOND_MS, flush);

  return {
    offer(partyId, isFailure, describe) {
      const key = `${partyId} ${isFailure}`;
      const count = counts.get(key) ?? 0;
      if (count >= PER_SECOND || waiting.length >= MAX_WAITING) return;
      if (!isFailure && ++ordinary > ORDINARY_PER_SECOND) return;
      counts.set(key, count + 1);
      const [id, createdAt] = [newId(), clock.now()];
      const sealed = describe().then((request) => keys.encrypt("secrets", JSON.stringify(request), `request:${id}`));
      waiting.push(
        sealed.then(
          (bytes) => ({ partyId, id, isFailure, createdAt, sealed: bytes }),
          (err: unknown) => void log.warn({ err }, "a request could not be logged"),
        ),
      );
    },
    stop: () =>
      worker
        .stop()
        .then(flush)
        .catch((err: unknown) => log.warn({ err }, "the last requests were not logged")),
  };
}

export type LoggedRequest = ProtocolRequest & { id: string; isFailure: boolean; createdAt: Date };

export async function listRequests(
  { db, keys }: Platform,
  page: PageRequest,
  onlyFailures: boolean,
): Promise<Page<LoggedRequest>> {
  const { rows, next } = await pageOf(
    db,
    requestLog,
    requestLog.id,
    page,
    onlyFailures ? eq(requestLog.isFailure, true) : undefined,
  );
  const opened = rows.map(({ id, isFailure, createdAt, sealed }) => ({
    ...(JSON.parse(keys.decrypt("secrets", sealed, `request:${id}`)) as ProtocolRequest),
    ...{ id, isFailure, createdAt },
  }));
  return { rows: opened, next };
}

export async function forgetOldRequests({ db, clock }: Platform): Promise<void> {
  await db.commit([
    write(sql`delete from request_log where (party_id, id) in (
      select party_id, id from (
        select party_id, id, created_at, row_number() over (partition by party_id, is_failure order by id desc) as age from request_log
      ) as ranked where age > ${KEPT} or created_at < ${after(clock.now(), -KEPT_MS).toISOString()}::timestamptz)`),
  ]);
}
