import { and, eq, isNull, type SQL } from "drizzle-orm";
import { type BankAccount, type BankPayout, bankPayouts, type Seller } from "../../../../drizzle/schema/index.ts";
import { todayOf } from "../../../platform/clock.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { insertRows } from "../../../platform/db/rows.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import type { Problem } from "../../../platform/files/json-file.ts";
import { byKey, newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type AccountDeps, notifyAccount } from "../../events/index.ts";
import { ACCOUNTS, HOUSE, post, postAll } from "../../ledger/index.ts";
import {
  type BankAccountSettings,
  bankAccountFaults,
  type Contract,
  type Institution,
  institutionsOf,
  isAbroad,
  payingAccountOf,
  type StandingOrder,
  terminalsOf,
} from "../../merchants/index.ts";
import { addDays, dottedDate, toWorkingDay } from "../../money/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { sharesOf } from "./standing-orders.ts";

export interface Payee {
  partyId: number;
  /** Such as `merchant 777`, for the operator. */
  label: string;
  name: string;
  /** Its number or code, for the payment's purpose. */
  code: string;
  bankAccount?: BankAccountSettings;
  /** Set if it is one of the party's sellers that is paid. */
  seller?: Pick<Seller, "id" | "ledgerId">;
}

export interface Funding {
  account: string;
  currency: string;
  balanceMinor: bigint;
  /** Kept out of each payout. */
  feeMinor?: bigint;
}

/** What differs between a standing order's payout and one on demand. */
type Terms = Pick<BankPayout, "day" | "payOn" | "standingOrder" | "reference" | "amountMinor"> &
  Pick<StandingOrder, "payee" | "purpose">;

/** The `standingOrder` of a payout that the party asked for. Unlike one that the operator orders, it goes in its day's batch. */
export const ON_REQUEST = "on-request";

export const isInDayBatch = ({ reference, standingOrder }: BankPayout): boolean =>
  reference === null || standingOrder === ON_REQUEST;

/** The ledger that a payout is taken from. */
export const ledgerOf = ({ partyId, sellerLedgerId }: BankPayout): number => sellerLedgerId ?? partyId;

/** A close that is catching up must not ask the bank for a day that has passed. */
export function payDayOf({ clock }: Platform, { timeZone, calendar }: Institution, day: string): string {
  const [due, today] = [addDays(day, 1), todayOf({ clock, timeZone })];
  return due >= today ? due : toWorkingDay(calendar, today, "next");
}

/** Why no transfer can be made between the two. Details that were stored before they were checked are caught here. */
function obstacleTo(
  payer: BankAccount | undefined,
  payee: BankAccount | undefined,
  currency: string,
): string | undefined {
  if (!payer) return `the head office has no account in ${currency}`;
  if (!payee) return "it has no bankAccount";
  const faults = [
    ...bankAccountFaults(payee, currency).map((fault) => `the payee's ${fault.join(" ")}`),
    ...bankAccountFaults(payer, currency).map((fault) => `the head office's ${fault.join(" ")}`),
  ];
  return faults.length > 0 ? `the payout is held back, because ${faults.join("; ")}` : undefined;
}

const accountFor = (
  order: Pick<StandingOrder, "payee">,
  { name, bankAccount }: Pick<Payee, "name" | "bankAccount">,
): BankAccount | undefined => {
  const details = order.payee ?? bankAccount;
  return details && { name, ...details };
};

/** What is wrong with the details that a party's standing orders pay to. Those payouts wait until it is mended. */
export function faultsHoldingPayouts(contract: Contract): Problem[] {
  const faults = contract.terms.standingOrders.flatMap((order) => {
    const payee = accountFor(order, contract);
    return payee ? bankAccountFaults(payee, contract.currency) : [];
  });
  return [...new Map(faults)].map(([path, message]) => ({ path, message }));
}

function purposeOf(payee: BankAccount, code: string, day: string): string {
  return isAbroad(payee)
    ? `Settlement under contract ${code} up to and including ${day}`
    : `Расчёты по договору ${code} по ${dottedDate(day)} включительно. НДС не облагается`;
}

export async function draftPayout(
  platform: Platform,
  party: Omit<Payee, "label">,
  { account, currency, feeMinor = 0n }: Omit<Funding, "balanceMinor">,
  terms: Terms,
): Promise<BankPayout | { obstacle: string }> {
  const [payer, payee] = [payingAccountOf((await institutionsOf(platform)).head, currency), accountFor(terms, party)];
  const obstacle = obstacleTo(payer, payee, currency);
  if (!payer || !payee || obstacle) return { obstacle: obstacle ?? "" };
  return {
    ...{ ...terms, partyId: party.partyId, id: newId(), number: await platform.counters.next("bank payouts") },
    ...{ account, feeMinor, currency, payer, payee },
    purpose: terms.purpose ?? purposeOf(payee, party.code, terms.day),
    ...{ createdAt: platform.clock.now(), isFollowed: true, handedOn: null, paidOn: null },
    ...{ returnedAt: null, returnReason: null },
    ...{ sellerId: party.seller?.id ?? null, sellerLedgerId: party.seller?.ledgerId ?? null },
  };
}

/**
 * What the standing orders make of a balance at a day's close. One with no sound account leaves its share in place, and so
 * does one whose share the fee would use up.
 */
export async function draftPayouts(
  platform: Platform,
  party: Payee,
  funding: Funding,
  { day, orders }: { day: string; orders: readonly StandingOrder[] },
): Promise<{ payouts: BankPayout[]; warnings: string[] }> {
  const { balanceMinor, currency, feeMinor = 0n } = funding;
  const payOn = payDayOf(platform, (await institutionsOf(platform)).head, day);
  const [payouts, warnings] = [[] as BankPayout[], [] as string[]];
  for (const { order, amountMinor: shareMinor } of sharesOf(orders, balanceMinor, currency)) {
    if (shareMinor <= feeMinor) continue;
    const { code, payee, purpose } = order;
    const terms = { day, payOn, standingOrder: code, reference: null, amountMinor: shareMinor - feeMinor };
    const draft = await draftPayout(platform, party, funding, { ...terms, payee, purpose });
    if ("obstacle" in draft) warnings.push(`${party.label} was not paid by standing order ${code}: ${draft.obstacle}`);
    else payouts.push(draft);
  }
  return { payouts, warnings };
}

/** For payouts of one party. */
async function announced(
  deps: AccountDeps,
  type: "bank-payout-sent" | "bank-payout-returned",
  payouts: readonly BankPayout[],
): Promise<Write[]> {
  const partyId = payouts[0]?.partyId ?? HOUSE;
  const terminals = partyId === HOUSE ? [] : await terminalsOf(deps, partyId);
  return payouts.flatMap((payout) => notifyAccount(deps, terminals, { type, payout }));
}

/** For payouts of one party, which may be to many of its sellers. */
export async function recordPayouts(deps: AccountDeps, payouts: readonly BankPayout[]): Promise<Write[]> {
  const [first] = payouts;
  if (!first) return [];
  const postings = payouts.map((payout) => ({
    source: { ...payout, partyId: ledgerOf(payout) },
    // The fee goes first. A refund may overdraw by the fees kept since the last payout, and this is not one of those.
    entries: [
      { kind: "payout-fee", debit: payout.account, credit: ACCOUNTS.feeIncome, amountMinor: payout.feeMinor },
      { kind: "bank-payout", debit: payout.account, credit: ACCOUNTS.payoutBank, amountMinor: payout.amountMinor },
    ],
  }));
  return [
    insertRows(bankPayouts, [...payouts], "payout"),
    ...postAll(postings, first.createdAt),
    ...(await announced(deps, "bank-payout-sent", payouts)),
  ];
}

/** It returns to the balance that it was taken from, with its fee. The commit fails if it has done so before. */
export async function planReturn(deps: AccountDeps, sent: BankPayout, returnReason: string): Promise<Write[]> {
  const change = { returnedAt: deps.clock.now(), returnReason: maskIfCard(returnReason) };
  const { account: credit, amountMinor, feeMinor } = sent;
  const entries = [
    { kind: "bank-payout-return", debit: ACCOUNTS.payoutBank, credit, amountMinor },
    { kind: "payout-fee-return", debit: ACCOUNTS.feeIncome, credit, amountMinor: feeMinor },
  ];
  const isOut = and(byKey(bankPayouts, sent), isNull(bankPayouts.returnedAt));
  return [
    guarded("payout", build.update(bankPayouts).set(change).where(isOut)),
    ...post({ ...sent, partyId: ledgerOf(sent) }, entries, change.returnedAt),
    ...(await announced(deps, "bank-payout-returned", [{ ...sent, ...change }])),
  ];
}

/** The bank has sent it back. False if it had come back before. */
export async function returnPayout(deps: AccountDeps, sent: BankPayout, returnReason: string): Promise<boolean> {
  return (await deps.db.tryCommit(await planReturn(deps, sent, returnReason))).committed;
}

export async function findPayout({ db }: Platform, key: RowKey): Promise<BankPayout | undefined> {
  return (await db.orm.select().from(bankPayouts).where(byKey(bankPayouts, key)))[0];
}

export async function payoutNumbered({ db }: Platform, number: bigint): Promise<BankPayout | undefined> {
  return (await db.orm.select().from(bankPayouts).where(eq(bankPayouts.number, number)))[0];
}

/** The party's own payouts, or those to one of its sellers. */
export const isPayoutTo = (sellerId: string | null | undefined): SQL =>
  sellerId ? eq(bankPayouts.sellerId, sellerId) : isNull(bankPayouts.sellerId);

export function listPayouts({ db }: Platform, page: PageRequest, sellerId?: string): Promise<Page<BankPayout>> {
  return pageOf(db, bankPayouts, bankPayouts.id, page, isPayoutTo(sellerId));
}

/** What goes in the day's batches, for every party and seller. There are a few for each, however many payments the day had. */
export async function payoutsOfDay({ db }: Platform, day: string): Promise<BankPayout[]> {
  return (await db.orm.select().from(bankPayouts).where(eq(bankPayouts.day, day)).orderBy(bankPayouts.number)).filter(
    isInDayBatch,
  );
}

export function payoutsAmong({ db }: Platform, partyId: number, ids: readonly string[]): Promise<BankPayout[]> {
  return db.orm
    .select()
    .from(bankPayouts)
    .where(and(eq(bankPayouts.partyId, partyId), isAnyKeyOf(bankPayouts.id, ids)));
}
