// Reconciles with a bank that sends no settlement file, by asking it about each payment that moved that day.
import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, sql } from "drizzle-orm";
import { type BankCheck, bankChecks } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey, readPublicId } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type AcquiringDeps, type Comparison, compareWithBank, findDocument } from "../../payments/index.ts";
import { paymentsKeptByBanks } from "./items.ts";

/** Goes after the party's items of that day. */
export const queueBankChecks = (partyId: number, day: string, now: Date): Write =>
  write(sql`insert into bank_checks (party_id, id, order_id, link, counterparty, currency, day, finding, part, tries, due_at)
    select *, ${day}::date, 'bank-not-asked', 'charged', 0, ${now.toISOString()}::timestamptz
    from (${paymentsKeptByBanks(partyId, day)}) as moved
    on conflict (party_id, id) do update set tries = 0, due_at = excluded.due_at`);

/** For a payment whose books have just been corrected. */
export const checkAgain = (payment: RowKey, now: Date): Write =>
  write(build.update(bankChecks).set({ dueAt: now }).where(byKey(bankChecks, payment)));

/** Nothing if the two agree. A difference that was found before stands until the bank says otherwise. */
function findingOf(check: BankCheck, compared: Comparison): Partial<BankCheck> | undefined {
  const { outcome, ours } = compared;
  if ("theirs" in compared) {
    const part = (["charged", "held"] as const).find(
      (name) => ours[`${name}Minor`] !== compared.theirs[`${name}Minor`],
    );
    if (!part) return undefined;
    const sums = { oursMinor: ours[`${part}Minor`], theirsMinor: compared.theirs[`${part}Minor`] };
    return outcome === "changing" ? {} : { finding: "bank-differs", part, ...sums };
  }
  if (check.finding === "bank-differs") return {};
  const part = ours.heldMinor > 0n ? "held" : "charged";
  return { part, oursMinor: ours[`${part}Minor`], ...(outcome === "silent" && { finding: "bank-silent" }) };
}

const MOST_DELAY_MS = 6 * HOUR_MS;

async function ask(deps: AcquiringDeps, check: BankCheck): Promise<void> {
  const { db, clock } = deps;
  const payment = await findDocument(deps, check);
  if (!payment) throw new Error(`party ${check.partyId} has no document ${check.id}`);
  const finding = findingOf(check, await compareWithBank(deps, payment));
  // A row that has been queued again meanwhile has another due time, and is left for its new turn.
  const row = and(byKey(bankChecks, check), eq(bankChecks.dueAt, check.dueAt));
  const dueAt = after(clock.now(), Math.min(MINUTE_MS * 2 ** check.tries, MOST_DELAY_MS));
  if (finding)
    await db.orm
      .update(bankChecks)
      .set({ ...finding, tries: check.tries + 1, dueAt })
      .where(row);
  else await db.orm.delete(bankChecks).where(row);
}

/** Each account has its own lane. A payment is asked about again, less and less often, until the two agree. */
export function askBanks(deps: AcquiringDeps): Promise<boolean> {
  const claim = { table: bankChecks, key: bankChecks.id, link: bankChecks.link, batchSize: 4, leaseMs: 2 * MINUTE_MS };
  return workOnDue(deps, claim, (check) => ask(deps, check));
}

const LOOK_MS = SECOND_MS / 10;
const [QUIET_MS, MOST_WAIT_MS] = [10 * SECOND_MS, 5 * MINUTE_MS];

/** Waits while answers keep coming, and for a bounded time. What is left is reported, and a serving node goes on asking. */
export async function waitForBanks(deps: AcquiringDeps, signal?: AbortSignal): Promise<void> {
  await askBanks(deps);
  const startedAt = performance.now();
  let [fewest, movedAt] = [Infinity, startedAt];
  while (performance.now() < Math.min(movedAt + QUIET_MS, startedAt + MOST_WAIT_MS)) {
    signal?.throwIfAborted();
    const left = await deps.db.orm.$count(bankChecks, eq(bankChecks.tries, 0));
    if (left === 0) return;
    if (left < fewest) [fewest, movedAt] = [left, performance.now()];
    await sleep(LOOK_MS);
  }
}

const WARNINGS: Record<BankCheck["finding"], string> = {
  "bank-differs": "payments that the bank shows otherwise than we do",
  "bank-silent": "payments that the bank gave no answer about",
  "bank-not-asked": "payments that could not be compared with the bank yet",
};

/** A line for each account and finding that is still open. */
export async function bankWarnings({ db }: Platform): Promise<string[]> {
  const rows = await db.rows<Pick<BankCheck, "link" | "finding"> & { count: string }>(
    sql`select link, finding, count(*) from bank_checks group by link, finding order by link, finding`,
  );
  return rows.map(({ link, finding, count }) => `${link}: ${WARNINGS[finding]}: ${count}`);
}

/** Stops asking about a payment. No money moves. It says how many rows it took off the report. */
export async function dismissBankChecks({ db }: Platform, counterparty: string, reference: string): Promise<number> {
  const orderId = readPublicId("pay", reference);
  if (!orderId) return 0;
  const named = and(eq(bankChecks.counterparty, counterparty), eq(bankChecks.orderId, orderId));
  return (await db.orm.delete(bankChecks).where(named).returning()).length;
}
