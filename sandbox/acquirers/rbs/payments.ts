// What happens to an order between its registration and the issuer's answer.
import { randomUUID } from "node:crypto";
import { type Habit, testCard } from "../../test-cards.ts";
import { passesLuhn } from "../issuer/card-number.ts";
import type { Rbs } from "./bank.ts";
import type { KeptCard, Order } from "./book.ts";

export const ACTION = {
  ...{ approved: 0, untried: -100, pending: -30001, expired: -2007, notAuthenticated: -2006, challengeFailed: -2025 },
  ...{ cardExpired: 101, wrongNumber: 111, refundInProgress: 1120, byMerchant: 4005, unanswered: 151019 },
} as const;

const ACTION_CODES_BY_ISO: Record<string, number> = { "51": 116, "43": 823, "41": 208, "57": 120, "62": 62 };
const DELAY_MS = 3000;

export const actionCodeOf = (habit: Habit | undefined): number =>
  typeof habit === "object" ? (ACTION_CODES_BY_ISO[habit.decline] ?? 5) : ACTION.approved;

export function change(rbs: Rbs, order: Order, fields: Partial<Order>): Order {
  const changed = { ...order, ...fields };
  rbs.book.save({ order: changed });
  return changed;
}

export function keptCard(number: string, expiration: string): KeptCard {
  const { authentication, issuer, merchantInitiated, refund, quirks } = testCard(number);
  const maskedPan = `${number.slice(0, 6)}**${number.slice(-4)}`;
  return { maskedPan, expiration, authentication, issuer, merchantInitiated, refund, quirks };
}

/** The action code with which the bank declines a card before any issuer sees it. */
export function faultOfCard(rbs: Rbs, number: string, expiration: string): number | undefined {
  if (!passesLuhn(number)) return ACTION.wrongNumber;
  const thisMonth = new Date(rbs.now()).toISOString().slice(0, 7).replace("-", "");
  return expiration < thisMonth ? ACTION.cardExpired : undefined;
}

/** An order whose payer has tries left goes back to unpaid, with the decline's code. */
export function decline(rbs: Rbs, order: Order, actionCode: number): Order {
  const tries = order.tries + 1;
  const state = tries < rbs.accountOf(order).tries ? "CREATED" : "DECLINED";
  const declined = change(rbs, order, { state, actionCode, tries, verdict: undefined });
  rbs.callBack(declined, order.isTwoPhase ? "approved" : "deposited", false);
  return declined;
}

function bindingFor(rbs: Rbs, { login, clientId, card, bindingId }: Order): string | undefined {
  if (bindingId || !clientId || !card) return bindingId;
  const binding = { id: randomUUID(), login, clientId, card, isActive: true };
  rbs.book.save({ binding });
  return binding.id;
}

export function approve(rbs: Rbs, order: Order, amount = order.amount): Order {
  const money: Partial<Order> = order.features.includes("VERIFY")
    ? { state: "REVERSED" }
    : {
        state: order.isTwoPhase ? "APPROVED" : "DEPOSITED",
        approved: amount,
        deposited: order.isTwoPhase ? 0 : amount,
      };
  const fields = {
    ...money,
    amount,
    actionCode: ACTION.approved,
    bindingId: bindingFor(rbs, order),
    verdict: undefined,
  };
  const paid = change(rbs, order, fields);
  rbs.callBack(paid, order.isTwoPhase ? "approved" : "deposited", true);
  return paid;
}

const conclude = (rbs: Rbs, order: Order, actionCode: number): Order =>
  actionCode === ACTION.approved ? approve(rbs, order) : decline(rbs, order, actionCode);

/** Asks the issuer. The bank reverses a request that an issuer never answers, and calls it declined. */
export function authorise(rbs: Rbs, order: Order, habit: Habit | undefined = order.card?.issuer): Order {
  if (typeof habit !== "string") return conclude(rbs, order, actionCodeOf(habit));
  const verdict = { actionCode: habit === "late" ? ACTION.approved : ACTION.unanswered, at: rbs.now() + DELAY_MS };
  return habit === "late"
    ? change(rbs, order, { state: "PENDING", actionCode: ACTION.pending, verdict })
    : change(rbs, order, { state: "CREATED", actionCode: ACTION.unanswered, verdict });
}

export const needsChallenge = ({ card }: Order): boolean =>
  card?.authentication === "challenge" || card?.authentication === "late-result";

/** Runs 3-D Secure. An order that is left `AT_ACS` waits for its challenge. */
export function authenticate(rbs: Rbs, order: Order): Order {
  const { authentication } = order.card ?? {};
  if (authentication === "R" || authentication === "N") return decline(rbs, order, ACTION.notAuthenticated);
  if (!needsChallenge(order)) return authorise(rbs, order);
  return change(rbs, order, { state: "AT_ACS", threeDs: order.threeDs ?? { id: randomUUID(), wrongCodes: 0 } });
}

/** Nothing while the ACS has not given the challenge's result. */
export function finishChallenge(rbs: Rbs, order: Order): Order | undefined {
  const result = order.threeDs?.result;
  if (order.state !== "AT_ACS" || !result || result.at > rbs.now()) return undefined;
  return result.isPassed ? authorise(rbs, order) : decline(rbs, order, ACTION.challengeFailed);
}

/** The order as it is now. Whatever time alone brings about is worked out when somebody looks. */
export function current(rbs: Rbs, order: Order): Order {
  const { verdict, state, threeDs, expiresAt } = order;
  if (verdict) return verdict.at <= rbs.now() ? conclude(rbs, order, verdict.actionCode) : order;
  const finished = threeDs?.finishUrl ? undefined : finishChallenge(rbs, order);
  if (finished) return finished;
  if ((state !== "CREATED" && state !== "AT_ACS") || expiresAt > rbs.now()) return order;
  const expired = change(rbs, order, { state: "DECLINED", actionCode: ACTION.expired });
  rbs.callBack(expired, "declinedByTimeout", true);
  return expired;
}

export const isPayable = ({ state, verdict }: Order): boolean => state === "CREATED" && !verdict;

/** Where the payer goes once the bank has finished with them. */
export function returnAddress({ id, state, returnUrl, failUrl, language }: Order): string {
  const url = new URL(state === "DECLINED" && failUrl ? failUrl : returnUrl);
  url.searchParams.append("orderId", id);
  url.searchParams.append("lang", language);
  return url.href;
}
