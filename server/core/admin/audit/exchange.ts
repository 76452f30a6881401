import { type SQL, sql } from "drizzle-orm";

/** `amount` times a stored ratio, rounded half away from zero. */
function timesRatio(amount: SQL, ratio: SQL): SQL {
  const [numerator, denominator] = [sql`(${ratio}->>0)::numeric`, sql`(${ratio}->>1)::numeric`];
  return sql`(sign(${amount}::numeric) * div(2 * abs(${amount}::numeric) * ${numerator} + ${denominator}, 2 * ${denominator}))`;
}

/** In the merchant's currency, for a row that has an `fx`. */
export const inOwn = (amount: SQL): SQL => sql`coalesce(${timesRatio(amount, sql`(fx->'rate')`)}, ${amount})`;

/**
 * The entries that `postings` call for. Each posting has `party_id, id, kind, debit, credit, amount, currency, fx,
 * to_amount, gain`. With an `fx` it exchanges `amount` for `to_amount`. An amount below zero runs the other way.
 */
export function entriesFor(postings: SQL): SQL {
  return sql`
    select party_id, id, posting.kind || suffix,
      case when leg.amount > 0 then leg.debit else leg.credit end, case when leg.amount > 0 then leg.credit else leg.debit end,
      abs(leg.amount), leg.currency
    from (${postings}) as posting(party_id, id, kind, debit, credit, amount, currency, fx, to_amount, gain),
      lateral (values (fx->>'from', fx->>'to', fx->>'local',
        ${timesRatio(sql`posting.amount`, sql`(fx->'fromCentral')`)}, ${timesRatio(sql`to_amount`, sql`(fx->'toCentral')`)}
      )) as x(sold, bought, local, worth_in, worth_out),
      lateral (values
        ('', posting.debit, case when fx is null then posting.credit when sold = local then 'fx-revaluation/' || bought else 'fx-trade/' || sold end,
          posting.amount, coalesce(sold, posting.currency)),
        ('/conversion', case when bought = local then 'fx-revaluation/' || sold else 'fx-trade/' || bought end, posting.credit,
          case when fx is not null then to_amount end, bought),
        ('/revaluation', 'fx-revaluation/' || sold, 'fx-revaluation/' || bought, case when local not in (sold, bought) then worth_out end, local),
        ('/margin', 'fx-revaluation/' || case when sold = local then bought else sold end, gain,
          case when fx->>'atCentral' is null then worth_in - worth_out end, local)
      ) as leg(suffix, debit, credit, amount, currency)
    where leg.amount <> 0`;
}
