import { maskOf } from "../../../test-cards.ts";

/** What one message did to an account, as the core banking host is told it. */
export interface Movement {
  rrn: string;
  held: number;
  charged: number;
}

export interface QueuedAdvice extends Movement {
  attempts: number;
  /** `null` once the attempts are used up. The advice then waits for the host to come back. */
  nextAttemptAt: string | null;
}

/** The contract behind one on-us card. Amounts are minor units. */
export interface Account {
  /** The card's last four digits. */
  id: string;
  card: string;
  currency: string;
  status: "active" | "blocked" | "closed";
  stopLists: { merchants: string[]; card: boolean; client: boolean };
  limits: { singleAmount: number; dailyAmount: number; dailyCount: number };
  /** With a `barredCode`, the contract gets that answer whenever the host is down. */
  standIn: { singleAmount: number; monthlyAmount: number; barredCode: string | null };
  usage: { day: string; dailyAmount: number; dailyCount: number; month: string; standInAmount: number };
  /** The core banking host's own figures. The issuer cannot read them while the host is down. */
  bank: { balance: number; held: number };
  /** What the host last said was available, less what has been queued since. */
  cachedAvailable: number;
  queue: QueuedAdvice[];
}

const ON_US_PREFIX = "220070000000";
const OPENING_BALANCE = 100_000_00;
const STAND_IN = { singleAmount: 1_000_00, monthlyAmount: 10_000_00, barredCode: null };

function opened(id: string, differences: Partial<Account> = {}): Account {
  return {
    id,
    card: maskOf(ON_US_PREFIX + id),
    currency: "RUB",
    status: "active",
    stopLists: { merchants: [], card: false, client: false },
    limits: { singleAmount: 30_000_00, dailyAmount: 150_000_00, dailyCount: 200 },
    standIn: STAND_IN,
    usage: { day: "", dailyAmount: 0, dailyCount: 0, month: "", standInAmount: 0 },
    bank: { balance: OPENING_BALANCE, held: 0 },
    cachedAvailable: OPENING_BALANCE,
    queue: [],
    ...differences,
  };
}

export const OPENING_ACCOUNTS: readonly Account[] = [
  opened("0009"),
  opened("0017", { standIn: { ...STAND_IN, barredCode: "05" } }),
  opened("0025", { status: "blocked" }),
  opened("0033", { stopLists: { merchants: [], card: true, client: false } }),
];

/** Nothing for a card outside the issuer's own range. The account itself may not exist. */
export const accountIdOf = (cardNumber: string): string | undefined =>
  cardNumber.startsWith(ON_US_PREFIX) ? cardNumber.slice(ON_US_PREFIX.length) : undefined;

export const availableAtBank = ({ bank }: Account): number => bank.balance - bank.held;

/** How much of a debit the cached balance does not cover. */
export const shortfall = ({ cachedAvailable }: Account, amount: number): number =>
  Math.max(0, amount - Math.max(0, cachedAvailable));
