import { sql } from "drizzle-orm";
import type { BankingDay, generalLedger } from "../../../../drizzle/schema/index.ts";
import type { Database } from "../../../platform/db/database.ts";
import { ACCOUNTS, netInto, sumsOfMany } from "../../ledger/index.ts";
import type { Institutions } from "../../merchants/index.ts";

export type BookLine = Omit<typeof generalLedger.$inferSelect, "partyId" | "day" | "line">;
export type Movement = Omit<BookLine, "institution">;

/** The head office alone has accounts with banks and schemes. */
const OF_HEAD_OFFICE = [ACCOUNTS.unmatched(""), ACCOUNTS.payoutBank, ACCOUNTS.receiptsBank, ACCOUNTS.depositBank];
const isHeadOffices = (account: string): boolean => OF_HEAD_OFFICE.some((start) => account.startsWith(start));

/** A party's entries of the day, summed by kind and accounts. */
export const movementsOf = async (db: Database, partyId: number, day: BankingDay): Promise<Movement[]> =>
  (await sumsOfMany(db, [partyId], day)).get(partyId) ?? [];

/** What they kept back in an account: its credits less its debits, without releases. */
export const keptBackBy =
  (movements: readonly Movement[]) =>
  (account: string): bigint =>
    netInto(
      account,
      movements.filter(({ kind }) => kind !== "release"),
    );

/** One line in the books of each institution on the way, so that each one's books balance by themselves. */
function linesAlong(route: readonly string[], movement: Movement): BookLine[] {
  return route.map((institution, index) => {
    const [before, next] = [route[index - 1], route[index + 1]];
    return {
      ...{ ...movement, institution },
      debit: before === undefined ? movement.debit : ACCOUNTS.branch(before),
      credit: next === undefined ? movement.credit : ACCOUNTS.branch(next),
    };
  });
}

function linesOf(institutions: Institutions, own: string, movement: Movement): BookLine[] {
  const keeperOf = (account: string): string => (isHeadOffices(account) ? institutions.head.code : own);
  return linesAlong(institutions.route(keeperOf(movement.debit), keeperOf(movement.credit)), movement);
}

/** For a party that has changed its institution: each of its balances goes from the old books to the new. */
async function moveLines(db: Database, partyId: number, route: readonly string[]): Promise<BookLine[]> {
  const balances = await db.rows<{ account: string; currency: string; balance: string }>(sql`
    select account, currency, sum(amount)::bigint as balance
    from general_ledger, lateral (values (credit, amount_minor), (debit, -amount_minor)) as side(account, amount)
    where party_id = ${partyId} and not starts_with(account, ${ACCOUNTS.branch("")})
    group by account, currency having sum(amount) <> 0 order by account, currency`);
  return balances
    .filter(({ account }) => !isHeadOffices(account))
    .flatMap(({ account, currency, balance }) => {
      const amountMinor = BigInt(balance.replace("-", ""));
      const movement = { kind: "move", debit: account, credit: account, currency, amountMinor, entries: 0 };
      return linesAlong(balance.startsWith("-") ? route.toReversed() : route, movement);
    });
}

/** A party's lines for a day, in the books of the institution `own`. `before` kept its last day. */
export async function linesOfDay(
  db: Database,
  institutions: Institutions,
  { partyId, day, own, before = own }: { partyId: number; day: string; own: string; before?: string },
  movements: readonly Movement[],
): Promise<(typeof generalLedger.$inferSelect)[]> {
  return [
    ...(before === own ? [] : await moveLines(db, partyId, institutions.route(before, own))),
    ...movements.flatMap((movement) => linesOf(institutions, own, movement)),
  ].map((line, index) => ({ partyId, day, line: index + 1, ...line }));
}
