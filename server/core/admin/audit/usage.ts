import { type SQL, sql } from "drizzle-orm";
import { write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { forgetSnapshots } from "../../ledger/index.ts";
import { inOwn } from "./exchange.ts";

/** Each limit counter that is not the sum of the requests counted in it, and by how much it falls short. */
export const USAGE_DRIFT: SQL = sql`
  select party_id, terminal_id, key, coalesce(total, 0) - coalesce(used, 0) as drift
  from terminal_usage full join (
    select d.party_id, case when key like '%@%' then 0 else terminal_id end as terminal_id, key,
      sum(case when key like 'amount:%' then ${inOwn(sql`asked`)} else 1 end) as total
    from documents d left join deals on deals.party_id = d.party_id and deals.id = d.order_id,
      jsonb_array_elements_text(usage_keys) as key,
      lateral (values (case when d.kind = 'capture' then captured_minor - authorised_minor
        + case when state = 'pending' and tags->>'awaitsHost' is not null then amount_minor - d.payer_fee_minor else 0 end
        else amount_minor - d.payer_fee_minor end)) as a(asked)
    where state in ('pending', 'unknown', 'approved') group by 1, 2, 3
  ) as sums using (party_id, terminal_id, key)
  where coalesce(used, 0) <> coalesce(total, 0)`;

/** Works a party's balances and limit counters out again. A counter is moved by its drift, so payments may go on meanwhile. */
export function rebuildBalances({ db }: Platform, partyId: number): Promise<void> {
  return db.commit([
    forgetSnapshots(partyId),
    write(sql`insert into terminal_usage (party_id, terminal_id, key, used)
      select * from (${USAGE_DRIFT}) as drifts where party_id = ${partyId}
      on conflict (party_id, terminal_id, key) do update set used = terminal_usage.used + excluded.used`),
  ]);
}
