import type { Book, Change } from "../book.ts";
import { isDebit } from "../request.ts";
import type { Account } from "./account.ts";
import { tellBank } from "./core-bank.ts";
import { countDebit, countReversal } from "./usage.ts";

/**
 * The account as one message leaves it, or nothing if the card has none. The change is not yet in the book, and starts
 * with the message's own entry or the one that it names. Money is read off the difference, so the two always agree.
 */
export function accountAfter(
  { transactions: changed = [], advice }: Change,
  book: Book,
  now: Date,
): Account | undefined {
  const [subject] = changed;
  const account = book.account(subject?.accountId);
  if (!subject || account?.currency !== subject.currency) return undefined;
  const moved = (figure: "held" | "charged" | "credited") =>
    changed.reduce((sum, entry) => sum + (entry[figure] ?? 0) - (book.find(entry.key)?.[figure] ?? 0), 0);
  const movement = { rrn: subject.rrn, held: moved("held"), charged: moved("charged") - moved("credited") };
  const before = book.find(subject.key);
  // A request that was declined before the funds check never reaches the host.
  if (!before && subject.state === "declined" && subject.failedCheck !== "funds") return undefined;

  const told = tellBank(account, movement, book.isBankDown(), now);
  if (!isDebit(subject.kind)) return told;
  if (!before) return subject.state === "approved" ? countDebit(told, subject, now) : told;
  return advice?.kind === "reversal"
    ? countReversal(told, before, subject, -movement.held - movement.charged, now)
    : told;
}
