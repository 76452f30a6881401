import { and, eq, isNotNull, type SQL } from "drizzle-orm";
import { bills, type Subscription, type SubscriptionRow, subscriptions } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { errorCode, rootCause } from "../../../platform/errors.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { PartyDeps } from "../../merchants/index.ts";
import { type Origin, requestToKeep } from "../bills/index.ts";
import { catalogueOf, serviceIn } from "../catalogue/index.ts";
import { decryptSubscription, encryptNames, fingerprintOfSubscriber } from "./names.ts";
import { encryptTerms, type Terms } from "./terms.ts";

export interface Wish {
  subscriber: string;
  serviceId: number | null;
  name: string;
  terms: Terms;
  pushed: boolean;
}

const UNIQUE_VIOLATION = "23505";

/** A subscription to fines has no service, and its terms are a document's number. */
async function termsToKeep(deps: PartyDeps, serviceId: number | null, terms: Terms): Promise<Terms> {
  return serviceId === null ? terms : requestToKeep(terms, serviceIn(await catalogueOf(deps), serviceId));
}

/** Nothing if this subscriber has one for the same service and account already. It is first asked about at once. */
export async function subscribe(
  platform: PartyDeps,
  { agent: { partyId }, protocol, point }: Origin,
  { terms, subscriber, name, ...wish }: Wish,
): Promise<Subscription | undefined> {
  const number = Number(await platform.counters.next(`subscriptions:${partyId}`));
  const now = platform.clock.now();
  const key = { partyId, number, ...wish };
  const row = {
    ...key,
    ...encryptTerms(platform, key, await termsToKeep(platform, wish.serviceId, terms)),
    ...encryptNames(platform, key, { subscriber, name }),
    protocol,
    point,
    armed: true,
    createdAt: now,
    dueAt: now,
    version: 1,
  };
  const [stored] = await platform.db.orm.insert(subscriptions).values(row).onConflictDoNothing().returning();
  return stored && { ...stored, subscriber, name };
}

/** Those that have not ended, oldest first. */
export async function subscriptionsOf(
  platform: Platform,
  { agent, protocol }: Origin,
  subscriber: string,
): Promise<Subscription[]> {
  const { partyId, dueAt, number } = subscriptions;
  const isTheirs = and(
    eq(partyId, agent.partyId),
    eq(subscriptions.protocol, protocol),
    eq(subscriptions.subscriberFingerprint, fingerprintOfSubscriber(platform, agent.partyId, subscriber)),
  );
  const rows = await platform.db.orm
    .select()
    .from(subscriptions)
    .where(and(isTheirs, isNotNull(dueAt)))
    .orderBy(number);
  return rows.map((row) => decryptSubscription(platform, row));
}

const rowOf = ({ partyId, number }: Pick<Subscription, "partyId" | "number">): SQL | undefined =>
  and(eq(subscriptions.partyId, partyId), eq(subscriptions.number, number));

export const billsOf = ({ partyId, number }: SubscriptionRow): SQL | undefined =>
  and(eq(bills.partyId, partyId), eq(bills.subscriptionNumber, number));

/** It fails its commit if the subscription has been changed or claimed since it was read. */
export function changeSubscription(before: SubscriptionRow, change: Partial<SubscriptionRow>): Write {
  const update = build.update(subscriptions).set({ ...change, version: before.version + 1 });
  return guarded("subscription", update.where(and(rowOf(before), eq(subscriptions.version, before.version))));
}

const archiveBills = (subscription: SubscriptionRow): Write =>
  write(
    build
      .update(bills)
      .set({ state: "archived" })
      .where(and(billsOf(subscription), eq(bills.state, "open"))),
  );

/** False if it has ended. */
function revise(
  { db }: Platform,
  key: Subscription,
  writesFor: (current: SubscriptionRow) => Write[],
): Promise<boolean> {
  return untilSettled(async () => {
    const [current] = await db.orm.select().from(subscriptions).where(rowOf(key));
    return current?.dueAt ? (await db.tryCommit(writesFor(current))).committed || LOST_RACE : false;
  });
}

export function endSubscription(platform: Platform, subscription: Subscription): Promise<boolean> {
  return revise(platform, subscription, (current) => [
    changeSubscription(current, { dueAt: null }),
    archiveBills(current),
  ]);
}

/** Bills that were found under another account are archived, so that none of them is ever paid to the new one. */
export async function changeTerms(
  platform: PartyDeps,
  subscription: Subscription,
  terms: Terms,
  name = subscription.name,
): Promise<"changed" | "ended" | "repeats-another"> {
  const sealed = encryptTerms(platform, subscription, await termsToKeep(platform, subscription.serviceId, terms));
  const names = encryptNames(platform, subscription, { ...subscription, name });
  try {
    const isChanged = await revise(platform, subscription, (current) => [
      changeSubscription(current, { ...sealed, ...names, dueAt: platform.clock.now() }),
      ...(current.fingerprint.equals(sealed.fingerprint) ? [] : [archiveBills(current)]),
    ]);
    return isChanged ? "changed" : "ended";
  } catch (error) {
    if (errorCode(rootCause(error)) === UNIQUE_VIOLATION) return "repeats-another";
    throw error;
  }
}
