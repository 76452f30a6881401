// Takes a payer out of the records of their payments. Amounts, references, masks and fingerprints stay: they are the books.
import { type SQL, sql } from "drizzle-orm";
import type { Attempt } from "../../../../drizzle/schema/index.ts";
import { type Write, write } from "../../../platform/db/writes.ts";
import { ALL_PARTIES } from "../../payments/index.ts";
import { uuids } from "../retention/pass.ts";
import { isContact, type Payer, type PayerName, texts } from "./payer.ts";

const NO_BROWSER: Attempt["browser"] = {
  ...{ acceptHeader: "", userAgent: "", address: "", language: "" },
  ...{ colorDepth: 0, screenWidth: 0, screenHeight: 0, timeZoneOffsetMinutes: 0 },
};

/** A later receipt goes to the seller's own address. A buyer's name and INN stay, since a refund's receipt must repeat them. */
const withoutContact = (column: string): SQL => sql.raw(`${column} = ${column} || '{"contact": ""}'`);

/** The details of the native API and of YooKassa's are all the merchant's own words. Of another protocol's, these three are about the payer. */
const FREE_TEXT = sql`description = null, ${withoutContact("receipt")},
  details = case when protocol in ('api', 'yookassa') then '{}' else details - 'client' - 'params' - 'shown' end`;

/** Raising a version makes whoever has read the row before, and would copy the payer's data from it, read it again. */
export function eraseRecords({ partyId, userIds, orderIds, mandateIds, seriesIds }: Payer): Write[] {
  const ofParty = sql`party_id = ${partyId}`;
  const [byId, byOrder] = [sql`id`, sql`order_id`].map((key) => sql`${ofParty} and ${key} = any(${uuids(orderIds)})`);
  const [ofUser, ofSeries] = [
    sql`${ofParty} and user_id = any(${texts(userIds)})`,
    sql`${ofParty} and id = any(${uuids(seriesIds)})`,
  ];
  const ofDisputes = sql`${ofParty} and dispute_id = any(array(select id from disputes where ${byOrder}))`;
  return [
    sql`update deals set version = version + 1 where ${byId}`,
    sql`update orders set email = null, phone = null, payer_name = null, language = null, user_id = null, saved_card_id = null,
      visitors = null, success_url = null, failure_url = null, app_url = null, ${FREE_TEXT} where ${byId}`,
    sql`update documents set ${withoutContact("receipt")}, annotation = annotation - 'description' - 'metadata'
      where ${byOrder} and (receipt is not null or annotation is not null)`,
    sql`update fiscal_receipts set ${withoutContact("content")} where ${byOrder}`,
    sql`update payment_links set description = null, return_url = null, ${withoutContact("receipt")}
      where ${ofParty} and single_use and id = any(array(select link_id from orders where ${byId} and state = 'paid'))`,
    sql`update attempts set browser = ${JSON.stringify(NO_BROWSER)}::text::jsonb, cardholder_info = null,
      at_bank = case when at_bank is not null then '{}'::jsonb end where ${byOrder}`,
    sql`delete from attempt_failures where ${ofParty} and attempt_id = any(array(select id from attempts where ${byOrder}))`,
    sql`update invoices set details = details - 'address' where ${byOrder} and details ->> 'address' is not null`,
    sql`delete from risk_counters where party_id in (${partyId}, ${ALL_PARTIES}) and order_ids && ${uuids(orderIds)}`,
    sql`delete from dispute_evidence where ${ofDisputes}`,
    sql`update dispute_messages set sealed_text = null where ${ofDisputes}`,
    sql`update mandates set user_id = null where ${ofParty} and id = any(${uuids(mandateIds)})`,
    sql`update payer_subscriptions set user_id = null, ${FREE_TEXT}, version = version + 1 where ${ofSeries}`,
    sql`update instalment_plans set ${FREE_TEXT}, version = version + 1 where ${ofSeries}`,
    sql`delete from saved_cards where ${ofUser}`,
    sql`delete from customers where ${ofUser}`,
  ].map(write);
}

/** Someone who tried a payment link and left has their contact on an order that another went on to pay. */
export function eraseVisits(partyId: number, name: PayerName): Write[] {
  if (!("email" in name || "phone" in name)) return [];
  const isTheirs = isContact(name, sql`(visitor -> 'contact' ->> ${"email" in name ? "email" : "phone"}::text)`);
  const visits = sql`jsonb_each(visitors -> 'bySource') as visit(source, visitor)`;
  const nobody = sql`'{"contact": {"payerName": null, "email": null, "phone": null, "language": null}}'`;
  return [
    write(sql`update orders set visitors = jsonb_set(visitors, '{bySource}',
      (select jsonb_object_agg(source, case when ${isTheirs} then visitor || ${nobody} else visitor end) from ${visits}))
      where party_id = ${partyId} and visitors is not null and exists (select from ${visits} where ${isTheirs})`),
  ];
}
