import type { BankPayout } from "../../../core/finance/index.ts";
import { isInSepa } from "../../../platform/readers/index.ts";

/** Payouts for one day in one currency, from one account, that all go to Russian accounts all by SEPA, or all to other IBANs. */
export interface Batch {
  id: string;
  payouts: [BankPayout, ...BankPayout[]];
}

/** So that a name cannot pass for the lines after it, or overrun its field. */
export const oneLine = (text: string, maxLength: number): string =>
  [
    ...text
      .normalize("NFC")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim(),
  ]
    .slice(0, maxLength)
    .join("")
    .trim() || "-";

/** Euros between two accounts in the Single Euro Payments Area. */
export const isSepa = ({ currency, payer, payee }: BankPayout): boolean =>
  currency === "EUR" && isInSepa(payer.iban) && isInSepa(payee.iban);

export function batchesOf(payouts: readonly BankPayout[]): Batch[] {
  const batches = new Map<string, Batch>();
  for (const payout of payouts) {
    const { day, payOn, currency, payer, payee, number } = payout;
    const key = [payOn, currency, payer.account, payer.iban, Boolean(payee.iban), isSepa(payout)].join();
    if (!batches.get(key)?.payouts.push(payout))
      batches.set(key, { id: `${day}-${currency}-${number}`, payouts: [payout] });
  }
  return [...batches.values()];
}
