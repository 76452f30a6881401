// What happened to one payment at a bank that does not tell us.
import type { RowKey } from "../../../platform/ids.ts";
import type { AccountDeps } from "../../events/index.ts";
import {
  type AcquiringDeps,
  counterpartyOf,
  type Document,
  documentsOf,
  findDeal,
  isKeptByBank,
  planRefundAtBank,
} from "../../payments/index.ts";
import { checkAgain } from "../clearing/index.ts";
import { planLostChargeback } from "../disputes/index.ts";
import { type Booking, type BookingResult, bookOnce, type Entered } from "./store.ts";

export type PaymentBooking = Extract<Booking["kind"], "refund" | "chargeback">;

/** The first authorisation of a paid order, if its bank keeps each payment as one record. Other banks send us their files. */
export async function bookablePayment(deps: AcquiringDeps, order: RowKey): Promise<Document | undefined> {
  const deal = await findDeal(deps, order);
  const payment = deal?.capturedMinor
    ? (await documentsOf(deps, order)).find(({ id }) => id === deal.openingId)
    : undefined;
  return payment && isKeptByBank(payment) ? payment : undefined;
}

export async function bookOnPayment(
  deps: AcquiringDeps & AccountDeps,
  kind: PaymentBooking,
  order: RowKey,
  entered: Entered,
): Promise<BookingResult> {
  const payment = await bookablePayment(deps, order);
  if (!payment) return { refusal: "it is not a payment that was charged through a bank's HTTP API" };
  const { partyId, orderId, currency } = payment;
  const given = { ...entered, partyId, orderId, currency, kind, counterparty: counterpartyOf(payment) };
  return bookOnce(deps, given, async (booking) => {
    const writes = await (kind === "refund" ? planRefundAtBank : planLostChargeback)(deps, payment, booking);
    return "refusal" in writes ? writes : [...writes, checkAgain(payment, booking.createdAt)];
  });
}
