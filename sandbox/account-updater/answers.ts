import { passesLuhn } from "../acquirers/issuer/card-number.ts";
import { type CardStates, lineOf, successorOf } from "../acquirers/issuer/reissues.ts";
import { cardIdOf } from "../acquirers/issuer/transaction.ts";
import type { CardEvent } from "../test-cards.ts";

export interface Inquiry {
  id: string;
  number: string;
  expiry: string;
}

export interface Answer extends Partial<Inquiry> {
  result: string;
  errorCode?: string;
}

const WITHOUT_NEWS: Partial<Record<CardEvent, Answer>> = {
  closed: { result: "C" },
  stopped: { result: "S" },
  unlisted: { result: "U" },
  withheld: { result: "J", errorCode: "issuer-withholds" },
  "contact-holder": { result: "Q" },
};

/** By the issuer's own record of the card, or of the last one that has replaced it. */
export function answerTo(seed: string, states: CardStates, asked: Inquiry, now: Date): Answer {
  if (!passesLuhn(asked.number)) return { result: "J", errorCode: "bad-number" };
  let { number, expiry } = asked;
  for (const cardId of lineOf(states, cardIdOf(seed, number))) {
    const state = states(cardId);
    if (!state) break;
    const answer = WITHOUT_NEWS[state.event];
    if (answer) return answer;
    if (state.event === "replaced") number = successorOf(seed, number);
    expiry = state.expiry;
  }
  if (expiry < now.toISOString().slice(0, 7)) return { result: "C" };
  if (number !== asked.number) return { result: "A", number, expiry };
  return expiry === asked.expiry ? { result: "V" } : { result: "E", expiry };
}
