// An agent that is told "there is no such payment" gives its payer the money back. So a request that had reached us by
// then, and was still being looked at, must never be stored afterwards.
import { HOUR_MS } from "../../../platform/clock.ts";
import {
  type DedupeKeysSince,
  hasDedupeKeySince,
  renewDedupeKey,
  requireNoDedupeKeySince,
} from "../../../platform/db/dedupe-keys.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { takeTurn } from "../../ledger/index.ts";
import type { Origin } from "../bills/index.ts";
import type { BasketRequest } from "./request.ts";

type Kind = "payment" | "basket";

/** Far longer than any request is looked at. */
const LIFETIME_MS = HOUR_MS;

const keyOf = ({ series }: Origin, kind: Kind, reference: string): string => `denied:${series}:${kind}:${reference}`;

function denialsOf(origin: Origin, { reference, lines, receivedAt }: BasketRequest): DedupeKeysSince {
  const keys = lines.map((line) => keyOf(origin, "payment", line.reference));
  if (reference) keys.push(keyOf(origin, "basket", reference));
  return { partyId: origin.agent.partyId, keys, since: receivedAt, lifetimeMs: LIFETIME_MS };
}

/**
 * What `find` gives, where nothing also means that no request received so far will make it. The denial and each
 * acceptance take the party's turn, so either the second look sees the acceptance, or the acceptance sees the denial.
 */
export async function findOrDeny<Found>(
  platform: Platform,
  origin: Origin,
  kind: Kind,
  reference: string,
  find: () => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const found = await find();
  if (found) return found;
  const { partyId } = origin.agent;
  await platform.db.commit([
    takeTurn(partyId),
    renewDedupeKey(platform, partyId, keyOf(origin, kind, reference), LIFETIME_MS),
  ]);
  return find();
}

/** It must follow the write that takes the party's turn. */
export const requireUndenied = (origin: Origin, request: BasketRequest): Write =>
  requireNoDedupeKeySince(denialsOf(origin, request));

export const wasDenied = (platform: Platform, origin: Origin, request: BasketRequest): Promise<boolean> =>
  hasDedupeKeySince(platform, denialsOf(origin, request));
