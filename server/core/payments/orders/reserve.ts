import type { Order } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { ACCOUNTS, post, requireAvailable } from "../../ledger/index.ts";

const { merchantReceivable, payoutsInFlight } = ACCOUNTS;
const reservedFor = (order: Order): bigint => order.amountMinor + order.payoutFeeMinor;

/** Sets a payout's amount and fee aside. It fails its commit, under `FUNDS_GUARD`, if the merchant has less than that. */
export function reservePayout(order: Order): Write[] {
  const entry = {
    kind: "payout-reserve",
    debit: merchantReceivable,
    credit: payoutsInFlight,
    amountMinor: reservedFor(order),
  };
  return [...requireAvailable(order, entry.amountMinor), ...post(order, [entry], order.createdAt)];
}

/** For an order that has ended for good with nothing sent. Nothing unless it is a payout. */
export function releasePayout(order: Order): Write[] {
  const entry = {
    kind: "payout-release",
    debit: payoutsInFlight,
    credit: merchantReceivable,
    amountMinor: reservedFor(order),
  };
  return order.intent === "payout" ? post(order, [entry], order.changedAt) : [];
}
