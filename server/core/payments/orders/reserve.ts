import type { Order } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { ACCOUNTS, post, requireAvailable } from "../../ledger/index.ts";
import { sellersDebt } from "../sellers/debts.ts";
import { draftSellerTransfer, sendTransfers } from "../sellers/transfers.ts";

const { merchantReceivable, payoutsInFlight } = ACCOUNTS;
const reservedFor = (order: Order): bigint => order.amountMinor + order.payoutFeeMinor;

/** A seller's payout is the platform's order, so its amount and fee pass through the platform's balance. */
export function transferForPayout(order: Order, kind: "seller-payout" | "seller-payout-return", now: Date): Write[] {
  const { partyId, id: orderId, sellerId, currency } = order;
  if (!sellerId) return [];
  const amountMinor = kind === "seller-payout" ? -reservedFor(order) : reservedFor(order);
  return sendTransfers(
    [draftSellerTransfer({ partyId, orderId, sellerId, kind, amountMinor, currency, createdAt: now })],
    now,
  );
}

/** Sets a payout's amount and fee aside. It fails its commit, under `FUNDS_GUARD`, if the merchant has less than that. A seller's balance is for the caller to check. */
export function reservePayout(order: Order): Write[] {
  const entry = {
    kind: "payout-reserve",
    debit: merchantReceivable,
    credit: payoutsInFlight,
    amountMinor: reservedFor(order),
  };
  const funded = order.sellerId
    ? transferForPayout(order, "seller-payout", order.createdAt)
    : requireAvailable({ ...order, pledged: sellersDebt(order.partyId) }, entry.amountMinor);
  return [...funded, ...post(order, [entry], order.createdAt)];
}

/** For an order that has ended for good with nothing sent. Nothing unless it is a payout. */
export function releasePayout(order: Order): Write[] {
  const entry = {
    kind: "payout-release",
    debit: payoutsInFlight,
    credit: merchantReceivable,
    amountMinor: reservedFor(order),
  };
  if (order.intent !== "payout") return [];
  return [
    ...post(order, [entry], order.changedAt),
    ...transferForPayout(order, "seller-payout-return", order.changedAt),
  ];
}
