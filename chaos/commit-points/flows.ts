import { ACCOUNTS, CARDS, type FollowUp, type SellerStep, type Task } from "../workload.ts";

export interface Flow {
  task: Task;
  /** Commits count from the first request that this matches. Those before it are another flow's. */
  from?: RegExp;
  /** Commits count from the end of the task, through the scheduled close of its day and the clearing after that. */
  closesDay?: true;
}

const amount = 300_00;
const then = (...actions: FollowUp["action"][]): FollowUp[] => actions.map((action) => ({ action, amount: 100_00 }));
const byCard = (kind: "sale" | "hold" | "recurring", card: string, ...actions: FollowUp["action"][]): Task => ({
  ...{ kind, amount, card },
  followUps: then(...actions),
});
const bills = (account: string, cancels = false) => [{ account, amount, cancels }];

const split = (card: string, ...actions: SellerStep["action"][]): Task => ({
  ...{ kind: "split", amount, card },
  shares: [
    { seller: 0, amount: 100_00, hold: false },
    { seller: 1, amount: 100_00, hold: true },
  ],
  sellerSteps: actions.map((action) => ({ action, share: action === "release" ? 1 : 0, amount: 10_00 })),
});

export const FLOWS = {
  sale: { task: byCard("sale", CARDS.visa) },
  challenge: { task: byCard("sale", CARDS.challenge), from: /page/ },
  decline: { task: byCard("sale", CARDS.noFunds), from: /page/ },
  "unanswered sale": { task: byCard("sale", CARDS.silent), from: /page/ },
  refund: { task: byCard("sale", CARDS.visa, "refund"), from: /refunds/ },
  "declined refund": { task: byCard("sale", CARDS.noRefunds, "refund"), from: /refunds/ },
  "partial reversal": { task: byCard("sale", CARDS.visa, "reduce"), from: /cancel/ },
  "hold, increment and capture": { task: byCard("hold", CARDS.visa, "increment", "capture"), from: /page/ },
  "refused capture": { task: byCard("hold", CARDS.noCaptures, "capture"), from: /capture/ },
  "refused reversal": { task: byCard("sale", CARDS.noReversals, "reduce"), from: /cancel/ },
  "cancelled capture": { task: byCard("hold", CARDS.visa, "capture", "uncapture"), from: /captures/ },
  "refused reversal of a capture": {
    task: byCard("hold", CARDS.noReversals, "capture", "uncapture"),
    from: /captures/,
  },
  "cancelled hold": { task: byCard("hold", CARDS.visa, "cancel"), from: /cancel/ },
  "approved review": { task: { kind: "review", amount, card: CARDS.visa, decision: "approve" }, from: /page/ },
  "rejected review": { task: { kind: "review", amount, card: CARDS.visa, decision: "reject" }, from: /reject/ },
  "mandate and charge": { task: byCard("recurring", CARDS.visa, "charge"), from: /page/ },
  "unanswered charge": { task: byCard("recurring", CARDS.silentLater, "charge"), from: /charges/ },
  "subscription and fiscal receipt": {
    task: { kind: "subscription", amount, card: CARDS.visa },
    from: /subscriptions/,
  },
  "instalments, repayment and refund": { task: { kind: "instalments", amount, card: CARDS.visa }, from: /page/ },
  "SBP and refund": { task: { kind: "sbp", amount, followUps: then("refund") }, from: /sbp/ },
  "SBP after a cancellation": { task: { kind: "sbp", amount, followUps: [], isCancelledFirst: true }, from: /cancel/ },
  payout: { task: { kind: "payout", amount: 1_00, card: CARDS.visa } },
  "unanswered payout": { task: { kind: "payout", amount: 1_00, card: CARDS.silent }, from: /page/ },
  "slow payout": { task: { kind: "payout", amount: 1_00, card: CARDS.slowCredits }, from: /page/ },
  "final refund": { task: byCard("sale", CARDS.finalCredits, "refund"), from: /refunds/ },
  "split sale": { task: split(CARDS.visa), from: /page/ },
  "split refund": { task: split(CARDS.visa, "share refund"), from: /refunds/ },
  "declined split refund": { task: split(CARDS.noRefunds, "share refund"), from: /refunds/ },
  "release, transfer and seller's payout": {
    task: split(CARDS.visa, "release", "reversed transfer", "seller's payout"),
    from: /release/,
  },
  "Pay-logic payment": { task: { kind: "paylogic", bills: bills(ACCOUNTS.good) } },
  "Pay-logic cancellation": { task: { kind: "paylogic", bills: bills(ACCOUNTS.good, true) }, from: /cancellation/ },
  "Pay-logic lost answer": { task: { kind: "paylogic", bills: bills(ACCOUNTS.answerLost) } },
  "VsePlatezhi payment": { task: { kind: "vseplatezhi", bills: bills(ACCOUNTS.good) } },
  "VsePlatezhi basket": { task: { kind: "basket", bills: bills(ACCOUNTS.good), card: CARDS.visa } },
  "VsePlatezhi returned basket": {
    task: { kind: "basket", bills: bills(ACCOUNTS.refusedLater), card: CARDS.visa },
    from: /status/,
  },
  "day close": { task: byCard("sale", CARDS.visa), closesDay: true },
  "day close with sellers": { task: split(CARDS.visa), closesDay: true },
} satisfies Record<string, Flow>;

export type FlowName = keyof typeof FLOWS;
export const FLOW_NAMES = Object.keys(FLOWS) as FlowName[];
