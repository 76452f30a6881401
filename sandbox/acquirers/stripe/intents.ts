// What can happen to an intent, whether through the API, on the payment page or in the Dashboard.
import type { Bank } from "./bank.ts";
import { type Intent, newId, type Terms } from "./book.ts";
import { type Problem, problemOf } from "./cards.ts";
import { Refusal, unexpectedState } from "./errors.ts";
import { showCharge, showPayment } from "./objects.ts";

const HOLD_SECONDS = 7 * 24 * 3600;
const VISA_OFF_SESSION_HOLD_SECONDS = (4 * 24 + 18) * 3600;

export const change = ({ book }: Bank, intent: Intent, changes: Partial<Intent>): Intent =>
  book.save("intents", { ...intent, ...changes });

export function newIntent(bank: Bank, account: string, terms: Terms, more: Partial<Intent>): Intent {
  const [id, created] = [newId(terms.kind === "payment" ? "pi" : "seti"), bank.seconds()];
  const status = more.method ? "requires_confirmation" : "requires_payment_method";
  return bank.book.save("intents", { ...terms, id, account, created, status, received: 0, refunds: [], ...more });
}

export function cancel(bank: Bank, intent: Intent): Intent {
  const cancelled = change(bank, intent, { status: "canceled", error: undefined });
  if (intent.kind === "payment")
    void bank.webhooks.send(intent.account, "payment_intent.canceled", showPayment(bank, cancelled));
  return cancelled;
}

/** As it is now: a hold runs out. */
export function currentIntent(bank: Bank, intent: Intent): Intent {
  const hasRunOut = intent.status === "requires_capture" && bank.seconds() >= (intent.captureBefore ?? Infinity);
  return hasRunOut ? cancel(bank, intent) : intent;
}

/** The card comes off the intent, which waits for another. */
export const fail = (bank: Bank, intent: Intent, problem: Problem): Intent =>
  change(bank, intent, {
    ...{ status: "requires_payment_method", method: undefined },
    error: { ...problem, method: intent.method ?? "" },
  });

/** Asks the issuer of the intent's card. */
export function authorise(bank: Bank, intent: Intent, { isOffSession = false } = {}): Intent {
  const { kind, method = "", isManual, amount } = intent;
  const card = bank.book.methods.get(method)?.card;
  const decline = bank.faults.decline ?? card?.decline ?? (isOffSession ? card?.declineOffSession : undefined);
  const charge = kind === "payment" ? { id: newId("ch"), method, isPaid: !decline } : undefined;
  if (decline) return fail(bank, { ...intent, charge }, problemOf(decline));
  const holdSeconds = isOffSession && card?.brand === "visa" ? VISA_OFF_SESSION_HOLD_SECONDS : HOLD_SECONDS;
  const captureBefore = bank.seconds() + holdSeconds;
  const result = isManual ? { status: "requires_capture", captureBefore } : { status: "succeeded", received: amount };
  return change(bank, intent, { ...result, charge, error: undefined });
}

export function capture(bank: Bank, intent: Intent, amount = intent.amount): Intent {
  if (intent.status !== "requires_capture") throw unexpectedState("capture", intent.status);
  if (amount > intent.amount)
    throw new Refusal(400, "The amount to capture is more than the capturable amount.", {
      ...{ code: "amount_too_large", param: "amount_to_capture" },
    });
  if (bank.book.methods.get(intent.method ?? "")?.card.refusesCaptures)
    throw new Refusal(402, "The capture was declined.", { type: "card_error", code: "card_declined" });
  const captured = change(bank, intent, { status: "succeeded", received: amount });
  void bank.webhooks.send(intent.account, "charge.captured", showCharge(bank, captured) ?? {});
  return captured;
}
