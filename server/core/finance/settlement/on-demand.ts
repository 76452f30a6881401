import { and, eq, sql } from "drizzle-orm";
import { type BankPayout, bankPayouts } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { required } from "../../../platform/db/writes.ts";
import type { AccountDeps } from "../../events/index.ts";
import { ACCOUNTS } from "../../ledger/index.ts";
import { type Contract, institutionsOf, payingAccountOf } from "../../merchants/index.ts";
import { formatMoney, greatest, toWorkingDay } from "../../money/index.ts";
import { changeSeller, fundsOfSeller, loadSeller, sellerStatusOf } from "../../payments/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { openDay } from "../banking-day/cut.ts";
import { draftPayout, type Funding, ON_REQUEST, type Payee, payDayOf, recordPayouts } from "./bank-payouts.ts";
import { hasOverdueDemand } from "./demands.ts";
import { payoutFeeOf } from "./fixed-charges.ts";
import { evaluate, ownBalance, requirePayable, unpaidRewards } from "./payable.ts";
import { payeeOfSeller } from "./sellers.ts";
import { isBarred } from "./settle.ts";

export interface OrderOnDemand {
  /** The same one again finds the first payout. */
  reference: string;
  /** By default all that can be paid. */
  amountMinor?: bigint;
  /** An agent's rewards, in place of its balance. */
  isOfRewards?: boolean;
  /** One of a platform's sellers, in place of the platform itself. */
  sellerId?: string;
  /** The party itself asks, so the payout waits for the day's batch. */
  isOnRequest?: boolean;
}

interface Refusal {
  refusal: string;
  cause: "not-allowed" | "no-paying-account" | "insufficient-funds" | "reference-in-use";
}

export type OnDemandResult = { outcome: "prepared" | "repeated"; payout: BankPayout } | Refusal;

async function earlierResult(
  { db }: AccountDeps,
  { partyId }: Contract,
  { reference, amountMinor, sellerId = null }: Omit<OrderOnDemand, "sellerId"> & { sellerId?: string | null },
): Promise<OnDemandResult | undefined> {
  const isNamed = and(eq(bankPayouts.partyId, partyId), sql`lower(${bankPayouts.reference}) = lower(${reference})`);
  const [payout] = await db.orm.select().from(bankPayouts).where(isNamed);
  if (!payout) return undefined;
  if (payout.sellerId !== sellerId)
    return { refusal: "that reference has been booked for another payee", cause: "reference-in-use" };
  return (amountMinor ?? payout.amountMinor) === payout.amountMinor
    ? { outcome: "repeated", payout }
    : {
        refusal: `that reference has been booked for ${formatMoney(payout.amountMinor, payout.currency)}`,
        cause: "reference-in-use",
      };
}

/** The money that a payout is taken from. */
interface Purse extends Omit<Funding, "currency"> {
  payee: Omit<Payee, "label">;
  /** They fail the payout's commit if the money has gone meanwhile. */
  guards(payout: BankPayout): Write[];
}

async function purseOfParty(
  deps: AccountDeps,
  contract: Contract,
  day: string,
  isOfRewards = false,
): Promise<Purse | string> {
  if (isOfRewards && !contract.isAgent) return "only an agent has rewards";
  const [account, payable, feeMinor] = isOfRewards
    ? [ACCOUNTS.agentDeposit, unpaidRewards(contract, day), 0n]
    : [ACCOUNTS.merchantReceivable, ownBalance(contract), await payoutFeeOf(deps, contract)];
  const balanceMinor = await evaluate(deps.db, payable);
  return { payee: contract, account, feeMinor, balanceMinor, guards: (payout) => requirePayable(payout, payable) };
}

async function purseOfSeller(deps: AccountDeps, contract: Contract, sellerId: string): Promise<Purse | string> {
  const seller = await loadSeller(deps, { partyId: contract.partyId, sellerId });
  if (await hasOverdueDemand(deps, contract)) return "the platform has not met the operator's demand";
  const status = sellerStatusOf(contract, seller);
  if (status !== "active")
    return status === "suspended" ? "the seller is suspended" : "the operator has yet to approve the seller";
  return {
    ...{
      payee: payeeOfSeller(contract, seller),
      account: ACCOUNTS.merchantReceivable,
      feeMinor: await payoutFeeOf(deps, contract),
    },
    balanceMinor: (await fundsOfSeller(deps, seller, contract.currency)).availableMinor,
    guards: () => [changeSeller(seller).changed],
  };
}

/** A batch must not grow once its day's close has begun. It goes after the payout's entries, whose lock keeps the day from being cut. */
const requireOpenDay = (day: string): Write =>
  required("open day", sql`select where not exists (select from banking_days where day >= ${day}::date)`);

async function plan(
  deps: AccountDeps,
  contract: Contract,
  { reference, isOfRewards, sellerId, isOnRequest, amountMinor: wantedMinor }: OrderOnDemand,
): Promise<{ payout: BankPayout; writes: Write[] } | Refusal> {
  if (await isBarred(deps, contract))
    return { refusal: "it is not active, or is on the stop list", cause: "not-allowed" };
  const [{ currency }, { day }] = [contract, await openDay(deps)];
  const purse = await (sellerId
    ? purseOfSeller(deps, contract, sellerId)
    : purseOfParty(deps, contract, day, isOfRewards));
  if (typeof purse === "string") return { refusal: purse, cause: "not-allowed" };
  const mostMinor = greatest(0n, purse.balanceMinor - (purse.feeMinor ?? 0n));
  const amountMinor = wantedMinor ?? mostMinor;
  if (mostMinor === 0n) return { refusal: "there is nothing to pay out", cause: "insufficient-funds" };
  if (amountMinor > mostMinor)
    return { refusal: `at most ${formatMoney(mostMinor, currency)} can be paid out`, cause: "insufficient-funds" };

  const { head } = await institutionsOf(deps);
  if (!payingAccountOf(head, currency))
    return {
      refusal: `the head office has no account in ${currency} to pay from; the operator enters it in the cabinet, under Tariffs, on the tab Institutions`,
      cause: "no-paying-account",
    };
  const earliest = isOnRequest ? payDayOf(deps, head, day) : todayOf({ clock: deps.clock, timeZone: head.timeZone });
  const payOn = toWorkingDay(head.calendar, earliest, "next");
  const terms = { day, payOn, standingOrder: isOnRequest ? ON_REQUEST : "on-demand", reference, amountMinor };
  const payout = await draftPayout(deps, purse.payee, { ...purse, currency }, terms);
  if ("obstacle" in payout) return { refusal: payout.obstacle, cause: "not-allowed" };
  const recorded = await recordPayouts(deps, [payout]);
  return { payout, writes: [...purse.guards(payout), ...recorded, ...(isOnRequest ? [requireOpenDay(day)] : [])] };
}

/** Pays a party or its seller out now, to its own bank account, whatever its schedule says. Today's takings count too. */
export function payNow(deps: AccountDeps, contract: Contract, given: OrderOnDemand): Promise<OnDemandResult> {
  const order = { ...given, reference: maskIfCard(given.reference.trim()) };
  return untilSettled<OnDemandResult>(async () => {
    const earlier = await earlierResult(deps, contract, order);
    if (earlier) return earlier;
    const planned = await plan(deps, contract, order);
    // Its twin may have taken the money meanwhile.
    if ("refusal" in planned) return (await earlierResult(deps, contract, order)) ?? planned;
    const { committed } = await deps.db.tryCommit(planned.writes);
    return committed ? { outcome: "prepared", payout: planned.payout } : LOST_RACE;
  });
}
