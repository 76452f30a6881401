import { sql } from "drizzle-orm";
import { type FiscalReceipt, fiscalReceipts } from "../../../../drizzle/schema/index.ts";
import { after, doublingDelayMs, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { findRows } from "../../../platform/db/rows.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { notifyAccount } from "../../events/index.ts";
import { terminalOf } from "../../merchants/index.ts";
import type { FiscalAnswer, FiscalDeps, FiscalLink } from "./port.ts";
import { isStill } from "./receipts.ts";

const retryDelayMs = (tries: number): number => doublingDelayMs(tries, 5 * MINUTE_MS);

/** A refund must not be registered before the sale that it undoes. */
async function mustWait({ db }: FiscalDeps, { partyId, orderId, createdAt }: FiscalReceipt): Promise<boolean> {
  const all = await findRows(db, fiscalReceipts, { partyId, orderId });
  return all.some((other) => other.state === "pending" && other.createdAt < createdAt);
}

async function conclude(deps: FiscalDeps, pending: FiscalReceipt, answer: FiscalAnswer): Promise<void> {
  const state = "registration" in answer ? "registered" : "rejected";
  const change = { ...answer, state, dueAt: null } as const;
  const event = { type: `fiscal-receipt-${state}`, receipt: { ...pending, ...change } } as const;
  const { committed } = await deps.db.tryCommit([
    guarded("fiscal receipt", build.update(fiscalReceipts).set(change).where(isStill(pending))),
    ...notifyAccount(deps, [await terminalOf(deps, pending)], event),
  ]);
  if (committed && state === "rejected")
    deps.log.warn({ party: pending.partyId, receipt: pending.id }, "a fiscal receipt was rejected");
}

async function send(deps: FiscalDeps, link: FiscalLink, receipt: FiscalReceipt): Promise<void> {
  const answer = (await mustWait(deps, receipt)) ? undefined : await link.register(receipt);
  if (answer) return conclude(deps, receipt, answer);
  const dueAt = after(deps.clock.now(), retryDelayMs(receipt.tries));
  await deps.db.orm.update(fiscalReceipts).set({ dueAt }).where(isStill(receipt));
}

/** There is no last try. Without a link, receipts wait for one. True if it found any. */
export async function sendReceipts(deps: FiscalDeps): Promise<boolean> {
  const { fiscal } = deps;
  if (!fiscal) return false;
  const claim = {
    table: fiscalReceipts,
    key: fiscalReceipts.id,
    batchSize: 16,
    leaseMs: fiscal.timeoutMs + 5 * SECOND_MS,
    alongWith: { tries: sql`${fiscalReceipts.tries} + 1` },
  };
  return workOnDue(deps, claim, (receipt) => send(deps, fiscal, receipt));
}
