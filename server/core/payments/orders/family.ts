// An order's family is the orders that were charged after it, on the strength of its payment.
import { type SQL, sql } from "drizzle-orm";
import { type Order, orders } from "../../../../drizzle/schema/index.ts";
import { build, required, type Write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";

/** What extra charges have taken or are taking, with all that follows from them. */
export const extrasAfter = ({ partyId, id }: Order): SQL => sql`(
  with recursive family as (
    select id, amount_minor, state, false as is_extra from orders where party_id = ${partyId} and id = ${id}
    union all
    select o.id, o.amount_minor, o.state, is_extra or o.charge_kind in ('delayed', 'no-show')
    from family join orders o on o.party_id = ${partyId} and o.parent_id = family.id)
  select coalesce(sum(amount_minor), 0) from family where is_extra and state in ('processing', 'authorised', 'paid'))`;

/** Holds the order's row until the commit ends. */
export const lockOrder = (guard: string, order: Order): Write =>
  required(guard, build.select({ id: orders.id }).from(orders).where(byKey(orders, order)).for("no key update"));
