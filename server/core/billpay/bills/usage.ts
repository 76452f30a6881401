import { and, eq, sql } from "drizzle-orm";
import { type BillPayment, billUsage } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { guarded, type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { takeTurn } from "../../ledger/index.ts";
import type { Agent } from "../../merchants/index.ts";
import { settingInMinor } from "../../money/index.ts";
import { stoppableAccount } from "../../payments/index.ts";
import type { Service } from "../catalogue/index.ts";

export interface Limit {
  key: string;
  limitMinor: bigint;
  /** For the message of a refusal. */
  name: string;
}

export function limitsOn(platform: Platform, { limits, currency }: Agent, service: Service, account: string): Limit[] {
  const limit = (name: string, text: string | undefined, key: (date: string) => string): Limit[] =>
    text === undefined
      ? []
      : [
          {
            name,
            key: key(todayOf(platform)),
            limitMinor: settingInMinor(text, currency),
          },
        ];
  return [
    ...limit("the agent's daily limit", limits.day, (date) => date),
    ...limit("the agent's monthly limit", limits.month, (date) => date.slice(0, 7)),
    ...limit(
      "the account's daily limit",
      service.accountDailyLimit,
      (date) => `${date}:${service.id}:${stoppableAccount(platform, account).key}`,
    ),
  ];
}

export async function usedOf(
  { db }: Platform,
  partyId: number,
  limits: readonly Limit[],
): Promise<Map<string, bigint>> {
  if (limits.length === 0) return new Map();
  const isNamed = isAnyOf(
    billUsage.key,
    limits.map(({ key }) => key),
  );
  const rows = await db.orm
    .select()
    .from(billUsage)
    .where(and(eq(billUsage.partyId, partyId), isNamed));
  return new Map(rows.map(({ key, usedMinor }) => [key, usedMinor]));
}

/** For a share that is itself within the limit. It fails its commit if others have used the rest meanwhile. */
export function useLimit(partyId: number, { key, limitMinor }: Limit, shareMinor: bigint): Write {
  return guarded(
    "limit",
    sql`insert into bill_usage (party_id, key, used_minor) values (${partyId}, ${key}, ${shareMinor})
      on conflict (party_id, key) do update set used_minor = bill_usage.used_minor + excluded.used_minor
      where bill_usage.used_minor + excluded.used_minor <= ${limitMinor}`,
  );
}

/** Goes first in its commit, as the turn does in a packet's, so that the two cannot wait for each other's rows. */
function addUsage({ partyId, usageKeys }: BillPayment, amountMinor: bigint): Write[] {
  if (usageKeys.length === 0) return [];
  const add = sql`update bill_usage set used_minor = used_minor + ${amountMinor}
    where party_id = ${partyId} and key = any(${sql.param(usageKeys)}::text[])`;
  return [takeTurn(partyId), write(add)];
}

export const giveBackUsage = (payment: BillPayment): Write[] => addUsage(payment, -payment.amountMinor);

/** For a failed payment that turns out to have been credited. That has happened, so no limit can refuse it. */
export const restoreUsage = (payment: BillPayment): Write[] => addUsage(payment, payment.amountMinor);
