/** The house's accounts are kept per party too, and summed in reports, so that one payment touches one shard. */
export const ACCOUNTS = {
  /** What we owe the merchant. */
  merchantReceivable: "merchant-receivable",
  /** Taken from the merchant for refunds that the issuer has not confirmed yet. */
  refundsInFlight: "refunds-in-flight",
  /** Taken from the merchant for payouts that have not ended yet. */
  payoutsInFlight: "payouts-in-flight",
  /** The merchant's, but not theirs to use yet. */
  awaitingEnrolment: "awaiting-enrolment",
  rollingReserve: "rolling-reserve",
  /** A payer's money that no order took, or that a host would not reverse, until it has gone back. */
  unclaimed: "unclaimed-funds",
  /** Sales, less refunds, that a bank pays to the merchant's own account. It is a record, and we owe none of it. */
  paidDirect: "paid-direct",
  /** Like `unclaimed`, for money that came to a merchant's own account. */
  unclaimedDirect: "unclaimed-direct",
  /** The other side of those two, once their day has closed. It stands for the merchant's own bank account. */
  directBank: "direct-bank",
  /** Our fees on what was paid direct. There is nothing to keep them out of, so the merchant owes them. */
  feesOwed: "fees-owed",
  /** Money on its way between a platform's ledger and a seller's. Over all ledgers it comes to zero once each transfer has arrived. */
  transit: "seller-transit",
  /** In a seller's ledger: shares that are not the seller's until the platform releases them. */
  heldShares: "held-shares",
  /** What an agent can still spend, before its overdraft. */
  agentDeposit: "agent-deposit",
  /** The bank account that deposits are paid into. */
  depositBank: "deposit-bank",
  /** Set aside for bill payments that have not ended: from the deposit, and from a payer's own money. */
  billsReserved: "bills-reserved",
  billsPrepaid: "bills-prepaid",
  agentRewards: "agent-rewards",
  /** What we owe a provider for its subscribers' payments. */
  providerPayable: (provider: string): string => `provider-payable/${provider}`,
  /** What a bank owes us for payments taken at its card terminals. */
  posReceivable: (bank: string): string => `pos-receivable/${bank}`,
  feeIncome: "fee-income",
  /** What a card scheme owes us for transactions that it has not settled yet. */
  outgoingSuspense: (scheme: string): string => `outgoing-suspense/${scheme}`,
  /** A counterparty's details pass through this to its totals, so it ends at zero when the two agree. */
  nostroSuspense: (counterparty: string): string => `nostro-suspense/${counterparty}`,
  /** What a counterparty has settled, and so is to transfer to us or we to it. */
  nostro: (counterparty: string): string => `nostro/${counterparty}`,
  /** Details that no item of ours has matched yet. */
  unmatched: (counterparty: string): string => `unmatched-suspense/${counterparty}`,
  interchangeExpense: "interchange-expense",
  interchangeIncome: "interchange-income",
  schemeCharges: "scheme-charges",
  settlementDifferences: "settlement-differences",
  /** The bank account that payouts are made from. */
  payoutBank: "payout-bank",
  /** The bank account that acquirers' transfers and merchants' fees are paid into. */
  receiptsBank: "receipts-bank",
  /** What the operator's own bank charges for its accounts and transfers. */
  bankFees: "bank-fees",
  /** Debts that will not be paid, and whatever else a correcting entry gives up or gains. */
  writeOffs: "write-offs",
  fxTrade: (currency: string): string => `fx-trade/${currency}`,
  fxRevaluation: (currency: string): string => `fx-revaluation/${currency}`,
  fxMargin: "fx-margin",
  /** In one institution's books: what it and its neighbour in the tree owe each other. */
  branch: (institution: string): string => `branch/${institution}`,
} as const;

/** Stands in for a party on what belongs to none: a settlement file, a provider's payout. */
export const HOUSE = 0;

/** Every account's name. Those that there is one of for each scheme, currency or the like end with a slash. */
export const ACCOUNT_NAMES: readonly string[] = Object.values(ACCOUNTS).map((each) =>
  typeof each === "string" ? each : each(""),
);
