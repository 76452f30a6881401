// A provider's settlement file may list a bill payment that has failed here, or take back one that stands.
import { sql } from "drizzle-orm";
import { billContradictions } from "../../../../drizzle/schema/index.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { PROVIDER_PREFIX } from "./counterparties.ts";
import type { OpenLine } from "./suspense.ts";

const PAYMENT_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

interface Ended {
  partyId: number;
  id: string;
  number: number;
  provider: string;
  hasFailed: boolean;
  isCancelling: boolean;
}

function objectionOf({ type }: OpenLine, { hasFailed, isCancelling }: Ended): "credited" | "cancelled" | undefined {
  if (hasFailed) return type === "bill" ? "credited" : undefined;
  return type === "bill-cancel" && !isCancelling ? "cancelled" : undefined;
}

/** For lines that have no item of ours. Each contradiction is raised once, however long its line stays in suspense. */
export async function raiseContradictions({ db, clock, log }: Platform, unmatched: readonly OpenLine[]): Promise<void> {
  const lines = unmatched.filter(
    ({ counterparty, reference }) => counterparty.startsWith(PROVIDER_PREFIX) && PAYMENT_ID.test(reference),
  );
  if (lines.length === 0) return;
  const found =
    await db.rows<Ended>(sql`select party_id as "partyId", id, number, provider, state = 'failed' as "hasFailed",
      coalesce(cancellation in ('pending', 'done'), false) as "isCancelling"
    from bill_payments where party_id = any(array(select id from parties where kind = 'agent'))
      and id = any(${sql.param(lines.map(({ reference }) => reference))}::uuid[]) and ended_at is not null`);
  const payments = new Map(found.map((payment) => [`${PROVIDER_PREFIX}${payment.provider} ${payment.id}`, payment]));
  for (const line of lines) {
    const payment = payments.get(`${line.counterparty} ${line.reference}`);
    const said = payment && objectionOf(line, payment);
    if (!payment || !said) continue;
    const { partyId, id: paymentId, number, provider } = payment;
    const row = { partyId, id: newId(), paymentId, said, heardIn: "settlement-file" as const, createdAt: clock.now() };
    const added = await db.orm.insert(billContradictions).values(row).onConflictDoNothing().returning();
    if (added.length > 0)
      log.error(
        { party: partyId, number, payment: paymentId, provider, said },
        "a provider's settlement file contradicts how a payment has ended",
      );
  }
}
