// The sellers of every live platform at once, for the operator.
import { and, gt, isNotNull, isNull, lt, or, sql } from "drizzle-orm";
import { type Seller, sellers } from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { cutPage, type Page } from "../../../platform/db/paging.ts";
import type { Platform } from "../../../platform/platform.ts";
import { FIRST_TEST_PARTY } from "../../../platform/test-party.ts";
import { contractOf, institutionsOf, payingAccountOf } from "../../merchants/index.ts";

/** Oldest first. One with neither an account nor a card has nothing to be approved yet, and a suspended one is paid nothing anyway. */
export async function sellersAwaitingApproval(
  platform: Platform,
  limit: number,
  cursor?: string,
): Promise<Page<Seller>> {
  const { orm } = platform.db;
  const awaits = and(
    sql`${sellers.awaitsApproval}`,
    isNull(sellers.suspension),
    or(isNotNull(sellers.bankAccount), isNotNull(sellers.cardId)),
  );
  const found = await orm.selectDistinct({ partyId: sellers.partyId }).from(sellers).where(awaits);
  const contracts = await Promise.all(found.map(({ partyId }) => contractOf(platform, partyId)));
  const partyIds = contracts.flatMap(({ partyId, sellerApproval }) => (sellerApproval ? partyId : []));
  const isNext = and(awaits, isAnyOf(sellers.partyId, partyIds), cursor ? gt(sellers.id, cursor) : undefined);
  const rows = await orm
    .select()
    .from(sellers)
    .where(isNext)
    .orderBy(sellers.id)
    .limit(limit + 1);
  return cutPage(rows, limit, ({ id }) => id);
}

/** How many platforms have a seller with a bank account, in a currency that the head office has no account to pay from. */
export async function platformsWithNoPayingAccount(platform: Platform): Promise<number> {
  const { head } = await institutionsOf(platform);
  const found = await platform.db.orm
    .selectDistinct({ partyId: sellers.partyId })
    .from(sellers)
    .where(and(isNotNull(sellers.bankAccount), lt(sellers.partyId, FIRST_TEST_PARTY)));
  const contracts = await Promise.all(found.map(({ partyId }) => contractOf(platform, partyId)));
  return contracts.filter(({ currency, state }) => state !== "closed" && !payingAccountOf(head, currency)).length;
}

/** They have no rows in `parties`, so a sum over all the books must name them too. */
export async function sellerLedgerIds({ db }: Platform): Promise<number[]> {
  const { ledgerId } = sellers;
  return (await db.orm.select({ ledgerId }).from(sellers).where(lt(ledgerId, FIRST_TEST_PARTY))).map(
    (row) => row.ledgerId,
  );
}
