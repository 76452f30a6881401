import { and, desc, inArray, isNotNull, lt } from "drizzle-orm";
import { type BankPayout, bankingDays, bankPayouts } from "../../../../drizzle/schema/index.ts";
import { cutPage, type Page } from "../../../platform/db/paging.ts";
import type { Platform } from "../../../platform/platform.ts";
import { isInSepa } from "../../../platform/readers/index.ts";
import { isInDayBatch, payoutNumbered } from "./bank-payouts.ts";

/**
 * What the bank is given as one file: a close's payouts for one day in one currency, from one account, that all go to Russian
 * accounts, all by SEPA, or all to other IBANs. An order on demand is a batch by itself. The id ends with the first payout's number.
 */
export interface Batch {
  id: string;
  payouts: [BankPayout, ...BankPayout[]];
}

/** Euros between two accounts in the Single Euro Payments Area. */
export const isSepa = ({ currency, payer, payee }: BankPayout): boolean =>
  currency === "EUR" && isInSepa(payer.iban) && isInSepa(payee.iban);

/** A payment order's number has at most six digits. */
export const paymentOrderNumber = (payoutNumber: bigint): bigint => ((payoutNumber - 1n) % 999_999n) + 1n;

/** The payouts are in the order of their numbers. */
export function batchesOf(payouts: readonly BankPayout[]): Batch[] {
  const batches = new Map<string, Batch>();
  for (const payout of payouts) {
    const { day, payOn, currency, payer, payee, number } = payout;
    const key = isInDayBatch(payout)
      ? [day, payOn, currency, payer.account, payer.iban, Boolean(payee.iban), isSepa(payout)].join()
      : String(number);
    if (!batches.get(key)?.payouts.push(payout))
      batches.set(key, { id: `${day}-${currency}-${number}`, payouts: [payout] });
  }
  return [...batches.values()];
}

/** Newest first. A close that is under way may yet add to its batches, so they are left out until it ends. */
export async function batchesOfDays({ db }: Platform, days: string[]): Promise<Batch[]> {
  const isClosed = and(inArray(bankingDays.day, days), isNotNull(bankingDays.closedAt));
  const closed = new Set((await db.orm.select().from(bankingDays).where(isClosed)).map(({ day }) => day));
  const payouts = await db.orm
    .select()
    .from(bankPayouts)
    .where(inArray(bankPayouts.day, days))
    .orderBy(bankPayouts.day, bankPayouts.number);
  return batchesOf(payouts.filter((payout) => !isInDayBatch(payout) || closed.has(payout.day))).reverse();
}

/** By its id, or by the number of any payout in it. */
export async function findBatch(platform: Platform, name: string): Promise<Batch | undefined> {
  const [, start, number] = /^(?:payouts-)?(\d{4}-\d\d-\d\d-[A-Z]{3}-)?(\d{1,18})$/i.exec(name.trim()) ?? [];
  const payout = number && (await payoutNumbered(platform, BigInt(number)));
  if (!payout) return undefined;
  return (await batchesOfDays(platform, [payout.day])).find(({ id, payouts }) =>
    start ? id === start.toUpperCase() + number : payouts.some((each) => each.id === payout.id),
  );
}

/** Those of the latest `days` days that have any. The cursor is a date. */
export async function listBatches(platform: Platform, days: number, cursor = "9999-12-31"): Promise<Page<Batch>> {
  const { day } = bankPayouts;
  const found = await platform.db.orm
    .selectDistinct({ day })
    .from(bankPayouts)
    .where(lt(day, cursor))
    .orderBy(desc(day))
    .limit(days + 1);
  const { rows, next } = cutPage(found, days, (last) => last.day);
  return {
    rows: await batchesOfDays(
      platform,
      rows.map((row) => row.day),
    ),
    next,
  };
}
