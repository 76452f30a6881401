// Money that reaches the operator's own bank account: an acquirer's net transfer, and the fees that a merchant owes.

import type { Platform } from "../../../platform/platform.ts";
import { spellingAmong } from "../../../platform/readers/index.ts";
import { ACCOUNTS, balancesOf, eitherWay, HOUSE, post } from "../../ledger/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { PROVIDER_PREFIX, presentedTo } from "../clearing/index.ts";
import { type Booking, type BookingResult, bookOnce, type Entered } from "./store.ts";

const { receiptsBank, schemeCharges, feesOwed, nostro } = ACCOUNTS;

function bookEntry(
  platform: Platform,
  given: Omit<Booking, "id" | "createdAt" | "orderId">,
  debit: string,
  credit: string,
): Promise<BookingResult> {
  return bookOnce(platform, { ...given, orderId: null }, async (booking) =>
    post(booking, [eitherWay({ kind: given.kind, debit, credit, amountMinor: given.amountMinor })], booking.createdAt),
  );
}

/** More than is owed stays to the merchant's credit, against later fees. */
export function bookFeePayment(
  platform: Platform,
  { partyId, currency }: Contract,
  entered: Entered,
): Promise<BookingResult> {
  return bookEntry(
    platform,
    { ...entered, partyId, currency, kind: "fee-payment", counterparty: "" },
    receiptsBank,
    feesOwed,
  );
}

export interface Expected {
  counterparty: string;
  currency: string;
  /** Below zero, the bank has transferred too much, or is to take money from us. */
  amountMinor: bigint;
}

/** What each bank or scheme has settled, less what it has transferred. */
export async function expectedTransfers({ db }: Platform): Promise<Expected[]> {
  return (await balancesOf(db, HOUSE))
    .filter(({ account }) => account.startsWith(nostro("")) && !account.startsWith(nostro(PROVIDER_PREFIX)))
    .map(({ account, currency, balanceMinor }) => ({
      counterparty: account.slice(nostro("").length),
      currency,
      amountMinor: -balanceMinor,
    }));
}

/** A `bank-charge` is what the bank kept beyond its tariff. Either lowers the transfer that is expected. */
export async function bookFromBank(
  platform: Platform,
  kind: "bank-transfer" | "bank-charge",
  { counterparty: named, ...entered }: Entered & Pick<Booking, "counterparty" | "currency">,
): Promise<BookingResult> {
  const known = (await presentedTo(platform)).filter((code) => !code.startsWith(PROVIDER_PREFIX));
  const counterparty = spellingAmong(known, named);
  if (!counterparty)
    return {
      refusal: `no closed day has payments through ${JSON.stringify(named)}; there are: ${known.join(", ") || "none"}`,
    };
  const debit = kind === "bank-transfer" ? receiptsBank : schemeCharges;
  return bookEntry(platform, { ...entered, partyId: HOUSE, kind, counterparty }, debit, nostro(counterparty));
}
