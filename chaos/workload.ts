import { type Random, seeded } from "./random.ts";

// What the clients will ask for. It is all drawn before the run, so no result can change it. Amounts are in kopecks.

export const CARDS = {
  visa: "4111111111111111",
  mastercard: "5555555555554444",
  mir: "2200000000000004",
  challenge: "4000000000000101",
  noFunds: "4000000000005100",
  noFundsLater: "4000000000005118",
  noRefunds: "4000000000005134",
  silent: "4000000000009102",
  late: "4000000000009110",
  silentLater: "4000000000009128",
  noCaptures: "4000000000005142",
  noReversals: "4000000000005159",
  finalCredits: "4000000000009136",
  slowCredits: "4000000000009144",
  slowDebits: "4000000000009151",
  answersTwice: "4000000000009169",
  changesAnswer: "4000000000009177",
};

export const ACCOUNTS = {
  good: "9132345678",
  unknown: "9130000000",
  refusedLater: "9130000001",
  answerLost: "9130000002",
};

export interface Bill {
  account: string;
  amount: number;
  cancels?: boolean;
}

/** What follows a payment. Each has an amount of its own, below the payment's. */
export interface FollowUp {
  action: "refund" | "reduce" | "increment" | "capture" | "uncapture" | "cancel" | "charge";
  amount: number;
}

/** Its amount is in tens of kopecks, so that a commission of a tenth needs no rounding. */
export interface DrawnShare {
  seller: number;
  amount: number;
  hold: boolean;
}

/** What follows a split payment, for the seller of one of its shares. */
export interface SellerStep {
  action: "share refund" | "release" | "transfer" | "reversed transfer" | "seller's payout";
  share: number;
  amount: number;
}

export type Task =
  | { kind: "sale" | "hold" | "recurring"; amount: number; card: string; followUps: FollowUp[] }
  | { kind: "sbp"; amount: number; followUps: FollowUp[]; isCancelledFirst?: boolean }
  | { kind: "review"; amount: number; card: string; decision: "approve" | "reject" }
  | { kind: "payout"; amount: number; card: string }
  | { kind: "split"; amount: number; card: string; shares: DrawnShare[]; sellerSteps: SellerStep[] }
  | { kind: "fiscal sale"; amount: number; card: string; isRefunded: boolean }
  | { kind: "subscription" | "instalments"; amount: number; card: string }
  | { kind: "paylogic" | "vseplatezhi"; bills: Bill[] }
  | { kind: "basket"; bills: Bill[]; card: string };

/** One client's piece of business, from its first request to its last. */
export type Scenario = Task & {
  name: string;
  /** Which of the merchants or agents. */
  party: number;
  /** What keeps a repeat from creating a second payment. */
  guard: "reference" | "key";
  /** The account at a bank that its merchant is paid through. Left out, that is the issuer or the SBP bank. */
  account?: BankAccount;
};

export const PARTIES = 2;

/** Each takes the card on the bank's page or on ours, and has a merchant to itself. The last is one of three that its merchant cascades among. */
export const BANK_ACCOUNTS = [
  "tbank-page",
  "tbank-own",
  "rbs-page",
  "rbs-own",
  "yookassa-page",
  "yookassa-own",
  "stripe-page",
  "cascade",
] as const;
export type BankAccount = (typeof BANK_ACCOUNTS)[number];

export const partyAt = (account: BankAccount): number => PARTIES + BANK_ACCOUNTS.indexOf(account);
/** Its receipts go to ATOL Online. The first merchants' go through the fiscal adapter. */
export const ATOL_PARTY = PARTIES + BANK_ACCOUNTS.length;

/** A marketplace, whose few sellers all of its clients share. */
export const PLATFORM_PARTY = ATOL_PARTY + 1;
const SELLERS = 6;
const SELLER_STEPS = { "share refund": 5, release: 3, transfer: 1, "reversed transfer": 1, "seller's payout": 1 };

const KINDS = {
  ...{ sale: 24, hold: 8, recurring: 8, sbp: 10, payout: 5, paylogic: 26, vseplatezhi: 14, basket: 5 },
  ...{ "fiscal sale": 6, subscription: 4, instalments: 4, split: 10 },
};
const CARD_WEIGHTS = {
  ...{ visa: 30, mastercard: 20, mir: 25, challenge: 10, noFunds: 4 },
  ...{ noFundsLater: 3, noRefunds: 3, silent: 2, late: 2, silentLater: 1 },
  ...{
    noCaptures: 4,
    noReversals: 4,
    finalCredits: 3,
    slowCredits: 3,
    slowDebits: 1,
    answersTwice: 2,
    changesAnswer: 1,
  },
};

const BANK_KINDS = { sale: 4, hold: 2, recurring: 2, sbp: 2 };
const BANK_CARD_WEIGHTS = {
  ...{ visa: 30, mir: 30, challenge: 15, noFunds: 4, noFundsLater: 3 },
  ...{ noRefunds: 3, silent: 3, silentLater: 3, noCaptures: 4 },
};

function drawTask(random: Random, account?: BankAccount): Task {
  const isAtBank = account !== undefined;
  const atBank = account === "stripe-page" ? { ...BANK_KINDS, sbp: 0 } : BANK_KINDS;
  const kind = isAtBank ? random.weighted(atBank) : random.weighted(KINDS);
  const amount = random.between(100_00, 5000_00);
  const card = CARDS[isAtBank ? random.weighted(BANK_CARD_WEIGHTS) : random.weighted(CARD_WEIGHTS)];
  const some = <Item>(least: number, most: number, draw: () => Item): Item[] =>
    Array.from({ length: random.between(least, most) }, draw);
  const step = (action: FollowUp["action"]): FollowUp => ({
    action,
    amount: random.between(1_00, Math.floor(amount / 3)),
  });
  const bill = (): Bill => ({
    account: ACCOUNTS[random.weighted({ good: 92, unknown: 3, refusedLater: 3, answerLost: 2 })],
    amount: random.between(10_00, 1000_00),
    cancels: kind === "paylogic" && random.chance(0.03),
  });

  switch (kind) {
    case "sale": {
      // A bank may make a reduction as a refund, and money for a card that takes none would be owed for ever.
      const reduce = isAtBank && card === CARDS.noRefunds ? 0 : 1;
      return { kind, amount, card, followUps: some(0, 2, () => step(random.weighted({ refund: 4, reduce }))) };
    }
    case "hold": {
      const end = some(random.chance(0.9) ? 1 : 0, 1, () => step(random.weighted({ capture: 3, cancel: 1 })));
      return { kind, amount, card, followUps: [...some(0, isAtBank ? 0 : 1, () => step("increment")), ...end] };
    }
    case "recurring":
      return { kind, amount, card, followUps: some(1, 6, () => step("charge")) };
    case "sbp":
      return { kind, amount, followUps: some(0, 1, () => step("refund")), isCancelledFirst: random.chance(0.1) };
    case "split": {
      const [first, tens] = [
        random.between(0, SELLERS - 1),
        (most: number): number => 10 * random.between(10, Math.floor(most / 10)),
      ];
      const shares = some(1, 3, () => ({ amount: tens(amount / 4), hold: random.chance(0.3) })).map((share, index) => ({
        ...share,
        seller: (first + index) % SELLERS,
      }));
      const sellerSteps = some(0, card === CARDS.changesAnswer ? 0 : 3, () => {
        const share = random.between(0, shares.length - 1);
        return {
          action: random.weighted(SELLER_STEPS),
          share,
          amount: 10 * random.between(1, Math.floor((shares[share]?.amount ?? 0) / 30)),
        };
      });
      return { kind, amount, card, shares, sellerSteps };
    }
    case "fiscal sale":
      return { kind, amount, card, isRefunded: random.chance(0.4) };
    case "subscription":
    case "instalments":
      // These go on until they are paid, so their cards must pay in the end.
      return {
        kind,
        amount: amount + 300_00,
        card: CARDS[random.pick(["visa", "mir", "challenge", "answersTwice"] as const)],
      };
    case "payout":
      return { kind, amount: Math.floor(amount / 10), card };
    case "paylogic":
      return { kind, bills: some(1, 24, bill) };
    case "vseplatezhi":
      return { kind, bills: [bill()] };
    case "basket":
      return { kind, bills: some(1, 3, bill), card };
  }
}

/** An operation is one payment, payout, bill payment or receipt, or one later step of it. Repeats and questions do not count. */
function operationsIn(task: Task): number {
  if ("bills" in task) return task.bills.reduce((sum, { cancels }) => sum + (cancels ? 2 : 1), 0);
  if (task.kind === "fiscal sale") return task.isRefunded ? 4 : 2;
  if (task.kind === "subscription" || task.kind === "instalments") return 3;
  if (task.kind === "split") return 1 + task.sellerSteps.length;
  return 1 + ("followUps" in task ? task.followUps.length : 0);
}

/** `bankShare` of the scenarios go through a bank with an HTTP API. */
export function workloadOf(seed: number, operations: number, bankShare = 0): Scenario[] {
  const random = seeded(seed, "workload");
  const scenarios: Scenario[] = [];
  for (let planned = 0; planned < operations; ) {
    const account = bankShare > 0 && random.chance(bankShare) ? random.pick(BANK_ACCOUNTS) : undefined;
    const task = drawTask(random, account);
    // A client could not tell which of its later steps a changed answer is about.
    if ("followUps" in task && "card" in task && task.card === CARDS.changesAnswer) task.followUps = [];
    if (task.kind === "fiscal sale" && task.card === CARDS.changesAnswer) task.isRefunded = false;
    const isAtAtol = (task.kind === "fiscal sale" || task.kind === "subscription") && random.chance(0.5);
    const guard = random.pick(["reference", "key"] as const);
    const ownParty = task.kind === "split" ? PLATFORM_PARTY : isAtAtol ? ATOL_PARTY : undefined;
    const party = account ? partyAt(account) : (ownParty ?? random.between(0, PARTIES - 1));
    scenarios.push({ ...task, name: `e${scenarios.length}`, party, guard, account });
    planned += operationsIn(task);
  }
  return scenarios;
}
