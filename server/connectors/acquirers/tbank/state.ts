// Asks the bank about a payment, and words that as the result of its first authorisation.
import type { AcquirerResult, BankCard } from "../../../core/payments/index.ts";
import { cardsAnswer, orderAnswer, plain, stateAnswer } from "./answers.ts";
import { type Client, isSuccess, UNKNOWN } from "./client.ts";
import { APPROVED, declineOf, isUnknownToBank, NO_ERROR, NOT_FOUND } from "./codes.ts";
import { stageOf } from "./statuses.ts";

export interface State {
  reference: string;
  status: string;
  /** What is left of it. */
  amountMinor?: bigint;
  orderId?: string;
  errorCode: string;
  /** What it was really paid with. The bank's page offers more than cards. */
  source?: string;
}

/** What a notification or an authorisation's answer tells, and `GetState` does not. */
export interface Told {
  PaymentId?: string;
  ErrorCode?: string;
  Pan?: string;
  ExpDate?: string;
  RebillId?: string;
}

export interface Question {
  isHold: boolean;
  /** The payer has the bank's page, and may try another card there. */
  isOnBankPage?: boolean;
  /** Given if the approval must bring a token. */
  tokenOwner?: string;
  told?: Told;
}

type Unheard = typeof NOT_FOUND | typeof UNKNOWN;

const LAPSED = { outcome: "declined", responseCode: "05", hasExpired: true } as const;

export async function stateOf(client: Client, reference: string): Promise<State | Unheard> {
  const reply = await client.post("GetState", { PaymentId: reference }, stateAnswer);
  if (!("body" in reply)) return UNKNOWN;
  const { Status: status, Amount: amountMinor, OrderId: orderId, ErrorCode: errorCode, Params } = reply.body;
  // A failed payment may come with its own error code, but no refused question shows that money has moved.
  if (!status || !(reply.body.Success || ["rejected", "stumbled", "lapsed"].includes(stageOf(status))))
    return isUnknownToBank(errorCode) ? NOT_FOUND : UNKNOWN;
  const source = Params?.find(({ Key }) => Key === "Source")?.Value;
  return { reference, status, amountMinor, orderId, errorCode, source };
}

/** For a payment whose `Init` went unanswered. The bank may list several, and one with money comes first. */
export async function stateOfOrder(client: Client, orderId: string): Promise<State | Unheard> {
  const reply = await client.post("CheckOrder", { OrderId: orderId }, orderAnswer);
  if (!("body" in reply)) return UNKNOWN;
  if (!isSuccess(reply.body)) return isUnknownToBank(reply.body.ErrorCode) ? NOT_FOUND : UNKNOWN;
  const [payment] = [
    ["held", "charged"],
    ["moving"],
    ["waiting", "stumbled"],
    ["rejected", "undone", "lapsed"],
  ].flatMap((stages) => reply.body.Payments?.filter(({ Status }) => stages.includes(stageOf(Status))) ?? []);
  return payment ? stateOf(client, payment.PaymentId) : NOT_FOUND;
}

/** Only `CheckOrder` gives the RRN and a decline's code. A result stands without them. */
async function detailsOf(client: Client, { orderId, reference }: State): Promise<{ RRN?: string; ErrorCode?: string }> {
  const reply = orderId ? await client.post("CheckOrder", { OrderId: orderId }, orderAnswer) : UNKNOWN;
  return ("body" in reply && reply.body.Payments?.find(({ PaymentId }) => PaymentId === reference)) || {};
}

function cardOf({ Pan, ExpDate = "", RebillId: token }: Told): BankCard | undefined {
  if (!Pan && !token) return undefined;
  const [, month, year] = /^(0[1-9]|1[0-2])(\d\d)$/.exec(ExpDate) ?? [];
  return { mask: Pan ?? "", expiryMonth: Number(month ?? 0), expiryYear: year ? 2000 + Number(year) : 0, token };
}

/** The customer is this payment's alone. If it has two tokens even so, neither is known to be of the card that paid. */
async function listedCardOf(client: Client, CustomerKey: string): Promise<Told | undefined> {
  const reply = await client.post("GetCardList", { CustomerKey }, cardsAnswer);
  const cards = "body" in reply ? reply.body.Cards.filter(({ Status, RebillId }) => Status !== "D" && RebillId) : [];
  return cards.length === 1 ? cards[0] : undefined;
}

async function approvalOf(client: Client, state: State, told: Told, tokenOwner?: string): Promise<AcquirerResult> {
  if (state.amountMinor === undefined) return UNKNOWN;
  const [{ RRN: rrn }, listed] = await Promise.all([
    detailsOf(client, state),
    tokenOwner && !told.RebillId ? listedCardOf(client, tokenOwner) : undefined,
  ]);
  const card = cardOf(listed ?? { ...told, RebillId: tokenOwner && told.RebillId });
  const { reference: issuerReference, amountMinor } = state;
  return { outcome: "approved", responseCode: APPROVED, issuerReference, amountMinor, rrn, card };
}

async function rejectionOf(client: Client, state: State, told: Told): Promise<AcquirerResult> {
  const known = [state.errorCode, told.ErrorCode].find((code) => code && code !== NO_ERROR);
  const decline = declineOf(known ?? (await detailsOf(client, state)).ErrorCode);
  return { ...decline, card: cardOf({ ...told, RebillId: undefined }) };
}

export async function resultOf(client: Client, state: State | Unheard, question: Question): Promise<AcquirerResult> {
  if ("outcome" in state) return state;
  const told = question.told?.PaymentId === state.reference ? question.told : undefined;
  const stage = stageOf(state.status);
  // If the payer succeeds after all, only a notification will tell us. So this ends a payment only if one has just got through.
  if (stage === "waiting" || (stage === "stumbled" && question.isOnBankPage && !told))
    return { outcome: "pending", awaitsPayer: true };
  // A sale is AUTHORIZED for a moment on its way to CONFIRMED.
  if (stage === "moving" || (stage === "held" && !question.isHold)) return { outcome: "pending" };
  if (stage === "held" || stage === "charged") return approvalOf(client, state, told ?? {}, question.tokenOwner);
  return stage === "lapsed" || stage === "undone" ? LAPSED : rejectionOf(client, state, told ?? {});
}

/**
 * `Cancel` closes an unpaid payment but refunds a paid one, and the payer may pay between our look and our call. So it asks for
 * more than the payment has: the bank ignores the sum of an unpaid one, and refuses that of a paid one.
 */
export async function withdraw(client: Client, state: State | Unheard, question: Question): Promise<AcquirerResult> {
  if ("outcome" in state || state.amountMinor === undefined || !["waiting", "stumbled"].includes(stageOf(state.status)))
    return resultOf(client, state, question);
  const reply = await client.post(
    "Cancel",
    { PaymentId: state.reference, Amount: Number(state.amountMinor + 1n) },
    plain,
  );
  if (!("body" in reply)) return UNKNOWN;
  if (isSuccess(reply.body) && stageOf(reply.body.Status) === "lapsed") return LAPSED;
  return resultOf(client, await stateOf(client, state.reference), { ...question, isOnBankPage: false });
}
