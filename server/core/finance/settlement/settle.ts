import type { BankingDay, Unpaid } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { AccountDeps } from "../../events/index.ts";
import { ACCOUNTS, HOUSE } from "../../ledger/index.ts";
import { type Contract, institutionsOf } from "../../merchants/index.ts";
import { addDays } from "../../money/index.ts";
import { isStopped, stoppableMerchant } from "../../payments/index.ts";
import { listedCounterparties } from "../clearing/index.ts";
import { draftPayouts, recordPayouts } from "./bank-payouts.ts";
import { reviewDemand } from "./demands.ts";
import { chargeCycle, payoutFeeOf } from "./fixed-charges.ts";
import { evaluate, ownBalance, payableBalance, payableToProvider, requirePayable, unpaidRewards } from "./payable.ts";
import { isDue } from "./standing-orders.ts";
import { closeCycle } from "./turnover.ts";
import { causeOfNoPayout } from "./unpaid.ts";
import { release, unreleased, type Withholding } from "./withholdings.ts";

export interface Settlement {
  writes: Write[];
  warnings: string[];
  unpaid?: Unpaid;
}

const gainOf = (released: readonly Withholding[], from?: string): bigint =>
  released.reduce((sum, { account, amountMinor }) => sum + ((from ?? account) === account ? amountMinor : 0n), 0n);

/** A party that is not active, or is on the stop list, is paid nothing. */
export const isBarred = async (deps: AccountDeps, { state, number }: Contract): Promise<boolean> =>
  state !== "active" || (await isStopped(deps, stoppableMerchant(number)));

/** What the next day's opening brings a party: funds that have waited long enough, its fixed charges, and then its payouts. */
export async function settleParty(deps: AccountDeps, contract: Contract, closing: BankingDay): Promise<Settlement> {
  const { partyId, code, currency, isAgent, terms } = contract;
  const [{ day }, date] = [closing, addDays(closing.day, 1)];
  const { calendar } = (await institutionsOf(deps)).of(contract.institution);
  const due = await unreleased(deps, partyId, date);
  const charges = await chargeCycle(deps, contract, day);
  const settlement: Settlement = {
    writes: [
      ...(await closeCycle(deps, contract, day)),
      ...release(deps, due, date),
      ...charges.writes,
      ...(await reviewDemand(deps, contract, gainOf(due, ACCOUNTS.rollingReserve) - charges.totalMinor)),
    ],
    warnings: [],
  };
  const payee = { ...contract, label: `${isAgent ? "agent" : "merchant"} ${code}` };
  const balanceMinor = (await payableBalance(deps.db, contract, closing)) + gainOf(due) - charges.totalMinor;
  const passed = { isBarred: await isBarred(deps, contract), isDue: false, isHeldBack: false };
  let isPaid = false;
  for (const source of passed.isBarred ? [] : (["balance", "rewards"] as const)) {
    const orders = terms.standingOrders.filter(
      (order) => order.source === source && isDue(order, date, { ...terms, calendar }),
    );
    if (orders.length === 0) continue;
    const funding =
      source === "rewards"
        ? { account: ACCOUNTS.agentDeposit, balanceMinor: await evaluate(deps.db, unpaidRewards(contract, day)) }
        : {
            account: ACCOUNTS.merchantReceivable,
            balanceMinor,
            feeMinor: await payoutFeeOf(deps, contract),
          };
    const { payouts, warnings } = await draftPayouts(deps, payee, { ...funding, currency }, { day, orders });
    settlement.warnings.push(...warnings);
    if (source === "balance")
      [passed.isDue, passed.isHeldBack, isPaid] = [true, warnings.length > 0, payouts.length > 0];
    for (const payout of payouts)
      settlement.writes.push(
        ...requirePayable(payout, source === "rewards" ? unpaidRewards(contract, day) : ownBalance(contract)),
        ...(await recordPayouts(deps, [payout])),
      );
  }
  if (balanceMinor > 0n && !isPaid)
    settlement.unpaid = { cause: causeOfNoPayout(contract, passed), amountMinor: String(balanceMinor) };
  return settlement;
}

/** Goes after every party's books for the day. */
export async function settleProviders(deps: AccountDeps, closing: BankingDay): Promise<Settlement> {
  const { day } = closing;
  const timing = { calendar: (await institutionsOf(deps)).head.calendar, billingDay: 31 };
  const settlement: Settlement = { writes: [], warnings: [] };
  for (const { code, bankAccount, standingOrders } of await listedCounterparties(deps)) {
    const orders = standingOrders.filter((order) => isDue(order, addDays(day, 1), timing));
    const payee = { partyId: HOUSE, label: code, name: code, code, bankAccount };
    for (const [currency, balanceMinor] of orders.length > 0 ? await payableToProvider(deps.db, code, closing) : []) {
      const funding = { account: ACCOUNTS.nostro(code), currency, balanceMinor };
      const { payouts, warnings } = await draftPayouts(deps, payee, funding, { day, orders });
      settlement.warnings.push(...warnings);
      for (const payout of payouts) settlement.writes.push(...(await recordPayouts(deps, [payout])));
    }
  }
  return settlement;
}
