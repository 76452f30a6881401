// An agent may know its client by a card's number, and the client may name a subscription after one.

import type { Subscription, SubscriptionRow } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { withoutCardData } from "../../vault/index.ts";

type Key = Pick<SubscriptionRow, "partyId" | "number">;
type Names = Pick<Subscription, "subscriber" | "name">;

const context = ({ partyId, number }: Key): string => `subscription-names:${partyId}:${number}`;

export const fingerprintOfSubscriber = ({ keys }: Platform, partyId: number, subscriber: string): Buffer =>
  keys.mac("fingerprints", `subscriber:${partyId}:${subscriber}`);

export function encryptNames(
  platform: Platform,
  key: Key,
  { subscriber, name }: Names,
): Pick<SubscriptionRow, "sealedNames" | "subscriberFingerprint"> {
  return {
    sealedNames: platform.keys.encrypt(
      "vault",
      JSON.stringify({ subscriber, name: withoutCardData(name) }),
      context(key),
    ),
    subscriberFingerprint: fingerprintOfSubscriber(platform, key.partyId, subscriber),
  };
}

export const decryptSubscription = ({ keys }: Platform, row: SubscriptionRow): Subscription => ({
  ...row,
  ...(JSON.parse(keys.decrypt("vault", row.sealedNames, context(row))) as Names),
});
