import { randomBytes, randomInt } from "node:crypto";
import { declineOf, type Facts } from "./checks.ts";
import { shortfall } from "./on-us/account.ts";
import { isDebit, isOpening, type RequestKind } from "./request.ts";
import { entryFor, type Transaction } from "./transaction.ts";

type Approval = (own: Transaction, original: Transaction | undefined) => [own: Transaction, original?: Transaction];

const APPROVALS: Record<RequestKind, Approval> = {
  sale: (own) => [{ ...own, charged: own.amount }],
  preauthorisation: (own) => [{ ...own, held: own.amount, hold: "active" }],
  verification: (own) => [{ ...own, responseCode: "85" }],
  increment: (own, hold) => [own, hold && { ...hold, held: hold.held + own.amount }],
  refund: (own, paid) => [own, paid && { ...paid, charged: paid.charged - own.amount }],
  payout: (own) => [{ ...own, credited: own.amount }],
};

/** The request's own entry, and what it names if that changes too. */
export function authorise(kind: RequestKind, facts: Facts): ReturnType<Approval> {
  const { request, cardId, original, account, book, now } = facts;
  const standIn = (account && book.isBankDown()) || undefined;
  const entry = { kind, ...entryFor(request, cardId, now), standIn, credited: kind === "payout" ? 0 : undefined };
  const decline = declineOf(facts);
  if (decline) return [{ ...entry, state: "declined", ...decline }];
  const approved: Transaction = {
    ...entry,
    state: "approved",
    stands: request.amount,
    fromLimiter: account && standIn && isDebit(kind) ? shortfall(account, request.amount) : undefined,
    responseCode: "00",
    authCode: String(randomInt(100_000, 1_000_000)),
    transactionId: isOpening(kind) ? randomBytes(8).toString("hex").slice(1).toUpperCase() : undefined,
  };
  return APPROVALS[kind](approved, original);
}
