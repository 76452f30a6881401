import type { Subscription } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Field } from "../catalogue/index.ts";
import type { PayerDocument } from "../registry/index.ts";

/** What a subscription watches. */
export interface Terms {
  account: string;
  /** As the agent gave them. */
  fields: Field[];
  /** In minor units: a bill for `amount` is made when the account's balance has fallen to `threshold`. */
  topUp?: { amount: string; threshold: string };
  /** Whose fines and taxes to ask the state for. */
  document?: PayerDocument;
}

type Key = Pick<Subscription, "partyId" | "number">;

const context = ({ partyId, number }: Key): string => `subscription:${partyId}:${number}`;

export function encryptTerms(
  { keys }: Platform,
  key: Key & Pick<Subscription, "serviceId">,
  terms: Terms,
): Pick<Subscription, "sealedFields" | "fingerprint"> {
  return {
    sealedFields: keys.encrypt("vault", JSON.stringify(terms), context(key)),
    fingerprint: keys.mac("fingerprints", `subscription:${key.serviceId}:${terms.account}`),
  };
}

export const termsOf = ({ keys }: Pick<Platform, "keys">, subscription: Subscription): Terms =>
  JSON.parse(keys.decrypt("vault", subscription.sealedFields, context(subscription))) as Terms;
