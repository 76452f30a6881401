import type { Notification, WebhookEndpoint } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, SECOND_MS } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Outbound, OutboundRequest } from "../../../platform/net/outbound.ts";
import { retryAfterMs } from "../../../platform/retry-after.ts";
import { livePartyOf } from "../../../platform/test-party.ts";
import { findEndpoint, markEndpointGone, type PartyDeps, type Terminal, terminalOf } from "../../merchants/index.ts";
import { decryptIds } from "../../vault/index.ts";
import { encryptAnswer } from "./answers.ts";
import type { Channel, Mailer, Outcome, SmsSender } from "./channel.ts";
import { decryptNotification } from "./encrypted.ts";
import { endpointIdOf, mayBeSent, senderOf, TEST_EVENT } from "./endpoints.ts";
import { isGone, markGone } from "./gone.ts";
import { endLease, underLease } from "./lease.ts";
import type { Pauses } from "./pauses.ts";
import { sentPartsOf } from "./sent-parts.ts";
import { recordTry } from "./tries.ts";
import type { Turns } from "./turns.ts";

export interface DeliveryDeps extends PartyDeps {
  channels: readonly Channel[];
  outbound: Outbound;
  mailer: Mailer | undefined;
  smsSender: SmsSender | undefined;
}

/** Whom a notification is for: a terminal's address in one channel, or else one of its merchant's webhook endpoints. */
interface Receiver {
  channel: Channel;
  terminal: Terminal;
  endpoint?: WebhookEndpoint;
}

/** What a node's tries have in common. */
interface Sending {
  pauses: Pauses;
  turns: Turns;
}

const LONGEST_ASKED_WAIT_MS = DAY_MS;
/** For a receiver that is overloaded, and does not say for how long. */
const PAUSE_MS = 5 * SECOND_MS;

async function post(
  deps: DeliveryDeps,
  { channel, terminal, endpoint }: Receiver,
  request: OutboundRequest,
): Promise<Outcome> {
  if (await isGone(deps, terminal, channel.name, request.url))
    return { verdict: "stop", result: "not sent: the address has answered HTTP 410" };
  const answer = await deps.outbound.post(request, livePartyOf(terminal.partyId));
  if ("error" in answer) return { verdict: answer.cutOff ? "cut-off" : "retry", result: answer.error };
  const isSuccess = answer.status >= 200 && answer.status < 300;
  const verdict = channel.judge?.(answer.status, answer.body) ?? (isSuccess ? "delivered" : "retry");
  if (verdict === "gone" && endpoint) await markEndpointGone(deps, endpoint);
  else if (verdict === "gone")
    await markGone(deps, { partyId: terminal.partyId, terminalId: terminal.id, channel: channel.name }, request.url);
  const waitMs = retryAfterMs(answer.retryAfter, deps.clock.now());
  return { verdict, result: `HTTP ${answer.status}`, httpStatus: answer.status, said: answer.body, waitMs };
}

async function send(
  deps: DeliveryDeps,
  receiver: Receiver,
  row: Notification,
  turns: Turns,
): Promise<Outcome | undefined> {
  if (!mayBeSent(row)) return undefined;
  const { channel, terminal, endpoint } = receiver;
  const opened = decryptNotification(deps, row);
  const notification = { ...opened, payload: decryptIds(deps, row.partyId, opened.payload) };
  const message = await channel.request(notification, terminal, deps, endpoint);
  if (!message) return undefined;
  if ("url" in message) return post(deps, receiver, message);
  return "phone" in message
    ? turns.sms(row.partyId, () => deps.smsSender?.send(row.id, message, sentPartsOf(deps, row)))
    : turns.mail(row.partyId, () => deps.mailer?.send(row.id, message));
}

/** What becomes of the notification after a try. */
function afterTry(
  deps: DeliveryDeps,
  { channel, terminal }: Receiver,
  row: Notification,
  outcome: Outcome,
  pauses: Pauses,
): Partial<Notification> {
  const { verdict, result: lastResult, said, waitMs } = outcome;
  const heard = { lastResult, sealedAnswer: encryptAnswer(deps, row, said) };
  // Our own shutdown is not the receiver's failure, so it cannot be the last try.
  if (verdict === "cut-off") return { dueAt: deps.clock.now() };
  if (verdict === "delivered") return { state: "delivered", dueAt: null, ...heard };
  if (verdict === "slow-down") pauses.begin(row, waitMs ?? PAUSE_MS);
  const isLast = verdict === "stop" || verdict === "gone" || row.type === TEST_EVENT;
  const delayMs = isLast ? undefined : channel.retryDelayMs(row.tries, terminal);
  deps.log.warn(
    { notification: row.id, tries: row.tries, lastResult, givenUp: delayMs === undefined },
    "notification not taken",
  );
  if (delayMs === undefined) return { state: "failed", dueAt: null, ...heard };
  const askedMs = Math.min(waitMs ?? 0, LONGEST_ASKED_WAIT_MS);
  return { dueAt: after(deps.clock.now(), Math.max(delayMs, askedMs)), ...heard };
}

async function tryOnce(
  deps: DeliveryDeps,
  channel: Channel,
  row: Notification,
  { pauses, turns }: Sending,
): Promise<{ change: Partial<Notification>; logged: Write[]; wasFailing?: boolean }> {
  const endpointId = endpointIdOf(row);
  // Not from the cache, which knows neither its secrets nor its health.
  const endpoint = endpointId ? await findEndpoint(deps, { partyId: row.partyId, id: endpointId }) : undefined;
  const receiver = { channel, terminal: await terminalOf(deps, row), endpoint };
  const triedAt = deps.clock.now();
  const outcome = await send(deps, receiver, row, turns);
  if (!outcome) return { change: { state: "unaddressed", dueAt: null }, logged: [] };
  const change = afterTry(deps, receiver, row, outcome, pauses);
  const nextTryAt = change.dueAt ?? null;
  const logged = endpoint ? recordTry(deps, { endpoint, row, outcome, triedAt, nextTryAt }) : [];
  return { change, logged, wasFailing: Boolean(endpoint?.failingSince) };
}

export interface TryResult {
  /** They record it. */
  writes: Write[];
  /** It was delivered, to a receiver that was well, so nothing waits for the record. */
  isRoutine: boolean;
}

/** Tries a notification that this node has leased. */
export async function deliver(deps: DeliveryDeps, row: Notification, sending: Sending): Promise<TryResult> {
  const channel = deps.channels.find(({ name }) => name === senderOf(row));
  if (!channel) throw new Error(`there is no channel ${row.channel}`);
  // A claim has counted its try, and a first lease has not.
  const counted = { tries: row.tries || 1, lastTriedAt: row.lastTriedAt ?? deps.clock.now() };
  const { change, logged, wasFailing } = await underLease(deps, row, () =>
    tryOnce(deps, channel, { ...row, ...counted }, sending),
  );
  const isRoutine = change.state === "delivered" && !wasFailing;
  return { writes: [endLease(row, { ...change, ...counted }), ...logged], isRoutine };
}
