import type { Document, SellerTransfer } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, type Entry, entriesAcross, requireReturnable } from "../../ledger/index.ts";
import type { Merchant } from "../../merchants/index.ts";
import { settingInMinor, settled } from "../../money/index.ts";
import { planDebts, sellersDebt } from "../sellers/debts.ts";
import { sendTransfers } from "../sellers/transfers.ts";
import { totalOfShares, transfersOfShares } from "../splits/shares.ts";
import { counterpartyOf, isDirect } from "./store.ts";

const {
  merchantReceivable: merchant,
  feeIncome: income,
  refundsInFlight: inFlight,
  payoutsInFlight: payouts,
  awaitingEnrolment: awaiting,
  rollingReserve: reserve,
  unclaimed,
} = ACCOUNTS;
/** Stands for the outgoing suspense account of the document's own counterparty. */
const scheme = "scheme";

type Amount = "amountMinor" | "feeMinor" | "awaitingMinor" | "reserveMinor";
type Posting = readonly [kind: string, debit: string, credit: string, amount: Amount];

// A hold posts nothing. A refund does not give back the fee, but a reversal does: the sale never happened.
// biome-ignore format: a table reads by its columns
const POSTINGS = {
  charged:           [["sale",            scheme,   merchant, "amountMinor"],   ["fee",            merchant, income,   "feeMinor"],
                      ["await",           merchant, awaiting, "awaitingMinor"], ["reserve",        merchant, reserve,  "reserveMinor"]],
  "sale-reversed":   [["reversal",        merchant, scheme,   "amountMinor"],   ["fee-return",     income,   merchant, "feeMinor"],
                      ["await-return",    awaiting, merchant, "awaitingMinor"], ["reserve-return", reserve,  merchant, "reserveMinor"]],
  "refund-begun":    [["refund-reserve",  merchant, inFlight, "amountMinor"]],
  "refund-approved": [["refund",          inFlight, scheme,   "amountMinor"]],
  "refund-failed":   [["refund-release",  inFlight, merchant, "amountMinor"]],
  "refund-reversed": [["refund-reversal", scheme,   merchant, "amountMinor"]],
  "paid-out":        [["payout",          payouts,  scheme,   "amountMinor"],   ["fee",            payouts,  income,   "feeMinor"]],
  "stray-received":  [["stray",           scheme,   unclaimed, "amountMinor"]],
  "stray-returned":  [["stray-return",    unclaimed, scheme,  "amountMinor"]],
  // A credit that had failed, and so had its reserve freed, turns out to be approved.
  "refund-retaken":  [["refund-retake",   merchant, inFlight, "amountMinor"]],
  "payout-retaken":  [["payout-retake",   merchant, payouts,  "amountMinor"],   ["fee-retake",     merchant, payouts,  "feeMinor"]],
  // The host refuses an advice that has been posted. A reversal's money is then the payer's, and anything else was never ours.
  "reversal-refused": [["refusal",        scheme,   unclaimed, "amountMinor"]],
  "debit-refused":   [["refusal",         merchant, scheme,   "amountMinor"],   ["fee-refusal",    income,   merchant, "feeMinor"]],
} as const satisfies Record<string, readonly Posting[]>;

export type PostingEvent = keyof typeof POSTINGS;

/** Money that went to a merchant's own account is only recorded, so nothing is reserved or kept back, and a fee is a debt. */
function asDirect([kind, debit, credit, amount]: Posting): Posting[] {
  if (amount === "feeMinor")
    return [debit === income ? [kind, income, ACCOUNTS.feesOwed, amount] : [kind, ACCOUNTS.feesOwed, income, amount]];
  const record = [debit, credit].includes(unclaimed) ? ACCOUNTS.unclaimedDirect : ACCOUNTS.paidDirect;
  if (debit === scheme) return [[kind, scheme, record, amount]];
  return credit === scheme ? [[kind, record, scheme, amount]] : [];
}

/** The scheme's side is in the payment's currency, and all else in the merchant's. */
function entriesOf(document: Document, [kind, debit, credit, field]: Posting): Entry[] {
  const [network, amountMinor] = [ACCOUNTS.outgoingSuspense(counterpartyOf(document)), document[field]];
  if (debit === scheme) return entriesAcross(document.fx, { kind, debit: network, credit, amountMinor });
  if (credit === scheme)
    return entriesAcross(document.fx, { kind, debit: network, credit: debit, amountMinor: -amountMinor });
  const isSettled = field === "awaitingMinor" || field === "reserveMinor";
  const inOwn = isSettled ? amountMinor : settled(document, amountMinor);
  return [{ kind, debit, credit, amountMinor: inOwn, currency: document.fx?.to }];
}

/** What each event does to the sellers who have shares in its document: the kind of transfer, and whether it is to them or from them. */
const TRANSFERS: Partial<Record<PostingEvent, [kind: SellerTransfer["kind"], sign: bigint]>> = {
  charged: ["share", 1n],
  "sale-reversed": ["share-cancellation", -1n],
  "refund-begun": ["share-refund", -1n],
  "refund-failed": ["share-refund-return", 1n],
  "refund-reversed": ["share-refund-return", 1n],
  "refund-retaken": ["share-refund", -1n],
};

function transfersFor(
  { shares, partyId, orderId, id, currency }: Document,
  event: PostingEvent,
  now: Date,
): SellerTransfer[] {
  const [kind, sign = 0n] = TRANSFERS[event] ?? [];
  // What the failure gave back may have been released since, so it is not looked for among what is held.
  const moved = event === "refund-retaken" ? shares?.map((share) => ({ ...share, heldMinor: "0" })) : shares;
  return moved && kind
    ? transfersOfShares(moved, sign, { partyId, orderId, causeId: id, kind, currency, createdAt: now })
    : [];
}

export function postFor(document: Document, event: PostingEvent, now: Date): Write[] {
  const postings: readonly Posting[] = POSTINGS[event];
  const entries = (isDirect(document) ? postings.flatMap(asDirect) : postings).flatMap((posting) =>
    entriesOf(document, posting),
  );
  return sendTransfers(transfersFor(document, event, now), now, [{ source: document, entries }]);
}

/**
 * Goes before a posting that takes money back from the merchant. It fails, under `FUNDS_GUARD`, if they cannot cover it. Sellers
 * cover their own shares as far as they can, and the platform the rest. With no `merchant`, the money goes whoever has it.
 */
export async function coverFor(
  platform: Platform,
  document: Document,
  event: PostingEvent,
  merchant?: Merchant,
): Promise<Write[]> {
  if (isDirect(document) || (event !== "refund-begun" && event !== "sale-reversed")) return [];
  const debts = await planDebts(platform, transfersFor(document, event, document.createdAt));
  if (!merchant) return debts.writes;
  const [{ partyId, shares }, { currency, terms }] = [document, merchant];
  const covered = requireReturnable(
    { partyId, currency, pledged: sellersDebt(partyId) },
    settled(document, document.amountMinor) - totalOfShares(shares, "netMinor") + debts.addedMinor,
    settled(document, document.feeMinor),
    settingInMinor(terms.refundOverdraft, currency),
  );
  return [...covered, ...debts.writes];
}
