// Reconciles with a bank that sends no settlement file, by asking it about each payment that moved that day.

import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, sql } from "drizzle-orm";
import type { Document } from "../../../../drizzle/schema/index.ts";
import { type BankCheck, bankChecks } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS, MINUTE_MS, SECOND_MS, todayOf } from "../../../platform/clock.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey, readPublicId } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import type { Platform } from "../../../platform/platform.ts";
import { contractOf } from "../../merchants/index.ts";
import { type AcquiringDeps, type Comparison, compareWithBank, findDeal, findDocument } from "../../payments/index.ts";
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

/** Banks differ in what a chargeback does to a payment's sum: nothing, or it lowers it, or it wipes it out. */
function allowingForChargeback(compared: Comparison, disputedMinor: bigint): Comparison {
  if (!("theirs" in compared) || disputedMinor <= 0n) return compared;
  const { ours, theirs } = compared;
  const isExplained = [0n, ours.chargedMinor - disputedMinor].includes(theirs.chargedMinor);
  return isExplained ? { ...compared, ours: { ...ours, chargedMinor: theirs.chargedMinor } } : compared;
}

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
  const deal = await findDeal(deps, { partyId: check.partyId, id: check.orderId });
  const disputedMinor = deal?.openingId === payment.id ? deal.disputedMinor : 0n;
  const finding = findingOf(check, allowingForChargeback(await compareWithBank(deps, payment), disputedMinor));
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

/** The close asks only about the day's own payments, so a change at the bank to an older one is found when the bank tells of it. */
export async function checkOnCallback(deps: AcquiringDeps, payment: Document): Promise<void> {
  const { partyId, id, orderId, link, counterparty, currency } = payment;
  if (!link || !counterparty) return;
  const check: BankCheck = {
    ...{ partyId, id, orderId, link, counterparty, currency, day: todayOf(deps), dueAt: deps.clock.now(), tries: 1 },
    ...{ finding: "bank-not-asked", part: "charged", oursMinor: null, theirsMinor: null },
  };
  const finding = findingOf(check, await compareWithBank(deps, payment));
  if (finding?.finding === "bank-differs")
    await deps.db.orm
      .insert(bankChecks)
      .values({ ...check, ...finding })
      .onConflictDoNothing();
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

/** Each merchant numbers its own accounts from one, so an account's name alone does not say whose it is. */
export async function ownerOf(platform: Platform, partyId: number): Promise<string> {
  const { isAgent, code } = await contractOf(platform, partyId);
  return `${isAgent ? "agent" : "merchant"} ${code}`;
}

/** A line for each party, account and finding that is still open. */
export async function bankWarnings(platform: Platform): Promise<string[]> {
  const rows = await platform.db.rows<Pick<BankCheck, "partyId" | "link" | "finding"> & { count: string }>(
    sql`select party_id as "partyId", link, finding, count(*) from bank_checks group by 1, 2, 3 order by 1, 2, 3`,
  );
  return Promise.all(
    rows.map(
      async ({ partyId, link, finding, count }) =>
        `${await ownerOf(platform, partyId)}, ${link}: ${WARNINGS[finding]}: ${count}`,
    ),
  );
}

export const hasUnaskedPayments = async ({ db }: Platform): Promise<boolean> =>
  (await db.orm.$count(bankChecks, eq(bankChecks.finding, "bank-not-asked"))) > 0;

/** Stops asking about a payment. No money moves. It says how many rows it took off the report. */
export async function dismissBankChecks({ db }: Platform, counterparty: string, reference: string): Promise<number> {
  const orderId = readPublicId("pay", reference);
  if (!orderId) return 0;
  const named = and(eq(bankChecks.counterparty, counterparty), eq(bankChecks.orderId, orderId));
  return (await db.orm.delete(bankChecks).where(named).returning()).length;
}
