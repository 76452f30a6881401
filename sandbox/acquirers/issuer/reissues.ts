// What has happened to cards since they were issued. The issuer decides by it, and tells the schemes' account updater.
import { derive } from "../../secrets.ts";
import { type CardEvent, REISSUED_EXPIRY, TEST_CARDS, testCard } from "../../test-cards.ts";
import { passesLuhn } from "./card-number.ts";
import type { CardRequest } from "./request.ts";
import { cardIdOf } from "./transaction.ts";

/** It holds no number: a successor's is worked out again from that of the card that it replaces. */
export interface CardState {
  cardId: string;
  event: CardEvent;
  /** Of the renewed card or the successor, as `YYYY-MM`. */
  expiry: string;
  successorId?: string;
  /** A test card. It still pays when its payer is there, so that anyone can begin a mandate on it. */
  sparesPayer?: true;
}

export type CardStates = (cardId: string) => CardState | undefined;

const MAX_GENERATIONS = 100;

export function successorOf(seed: string, number: string): string {
  const digits = [...derive(seed, "successor", number)].map((byte) => byte % 10).join("");
  const stem = (number.slice(0, 6) + digits).slice(0, number.length - 1);
  return testCard(number).successor ?? stem + [..."0123456789"].find((last) => passesLuhn(stem + last));
}

export function stateAfter(seed: string, number: string, event: CardEvent, expiry = REISSUED_EXPIRY): CardState {
  const successorId = event === "replaced" ? cardIdOf(seed, successorOf(seed, number)) : undefined;
  return { cardId: cardIdOf(seed, number), event, expiry, successorId };
}

export const openingStates = (seed: string): CardState[] =>
  TEST_CARDS.flatMap(({ number, event }) => (event ? { ...stateAfter(seed, number, event), sparesPayer: true } : []));

/** The card, and each that has replaced it in turn. */
export function lineOf(states: CardStates, cardId: string): string[] {
  const line = [cardId];
  for (let next = states(cardId)?.successorId; next && line.length < MAX_GENERATIONS; next = states(next)?.successorId)
    line.push(next);
  return line;
}

/** The response code for a payment with details that are out of date. */
export function outdatedCode(state: CardState | undefined, { initiator, expiry }: CardRequest): string | undefined {
  const isMerchants = initiator === "M";
  if (!state || (state.sparesPayer && !isMerchants)) return undefined;
  const hasOldExpiry = expiry !== undefined && expiry !== state.expiry.slice(2).replace("-", "");
  const codes: Partial<Record<CardEvent, string | false>> = {
    replaced: "14",
    renewed: hasOldExpiry && "54",
    closed: "46",
    stopped: isMerchants && "R1",
  };
  return codes[state.event] || undefined;
}
