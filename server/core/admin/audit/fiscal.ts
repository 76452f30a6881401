import { sql } from "drizzle-orm";
import { CHAINED } from "./chained.ts";
import { type Invariant, noRows } from "./invariant.ts";

export const FISCAL_INVARIANT: Invariant = noRows(
  "money that moved with receipt lines has one fiscal receipt, whose lines add up to it, and no other has any",
  sql`select format('party %s, document %s', d.party_id, d.id) as breach
    from (${CHAINED}) d join orders o on o.party_id = d.party_id and o.id = d.order_id
      left join fiscal_receipts r on r.party_id = d.party_id and r.id = d.id
    where (r.id is not null) <> (d.tags->>'receiptAtBank' is null and (d.took_effect or d.was_taken_back)
        and (d.receipt is not null or (d.kind = 'sale' and o.receipt is not null)))
      or r.amount_minor <> d.principal
      or r.amount_minor <> (select sum((line ->> 'amountMinor')::bigint) from jsonb_array_elements(r.content -> 'lines') line)
      or (r.kind = 'refund') <> (d.kind = 'refund' or d.reverses is not distinct from 'sale')`,
);
