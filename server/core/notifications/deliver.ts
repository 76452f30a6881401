import type { Notification } from "../../../drizzle/schema/index.ts";
import { after } from "../../platform/clock.ts";
import type { Outbound, OutboundRequest } from "../../platform/outbound.ts";
import type { Write } from "../../platform/writes.ts";
import { type PartyDeps, type Terminal, terminalOf } from "../parties/index.ts";
import { openIds } from "../vault/index.ts";
import { sealAnswer } from "./answers.ts";
import type { Channel, Mailer, Message, SmsSender, Verdict } from "./channel.ts";
import { endLease } from "./lease.ts";
import { openNotification } from "./sealed.ts";

export interface DeliveryDeps extends PartyDeps {
  channels: readonly Channel[];
  outbound: Outbound;
  mailer: Mailer | undefined;
  smsSender: SmsSender | undefined;
}

async function post(
  { outbound }: DeliveryDeps,
  channel: Channel,
  request: OutboundRequest,
): Promise<{ verdict: Verdict | "cut-off"; result: string; said?: Buffer }> {
  const answer = await outbound.post(request);
  if ("error" in answer) return { verdict: answer.cutOff ? "cut-off" : "retry", result: answer.error };
  const isSuccess = answer.status >= 200 && answer.status < 300;
  return {
    verdict: channel.judge?.(answer.status, answer.body) ?? (isSuccess ? "delivered" : "retry"),
    result: `HTTP ${answer.status}`,
    said: answer.body,
  };
}

function send(deps: DeliveryDeps, channel: Channel, id: string, message: Message): ReturnType<typeof post> | undefined {
  if (!message) return undefined;
  if ("url" in message) return post(deps, channel, message);
  return "phone" in message ? deps.smsSender?.send(id, message) : deps.mailer?.send(id, message);
}

async function tryOnce(
  deps: DeliveryDeps,
  channel: Channel,
  terminal: Terminal,
  row: Notification,
): Promise<Partial<Notification>> {
  const opened = openNotification(deps, row);
  const notification = { ...opened, payload: openIds(deps, row.partyId, opened.payload) };
  const outcome = await send(deps, channel, row.id, await channel.request(notification, terminal, deps));
  if (!outcome) return { state: "unaddressed", dueAt: null };
  const { verdict, result: lastResult, said } = outcome;
  const heard = { lastResult, sealedAnswer: sealAnswer(deps, row, said) };
  // Our own shutdown is not the receiver's failure, so it cannot be the last try.
  if (verdict === "cut-off") return { dueAt: deps.clock.now() };
  if (verdict === "delivered") return { state: "delivered", dueAt: null, ...heard };
  const delayMs = verdict === "retry" ? channel.retryDelayMs(row.tries, terminal) : undefined;
  deps.log.warn(
    { notification: row.id, tries: row.tries, lastResult, givenUp: delayMs === undefined },
    "notification not taken",
  );
  if (delayMs === undefined) return { state: "failed", dueAt: null, ...heard };
  return { dueAt: after(deps.clock.now(), delayMs), ...heard };
}

/** Tries a notification that this node has leased. The write records the result. */
export async function deliver(deps: DeliveryDeps, row: Notification): Promise<Write> {
  const channel = deps.channels.find(({ name }) => name === row.channel);
  if (!channel) throw new Error(`there is no channel ${row.channel}`);
  // A claim has counted its try, and a first lease has not.
  const counted = { tries: row.tries || 1, lastTriedAt: row.lastTriedAt ?? deps.clock.now() };
  const result = await tryOnce(deps, channel, await terminalOf(deps, row), { ...row, ...counted });
  return endLease(row, Object.assign(result, counted));
}
