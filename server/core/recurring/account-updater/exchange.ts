// A batch is sent until the scheme has it, and its answers are fetched until each card has one. Any step may be repeated.
import { and, eq, isNotNull, type SQL } from "drizzle-orm";
import { type UpdateBatch, type UpdateRecord, updateBatches, updateRecords } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { noteMended, setAside } from "../../events/index.ts";
import { terminalOf } from "../../merchants/index.ts";
import { cardOf } from "../../vault/index.ts";
import { noteCardsOfMandates } from "../mandates/index.ts";
import { type Answer, type Answers, linkFor, type UpdaterDeps, type UpdaterLink } from "./port.ts";
import { declineRecords, isOverdue, wakeRequests } from "./store.ts";
import { takeAnswer } from "./take-answer.ts";

const inBatch = ({ partyId, id }: UpdateBatch): SQL | undefined =>
  and(eq(updateRecords.partyId, partyId), eq(updateRecords.batchId, id));

/** A batch that has ended stays so, whatever a slower node has to say. */
function changeBatch(batch: UpdateBatch, change: Partial<UpdateBatch>): Write {
  const isOpen = and(byKey(updateBatches, batch), isNotNull(updateBatches.dueAt));
  return write(build.update(updateBatches).set(change).where(isOpen));
}

async function answersTo(
  deps: UpdaterDeps,
  link: UpdaterLink,
  batch: UpdateBatch,
  records: UpdateRecord[],
): Promise<Answers | undefined> {
  if (!batch.sentAt) {
    const { merchant } = await terminalOf(deps, batch);
    const inquiries = await Promise.all(records.map(async (row) => ({ id: row.id, card: await cardOf(deps, row) })));
    const sent = await link.send({ id: batch.id, scheme: batch.scheme, merchant, inquiries });
    if (sent === "refused") {
      const refusal: Answer = { result: "J", errorCode: "batch-refused" };
      return { sound: new Map(records.map(({ id }) => [id, refusal])), received: "" };
    }
    if (!sent) return undefined;
    await deps.db.commit([changeBatch(batch, { sentAt: deps.clock.now() })]);
  }
  const answers = await link.answers(batch.id);
  if (answers !== "unknown-batch") return answers;
  await deps.db.commit([changeBatch(batch, { sentAt: null })]);
  return undefined;
}

/** True once every card has its result. */
async function collect(deps: UpdaterDeps, link: UpdaterLink, batch: UpdateBatch): Promise<boolean> {
  const { db } = deps;
  const records = await db.orm.select().from(updateRecords).where(inBatch(batch)).orderBy(updateRecords.id);
  const open = records.filter(({ result }) => result === null);
  if (open.length === 0) return true;
  const reply = await answersTo(deps, link, batch, records);
  if (!reply) return false;
  const { sound: answers, received: content } = reply;
  await noteCardsOfMandates(deps, batch.partyId);
  for (const record of open) {
    const answer = answers.get(record.id);
    if (answer) await takeAnswer(deps, record, answer);
  }
  await db.commit([wakeRequests(deps, batch.partyId)]);
  const missing = open.filter(({ id }) => !answers.has(id)).length;
  const unmatched = answers.size - records.filter(({ id }) => answers.has(id)).length;
  const key = `${link.name} batch ${batch.id}`;
  const about = {
    kind: "damaged-account-update",
    counterparty: batch.scheme,
    reference: batch.id,
    type: "batch",
  } as const;
  const cause = `cards with no sound answer: ${missing}; answers about no card of ours: ${unmatched}`;
  await (missing + unmatched > 0 ? setAside(deps, { ...about, key, cause, content }) : noteMended(deps, key));
  return missing === 0;
}

async function exchange(deps: UpdaterDeps, batch: UpdateBatch): Promise<void> {
  const [{ db, clock }, link] = [deps, linkFor(deps, batch.scheme)];
  const isOver = link && (await collect(deps, link, batch)) && (await link.acknowledge(batch.id));
  if (isOver || isOverdue(deps, batch)) {
    if (!isOver) await link?.acknowledge(batch.id);
    const ended = [declineRecords(inBatch(batch), "no-answer"), changeBatch(batch, { dueAt: null })];
    return db.commit([...ended, wakeRequests(deps, batch.partyId)]);
  }
  if (link) await db.commit([changeBatch(batch, { dueAt: after(clock.now(), link.intervalMs) })]);
}

/** True if it found any. */
export function exchangeBatches(deps: UpdaterDeps): Promise<boolean> {
  const claim = {
    table: updateBatches,
    key: updateBatches.id,
    link: updateBatches.scheme,
    batchSize: 2,
    leaseMs: MINUTE_MS,
    isRenewed: true,
  };
  return workOnDue(deps, claim, (batch) => exchange(deps, batch));
}
