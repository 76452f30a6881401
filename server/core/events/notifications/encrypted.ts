import type { Notification } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";

type Keys = Pick<Platform, "keys">;

const context = (partyId: number, channel: string): string => `notification:${partyId}:${channel}`;

/** For a payload that may hold a card's number or personal data. Its channel is still given it in the clear. */
export function encryptNotice<Notice extends Pick<Notification, "channel" | "payload">>(
  { keys }: Keys,
  partyId: number,
  notice: Notice,
): Notice {
  const sealed = keys.encrypt("vault", JSON.stringify(notice.payload), context(partyId, notice.channel));
  return { ...notice, payload: { sealedPayload: sealed.toString("base64") } };
}

export function decryptNotification({ keys }: Keys, row: Notification): Notification {
  const { sealedPayload } = row.payload;
  if (typeof sealedPayload !== "string") return row;
  const text = keys.decrypt("vault", Buffer.from(sealedPayload, "base64"), context(row.partyId, row.channel));
  return { ...row, payload: JSON.parse(text) as Notification["payload"] };
}
