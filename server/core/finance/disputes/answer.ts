import { and, eq, lte, sql } from "drizzle-orm";
import { type Dispute, type DisputeMessage, disputeMessages, disputes } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import { sweep, workOnDue } from "../../../platform/jobs/due.ts";
import type { AccountDeps } from "../../events/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { filesOf } from "./evidence.ts";
import type { DisputeDeps } from "./port.ts";
import { type Action, answerFor, endedAs } from "./steps.ts";
import { changeDispute, findDispute, messagesOf, recordMessage, textOf } from "./store.ts";

const RETRY_MS = 30 * SECOND_MS;

/** The case moves at once, and the message is sent until the scheme has answered. The same id again does nothing. */
export function answerDispute(
  deps: AccountDeps,
  key: RowKey,
  { id, action, text }: { id: string; action: Action; text?: string },
): Promise<"answered" | "not-allowed" | "too-late"> {
  return untilSettled(async () => {
    const [dispute, now] = [await findDispute(deps, key), deps.clock.now()];
    if ((await messagesOf(deps, key)).some((message) => message.id === id)) return "answered";
    const answer = dispute && answerFor(dispute, action);
    if (!dispute || !answer) return "not-allowed";
    if (dispute.respondBy && now >= dispute.respondBy) return "too-late";
    const { message: type, ...standing } = answer;
    const message = { partyId: key.partyId, id, disputeId: key.id, key: id, type, stage: dispute.stage, dueAt: now };
    const writes = [
      ...(await changeDispute(deps, dispute, standing)),
      recordMessage(deps, { ...message, state: "to-send" }, text),
    ];
    return (await deps.db.tryCommit(writes)).committed ? "answered" : LOST_RACE;
  });
}

const changeMessage = (message: DisputeMessage, change: Partial<DisputeMessage>, from = message.state): Write =>
  write(
    build
      .update(disputeMessages)
      .set(change)
      .where(and(byKey(disputeMessages, message), eq(disputeMessages.state, from))),
  );

/** If it was the last word on the case, the case goes back to where it stood before it. */
export async function rejectionOf(
  deps: AccountDeps,
  dispute: Dispute,
  messageId: string,
  reason: string,
): Promise<{ writes: Write[]; change: Partial<Dispute> }> {
  const messages = await messagesOf(deps, dispute);
  const message = messages.find(({ id, stage }) => id === messageId && stage);
  if (!message?.stage || message.state === "rejected") return { writes: [], change: {} };
  const isLastWord =
    messages.findLast(({ type, state }) => !/^(financial|outdated|rejected)/.test(type) && state !== "rejected") ===
    message;
  const rejected = {
    state: "rejected",
    rejectedAt: deps.clock.now(),
    rejection: maskIfCard(reason),
    dueAt: null,
  } as const;
  const state = message.stage === "representment" ? "under-review" : "needs-response";
  return {
    writes: [write(build.update(disputeMessages).set(rejected).where(byKey(disputeMessages, message)))],
    change: isLastWord ? { stage: message.stage, state } : {},
  };
}

async function send(deps: DisputeDeps, message: DisputeMessage): Promise<void> {
  const key = { partyId: message.partyId, id: message.disputeId ?? "" };
  const [dispute, messages] = [await findDispute(deps, key), await messagesOf(deps, key)];
  const link = deps.disputeLinks.find((each) => each.serves(dispute?.counterparty ?? ""));
  // A withdrawal must not overtake what it withdraws.
  const isNext = messages.find(({ state }) => state === "to-send")?.id === message.id;
  const sent = {
    id: message.id,
    caseNumber: dispute?.caseNumber ?? "",
    type: message.type,
    text: textOf(deps, message),
  };
  const result = isNext ? await link?.sendMessage(sent, filesOf(deps, key)) : undefined;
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
  const link = sql`select counterparty from disputes
    where disputes.party_id = dispute_messages.party_id and disputes.id = dispute_messages.dispute_id`;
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

/** A case that its merchant has not answered in time is lost. True if more may be waiting. */
export function expireDisputes(deps: AccountDeps): Promise<boolean> {
  const isLate = and(eq(disputes.state, "needs-response"), lte(disputes.respondBy, deps.clock.now()));
  return sweep(
    deps,
    (limit, offset) =>
      deps.db.orm
        .select()
        .from(disputes)
        .where(isLate)
        .orderBy(disputes.respondBy, disputes.id)
        .limit(limit)
        .offset(offset),
    async (dispute) => deps.db.tryCommit(await changeDispute(deps, dispute, { state: endedAs(dispute.stage, "lost") })),
  );
}
