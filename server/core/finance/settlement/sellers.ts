// What the next day's opening brings a platform's sellers: funds that have waited long enough, and then their payouts. There may be
// tens of thousands, so a batch of them is read together and committed together.

import { not, sql } from "drizzle-orm";
import type { BankingDay, BankPayout, Seller } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { required, type Write } from "../../../platform/db/writes.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { FIRST_SELLER_LEDGER } from "../../../platform/seller-ledger.ts";
import type { AccountDeps } from "../../events/index.ts";
import {
  ACCOUNTS,
  balancesOfMany,
  type Funds,
  fundsAmong,
  LAST_POSITION,
  netInto,
  sumsOfMany,
} from "../../ledger/index.ts";
import { type Contract, institutionsOf, type StandingOrder, standingOrder } from "../../merchants/index.ts";
import { addDays, formatAmount, greatest, sumOf } from "../../money/index.ts";
import {
  catchUpLedgers,
  debtIn,
  markSellersSettled,
  officialNameOf,
  reviewDebt,
  sellerStatusOf,
  sellersAmong,
} from "../../payments/index.ts";
import { draftPayouts, type Payee, recordPayouts } from "./bank-payouts.ts";
import { hasOverdueDemand } from "./demands.ts";
import { payoutFeeOf } from "./fixed-charges.ts";
import { IS_OF_CLOSE } from "./payable.ts";
import { isBarred } from "./settle.ts";
import { isDue } from "./standing-orders.ts";
import { release, unreleased, type Withholding } from "./withholdings.ts";

export const payeeOfSeller = ({ partyId, code }: Contract, seller: Seller): Payee => ({
  ...{ partyId, seller, name: officialNameOf(seller), bankAccount: seller.bankAccount ?? undefined },
  code: `${code}/${seller.ledgerId - FIRST_SELLER_LEDGER}`,
  label: `a seller of merchant ${code}`,
});

const DAILY = standingOrder.parse({ code: "daily" });

function standingOrderOf(
  { payoutSchedule: { interval, day = 1, minimumMinor = "0" } }: Seller,
  currency: string,
): StandingOrder | undefined {
  if (interval === "manual") return undefined;
  return { ...DAILY, code: interval, schedule: interval, day, minimum: formatAmount(BigInt(minimumMinor), currency) };
}

interface Standing {
  seller: Seller;
  funds: Funds;
  due: Withholding[];
  /** As for a merchant: money that came after the day's cut waits for its own day, and money that left counts. */
  payableMinor: bigint;
}

async function standingsOf(
  deps: AccountDeps,
  { currency }: Contract,
  sellers: readonly Seller[],
  closing: BankingDay,
): Promise<Standing[]> {
  await catchUpLedgers(deps, sellers);
  const ids = sellers.map(({ ledgerId }) => ledgerId);
  const dueOf = groupBy(await unreleased(deps, ids, addDays(closing.day, 1)), ({ partyId }) => partyId);
  const balances = await balancesOfMany(deps.db, ids, LAST_POSITION);
  const later = await sumsOfMany(deps.db, ids, {
    after: closing.through,
    through: LAST_POSITION,
    test: not(IS_OF_CLOSE),
  });
  return sellers.map((seller) => {
    const [[funds], due] = [
      fundsAmong(balances.get(seller.ledgerId) ?? [], currency),
      dueOf.get(seller.ledgerId) ?? [],
    ];
    const gainedMinor = greatest(0n, netInto(ACCOUNTS.merchantReceivable, later.get(seller.ledgerId) ?? []));
    return {
      seller,
      funds,
      due,
      payableMinor: funds.availableMinor - gainedMinor + sumOf(due, ({ amountMinor }) => amountMinor),
    };
  });
}

async function payoutsFor(
  deps: AccountDeps,
  contract: Contract,
  standings: readonly Standing[],
  day: string,
): Promise<{ payouts: BankPayout[]; warnings: string[] }> {
  if (await isBarred(deps, contract)) return { payouts: [], warnings: [] };
  if (await hasOverdueDemand(deps, contract))
    return {
      payouts: [],
      warnings: [`the sellers of merchant ${contract.code} were not paid, because it has not met a demand`],
    };
  const timing = { ...contract.terms, calendar: (await institutionsOf(deps)).of(contract.institution).calendar };
  const funding = {
    account: ACCOUNTS.merchantReceivable,
    currency: contract.currency,
    feeMinor: await payoutFeeOf(deps, contract),
  };
  const [payouts, warnings] = [[] as BankPayout[], [] as string[]];
  for (const { seller, payableMinor } of standings) {
    const isPayable = payableMinor > 0n && seller.bankAccount && sellerStatusOf(contract, seller) === "active";
    const order = isPayable && standingOrderOf(seller, contract.currency);
    if (!order || !isDue(order, addDays(day, 1), timing)) continue;
    const drafted = await draftPayouts(
      deps,
      payeeOfSeller(contract, seller),
      { ...funding, balanceMinor: payableMinor },
      { day, orders: [order] },
    );
    payouts.push(...drafted.payouts);
    warnings.push(...drafted.warnings);
  }
  return { payouts, warnings };
}

const CLOSED_GUARD = "closed day";

/** Another close may have finished the day, and its batches may be with the bank. The lock keeps that from happening during this commit. */
const requireUnclosed = (day: string): Write =>
  required(CLOSED_GUARD, sql`select from banking_days where day = ${day}::date and closed_at is null for share`);

/** It says why payouts that were due were not made. A refund that takes from one of the sellers meanwhile has it all worked out again. */
export function settleSellers(
  deps: AccountDeps,
  contract: Contract,
  ids: readonly string[],
  closing: BankingDay,
): Promise<string[]> {
  const { day } = closing;
  return untilSettled(async () => {
    const sellers = [...(await sellersAmong(deps, contract.partyId, ids)).values()];
    const all = await standingsOf(deps, contract, sellers, closing);
    const open = all.filter(({ seller }) => (seller.settledOn ?? "") < day);
    const { payouts, warnings } = await payoutsFor(deps, contract, open, day);
    const paid = new Set(payouts.map(({ sellerId }) => sellerId));
    const settled = open.filter(({ seller, due }) => due.length > 0 || paid.has(seller.id));
    const writes = [
      ...(settled.length > 0 ? [requireUnclosed(day)] : []),
      ...markSellersSettled(
        contract.partyId,
        settled.map(({ seller }) => seller),
        day,
      ),
      ...release(
        deps,
        settled.flatMap(({ due }) => due),
        addDays(day, 1),
      ),
      ...(await recordPayouts(deps, payouts)),
    ];
    const result = await deps.db.tryCommit(writes);
    if (!result.committed) return result.guard === CLOSED_GUARD ? [] : LOST_RACE;
    // A payout that came back changes a debt without any transfer, and the platform's own payout is worked out next.
    for (const { seller, funds } of all)
      if (debtIn(funds) !== seller.debtMinor) await reviewDebt(deps, seller, contract.currency);
    return warnings;
  });
}
