// Sends our messages to the scheme, those of one case in the order in which they were made.
import { and, eq, type SQL, sql } from "drizzle-orm";
import { type DisputeMessage, disputeMessages } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import { filesOf } from "./evidence.ts";
import type { DisputeDeps } from "./port.ts";
import { rejectionOf } from "./rejection.ts";
import { changeDispute, findDispute, messagesOf, textOf } from "./store.ts";

const RETRY_MS = 30 * SECOND_MS;

const changeMessage = (message: DisputeMessage, change: Partial<DisputeMessage>): Write =>
  write(
    build
      .update(disputeMessages)
      .set(change)
      .where(and(byKey(disputeMessages, message), eq(disputeMessages.state, message.state))),
  );

async function send(deps: DisputeDeps, message: DisputeMessage): Promise<void> {
  const key = { partyId: message.partyId, id: message.disputeId ?? "" };
  const [dispute, messages] = [await findDispute(deps, key), await messagesOf(deps, key)];
  if (!dispute) throw new Error(`message ${message.id} has no dispute`);
  const link = deps.disputeLinks.find((each) => each.serves(dispute.counterparty));
  // A withdrawal must not overtake what it withdraws.
  const isNext = messages.find(({ state }) => state === "to-send")?.id === message.id;
  const { id, type, amountMinor, stage } = message;
  const sent = {
    ...{ id, type, caseNumber: dispute.caseNumber, text: textOf(deps, message) },
    ...(amountMinor !== null && { amountMinor, currency: dispute.currency }),
  };
  // Evidence goes only with an answer.
  const result = isNext ? await link?.sendMessage(sent, stage ? filesOf(deps, key) : []) : undefined;
  const now = deps.clock.now();
  if (result?.status !== "rejected") {
    const waiting = { dueAt: after(now, isNext ? RETRY_MS : SECOND_MS) };
    return deps.db.commit([changeMessage(message, result ? { state: "sent", sentAt: now, dueAt: null } : waiting)]);
  }
  await untilSettled(async () => {
    const current = await findDispute(deps, key);
    if (!current) return undefined;
    const { writes, change } = await rejectionOf(deps, current, message.id, result.reason);
    return (
      (await deps.db.tryCommit([...(await changeDispute(deps, current, change)), ...writes])).committed || LOST_RACE
    );
  });
}

export function sendDisputeMessages(deps: DisputeDeps): Promise<boolean> {
  const link = (partyId: SQL): SQL => sql`select counterparty from disputes
    where disputes.party_id = ${partyId} and disputes.id = dispute_messages.dispute_id`;
  const claim = {
    table: disputeMessages,
    key: disputeMessages.id,
    link,
    batchSize: 2,
    leaseMs: MINUTE_MS,
    isRenewed: true,
  };
  return workOnDue(deps, claim, (message) => send(deps, message));
}
