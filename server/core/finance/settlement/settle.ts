import type { BankingDay } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { AccountDeps } from "../../events/index.ts";
import { ACCOUNTS, HOUSE, requireAvailable } from "../../ledger/index.ts";
import { type Contract, institutionsOf } from "../../merchants/index.ts";
import { addDays } from "../../money/index.ts";
import { isStopped, stoppableMerchant } from "../../payments/index.ts";
import { listedCounterparties } from "../clearing/index.ts";
import { draftPayouts, recordPayout } from "./bank-payouts.ts";
import { payableBalance, payableRewards, payableToProvider } from "./payable.ts";
import { isDue } from "./standing-orders.ts";
import { closeCycle } from "./turnover.ts";
import { release, unreleased } from "./withholdings.ts";

export interface Settlement {
  writes: Write[];
  warnings: string[];
}

/** What the next day's opening brings a party: funds that have waited long enough, and then its payouts. */
export async function settleParty(deps: AccountDeps, contract: Contract, closing: BankingDay): Promise<Settlement> {
  const { partyId, code, currency, isAgent, terms } = contract;
  const [{ day }, date] = [closing, addDays(closing.day, 1)];
  const { calendar } = (await institutionsOf(deps)).of(contract.institution);
  const due = await unreleased(deps, partyId, date);
  const settlement: Settlement = {
    writes: [...(await closeCycle(deps, contract, day)), ...release(deps, due, date)],
    warnings: [],
  };
  const isBarred = contract.state !== "active" || (await isStopped(deps, stoppableMerchant(contract.number)));
  const payee = { ...contract, label: `${isAgent ? "agent" : "merchant"} ${code}` };
  for (const source of isBarred ? [] : (["balance", "rewards"] as const)) {
    const orders = terms.standingOrders.filter(
      (order) => order.source === source && isDue(order, date, { ...terms, calendar }),
    );
    if (orders.length === 0) continue;
    const [account, balanceMinor] =
      source === "rewards"
        ? [ACCOUNTS.agentDeposit, await payableRewards(deps.db, contract, closing)]
        : [
            ACCOUNTS.merchantReceivable,
            due.reduce((sum, each) => sum + each.amountMinor, await payableBalance(deps.db, contract, closing)),
          ];
    const { payouts, warnings } = await draftPayouts(deps, payee, { account, currency, balanceMinor }, { day, orders });
    settlement.warnings.push(...warnings);
    for (const payout of payouts)
      settlement.writes.push(
        ...requireAvailable(payout, payout.amountMinor, account),
        ...(await recordPayout(deps, payout)),
      );
  }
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
      for (const payout of payouts) settlement.writes.push(...(await recordPayout(deps, payout)));
    }
  }
  return settlement;
}
