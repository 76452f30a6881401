// What a bank pays to a merchant's own account. Nobody will settle it with us, so its items are closed with their day.
import { sql } from "drizzle-orm";
import { settlementMatches } from "../../../../drizzle/schema/index.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { newId } from "../../../platform/ids.ts";
import { ACCOUNTS, type Entry, eitherWay, post } from "../../ledger/index.ts";
import { sumOf } from "../../money/index.ts";
import { directCounterparty } from "../../payments/index.ts";

const [OF_ANY, OF_DIRECT] = [ACCOUNTS.outgoingSuspense(""), ACCOUNTS.outgoingSuspense(directCounterparty(""))];

/** Goes after the party's items of that day. `movements` are the sums of that day's entries. */
export function closeDirectItems(
  partyId: number,
  day: string,
  movements: readonly Required<Entry>[],
  now: Date,
): Write[] {
  const sides = movements
    .filter(({ kind }) => kind !== "match")
    .flatMap(({ debit, credit, amountMinor, currency }) => [
      { account: debit, amountMinor, currency },
      { account: credit, amountMinor: -amountMinor, currency },
    ])
    .filter(({ account }) => account.startsWith(OF_DIRECT));
  return [...groupBy(sides, ({ account, currency }) => `${account} ${currency}`).values()].flatMap((group) => {
    const [{ account, currency }] = group;
    const [counterparty, amountMinor] = [account.slice(OF_ANY.length), sumOf(group, (side) => side.amountMinor)];
    const match = {
      ...{ partyId, id: newId(), counterparty, currency, settledCurrency: currency, createdAt: now },
      ...{ amountMinor, settledMinor: amountMinor },
    };
    return [
      write(build.insert(settlementMatches).values(match)),
      write(sql`update clearing_items set match_id = ${match.id}
        where party_id = ${partyId} and day = ${day}::date and counterparty = ${counterparty} and currency = ${currency}`),
      ...post(match, [eitherWay({ kind: "match", debit: ACCOUNTS.directBank, credit: account, amountMinor })], now),
    ];
  });
}
