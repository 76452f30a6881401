import { type BankPayout as StoredPayout, stageOf } from "../../../core/finance/index.ts";
import type { Funds } from "../../../core/ledger/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { Balance, BankPayout } from "./schemas.ts";

export function presentBankPayout(payout: StoredPayout): BankPayout {
  const { currency, standingOrder, payOn, payee, returnReason } = payout;
  return {
    ...{ id: publicId("bpo", payout.id), number: String(payout.number) },
    status: payout.returnedAt ? "returned" : "sent",
    ...{ stage: stageOf(payout), fee: Number(payout.feeMinor), paidOn: payout.paidOn },
    ...{ amount: Number(payout.amountMinor), currency, standingOrder, bankingDay: payout.day, payOn },
    account: (payee.iban ?? payee.account ?? "").slice(-4),
    ...(payout.sellerId && { sellerId: publicId("sel", payout.sellerId) }),
    reference: payout.reference,
    returnReason,
    createdAt: payout.createdAt.toISOString(),
  };
}

export const presentFunds = (funds: Funds, sellersDebtMinor: bigint): Balance["balances"][number] => ({
  currency: funds.currency,
  amount: Number(funds.availableMinor),
  refundsInFlight: Number(funds.refundsInFlightMinor),
  payoutsInFlight: Number(funds.payoutsInFlightMinor),
  awaitingEnrolment: Number(funds.awaitingEnrolmentMinor),
  rollingReserve: Number(funds.rollingReserveMinor),
  total: Number(funds.totalMinor),
  paidDirect: Number(funds.paidDirectMinor),
  feesOwed: Number(funds.feesOwedMinor),
  held: Number(funds.heldMinor),
  sellersDebt: Number(sellersDebtMinor),
});
