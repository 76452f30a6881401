// The ledger's rule takes these amounts from the documents, so here they are worked out from the terms and the sale.
import { sql } from "drizzle-orm";
import { CHAINED } from "./chained.ts";
import { inOwn } from "./exchange.ts";
import { type Invariant, noRows } from "./invariant.ts";

export const WITHHELD_INVARIANTS: readonly Invariant[] = [
  // A document does not name the product version that it was made under, so any version's percentage will do.
  noRows(
    "what a sale keeps back is a product's share of it, and no more than its net",
    sql`select format('party %s, document %s', party_id, id) as breach
      from documents, lateral (select coalesce(sum((share->>'netMinor')::bigint), 0) from jsonb_array_elements(shares) as share) as sellers(theirs),
       lateral (values (${inOwn(sql`amount_minor`)} - ${inOwn(sql`fee_minor`)} - theirs,
         ${inOwn(sql`(amount_minor - payer_fee_minor)`)} - theirs)) as own(net, principal)
      where kind <> 'reversal' and (reserve_minor, awaiting_minor) <> (0, 0) and (
        kind not in ('sale', 'capture') or awaiting_minor not in (0, net - reserve_minor)
        or (reserve_minor <> 0 and reserve_minor not in (
          select least(net, round(principal * percent::numeric / 100))
          from product_versions, lateral (values (terms->'reserve'->>'percent')) as stated(percent) where percent is not null)))`,
  ),
  noRows(
    "each reversal of a sale gives back its share of the fees, and of what was kept back or none of that",
    sql`select format('party %s, document %s', r.party_id, r.id) as breach
      from (
        select *, sum(principal) over (partition by party_id, original_id order by created_at, number) as so_far
        from (${CHAINED}) as d where reverses = 'sale'
      ) as r join documents s on s.party_id = r.party_id and s.id = r.original_id,
      lateral (values (s.fee_minor, r.fee_minor, false), (s.payer_fee_minor, r.payer_fee_minor, false),
        (s.reserve_minor, r.reserve_minor, true), (s.awaiting_minor, r.awaiting_minor, true)) as part(whole, returned, may_stay),
      lateral (values (s.amount_minor - s.payer_fee_minor)) as sale(sold)
      where not (may_stay and returned = 0) and returned <> div(2 * whole::numeric * so_far + sold, 2 * sold)
        - div(2 * whole::numeric * (so_far - r.principal) + sold, 2 * sold)`,
  ),
];
