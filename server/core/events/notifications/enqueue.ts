import { type Notification, notifications, type WebhookEndpoint } from "../../../../drizzle/schema/index.ts";
import { insertRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { type Sms, smsChannel } from "./channel.ts";
import { channelOfEndpoint, mayBeSent } from "./endpoints.ts";
import { firstLeaseFrom } from "./lease.ts";
import type { Outbox } from "./outbox.ts";

export interface Notice extends Pick<Notification, "channel" | "type" | "payload"> {
  /** False keeps it on record without sending it. */
  addressed: boolean;
  /** Files it under this terminal, whichever the event was on. */
  terminalId?: number;
}

const inJsonbOrder = ([a]: [string, unknown], [b]: [string, unknown]): number =>
  Buffer.byteLength(a) - Buffer.byteLength(b) || (a < b ? -1 : 1);

/** The payload as the database will give it back, so that a first try has the same bytes as a later one. */
function asStored(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value)) return value.map((item) => asStored(item ?? null));
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.sort(inJsonbOrder).map(([name, field]) => [name, asStored(field)]));
}

/** If this node can send it at once, it is stored with its first lease, which saves the commit of a claim. */
export function enqueue(
  outbox: Omit<Outbox, "stop">,
  about: Pick<Notification, "partyId" | "terminalId" | "orderId"> & Partial<Pick<Notification, "id" | "sellerId">>,
  { addressed: hasAddress, channel, type, payload, terminalId = about.terminalId }: Notice,
  now: Date,
): Write {
  const { partyId, id = newId(), orderId, sellerId = null } = about;
  const addressed = hasAddress && mayBeSent({ partyId, channel });
  const take = addressed ? outbox.takerFor({ partyId, terminalId, channel }) : undefined;
  const dueAt = take ? firstLeaseFrom(now) : now;
  const row: Notification = {
    partyId,
    id,
    terminalId,
    orderId,
    sellerId,
    channel,
    type,
    payload: asStored(payload) as Notification["payload"],
    state: addressed ? "pending" : "unaddressed",
    tries: 0,
    earlierTries: 0,
    lastResult: null,
    sealedAnswer: null,
    lastTriedAt: null,
    createdAt: now,
    dueAt: addressed ? dueAt : null,
  };
  const insert = insertRow(notifications, row);
  if (addressed) insert.afterCommit = () => (take ?? outbox.wake)(row);
  return insert;
}

export const smsNotice = (type: string, sms: Sms): Notice => ({
  channel: smsChannel.name,
  type,
  payload: { ...sms },
  addressed: true,
});

/** One for an endpoint that is not enabled is kept on record, so that it can be sent once the endpoint is. */
export const endpointNotice = (
  { id, terminalId, state }: Pick<WebhookEndpoint, "id" | "terminalId" | "state">,
  type: string,
  payload: Notice["payload"],
): Notice => ({ channel: channelOfEndpoint(id), terminalId, type, payload, addressed: state === "enabled" });
