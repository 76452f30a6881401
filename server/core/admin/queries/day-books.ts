import { sql } from "drizzle-orm";
import type { Unpaid } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { FIRST_SELLER_LEDGER } from "../../../platform/seller-ledger.ts";
import { ACCOUNTS } from "../../ledger/index.ts";

export interface DayTotal {
  kind: string;
  currency: string;
  count: number;
  amountMinor: string;
}

/**
 * A closed day's entries by kind. One that passes through several institutions' books counts where it is first debited, and what
 * moves between a platform and its seller counts only in the seller's ledger.
 */
export function dayTotals({ db }: Platform, day: string): Promise<DayTotal[]> {
  return db.rows(sql`
    select kind, currency, sum(entries)::int as count, sum(amount_minor)::text as "amountMinor" from general_ledger
    where day = ${day}::date and entries > 0 and debit not like 'branch/%'
      and (party_id >= ${FIRST_SELLER_LEDGER} or ${ACCOUNTS.transit} not in (debit, credit))
    group by kind, currency order by currency, sum(amount_minor) desc, kind`);
}

export interface PassedOver {
  partyId: number;
  /** Null on a day that was closed before this was recorded, and where only a part was held back. */
  unpaid: Unpaid | null;
  warnings: string[] | null;
}

/** Those whom the day's close did not pay. Whoever only waits for its day comes last. */
export function passedOverOn({ db }: Platform, day: string, limit: number): Promise<PassedOver[]> {
  return db.rows(sql`
    select party_id as "partyId", unpaid, warnings from party_days
    where day = ${day}::date and (unpaid is not null or warnings is not null)
    order by coalesce(unpaid ->> 'cause' in ('not-due', 'too-little'), false), party_id limit ${limit}`);
}
