// Captures, reversals and refunds. The bank's answer to one only says that it was understood, so the order's status decides.
import { type AcquirerRequest, type AcquirerResult, CODES, type Standing } from "../../../core/payments/index.ts";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import { effectShownBy } from "../bank-api/index.ts";
import { plainAnswer } from "./answers.ts";
import type { BankOrder, Client, Form } from "./client.ts";
import { currencyNumber } from "./register.ts";
import { APPROVED, declineOf, ERROR, refusalOf, STATUS, UNDECIDED } from "./statuses.ts";

type Method = "deposit" | "reverse" | "refund";
/** `untold`: the account's version of the status has no amounts. */
type Effect = ReturnType<typeof effectShownBy> | "under-way" | "untold" | { refusedWith: string };

const DONE = { outcome: "approved", responseCode: "00" } as const;
const NOTHING: Standing = { heldMinor: 0n, chargedMinor: 0n };

/** Some editions show nothing of a refund that is in progress, and refuse its repeat meanwhile. None is thought to take longer. */
const SLOWEST_REFUND_MS = HOUR_MS;

/** The bank allows 32 characters. */
const refundIdOf = ({ document }: AcquirerRequest): string => document.id.replaceAll("-", "");

/** A hold's reversal that names another document undoes the capture. */
const freesHold = ({ document, original }: AcquirerRequest): boolean =>
  original?.kind === "preauthorisation" && document.originalId === original.id;

/**
 * `reverse.do` may be tried only once, so it is kept for freeing a hold and for undoing a whole card sale. It would turn a capture
 * back into a hold, and the payer would not have the money.
 */
function methodOf(request: AcquirerRequest): Method {
  const { document, original, standing } = request;
  if (document.kind === "capture") return "deposit";
  if (document.kind !== "reversal") return "refund";
  if (freesHold(request)) return "reverse";
  const isWhole =
    document.amountMinor === original?.amountMinor && standing?.before.chargedMinor === original.amountMinor;
  return isWhole && original.kind === "sale" && document.source === "card" ? "reverse" : "refund";
}

function formOf(method: Method, request: AcquirerRequest): Form {
  if (method === "reverse") return {};
  const amount = String(request.document.amountMinor);
  if (method === "deposit") return { amount };
  // Either of these stops a repeat. Both are sent, since an older edition ignores the first.
  const expectedDepositedAmount = request.standing?.before.chargedMinor.toString();
  return { amount, externalRefundId: refundIdOf(request), expectedDepositedAmount };
}

/** Nothing if the status does not tell. */
export function standingIn({ orderstatus, amount = 0n, paymentamountinfo }: BankOrder): Standing | undefined {
  const { approvedamount, depositedamount, refundedamount = 0n } = paymentamountinfo ?? {};
  if (orderstatus === STATUS.held) return { heldMinor: approvedamount || amount, chargedMinor: 0n };
  if (orderstatus === STATUS.pending) return undefined;
  const isCharged = [STATUS.paid, STATUS.refunded, STATUS.partlyCaptured].some((status) => status === orderstatus);
  if (!isCharged) return NOTHING;
  if (depositedamount === undefined) return undefined;
  // By the manual a refund lowers `depositedAmount`. An edition where it does not shows more than was ever paid.
  const isGross = depositedamount + refundedamount > amount;
  return { heldMinor: 0n, chargedMinor: isGross ? depositedamount - refundedamount : depositedamount };
}

function effectOfRefund(order: BankOrder, request: AcquirerRequest): Effect | undefined {
  const refunds = order.refunds ?? [];
  const codes = refunds
    .filter(({ externalrefundid }) => externalrefundid === refundIdOf(request))
    .map(({ actioncode = APPROVED }) => actioncode);
  if (codes.includes(APPROVED)) return "done";
  if (refunds.some(({ actioncode = APPROVED }) => UNDECIDED.includes(actioncode))) return "under-way";
  if (codes[0]) return { refusedWith: codes[0] };
  const isListWithIds = refunds.some(({ externalrefundid }) => externalrefundid);
  return isListWithIds || order.orderstatus === STATUS.paid ? "not-done" : undefined;
}

function effectIn(order: BankOrder, request: AcquirerRequest): Effect {
  const method = methodOf(request);
  if (order.orderstatus === STATUS.pending) return "under-way";
  // A bank may turn a reversed sale into a hold, which then runs out.
  if (method === "reverse" && !freesHold(request) && order.orderstatus === STATUS.held) return "done";
  const listed = method === "refund" ? effectOfRefund(order, request) : undefined;
  if (listed && listed !== "not-done") return listed;
  const standing = standingIn(order);
  if (standing) {
    const shown = effectShownBy(standing, request);
    return listed && order.orderstatus !== STATUS.paid ? listed : shown;
  }
  if (method === "deposit") return "done";
  if (method === "reverse") return order.orderstatus === STATUS.paid ? "not-done" : "unclear";
  return listed ?? "untold";
}

const refused = (decline: ReturnType<typeof refusalOf>): AcquirerResult => ({ ...decline, isCertain: true });

export async function statusOfOperation(client: Client, request: AcquirerRequest, now: Date): Promise<AcquirerResult> {
  const order = await client.find({ orderId: request.original?.issuerReference });
  if (order.outcome !== "found") return { outcome: "unknown" };
  const effect = effectIn(order, request);
  if (effect === "done") return DONE;
  if (typeof effect === "object") return refused(declineOf(effect.refusedWith));
  // Somebody has changed the payment at the bank. A repeat could prove nothing, and an edition without the guards would pay it.
  if (effect === "unclear" && methodOf(request) === "refund") return { outcome: "pending" };
  // A repeat is harmless, but while the last try may still be at work, the repeat's refusal would prove nothing.
  const mayBeAtWork = request.lastSentAt && now < after(request.lastSentAt, client.settings.timeoutMs);
  return effect === "under-way" || mayBeAtWork ? { outcome: "pending" } : { outcome: "not-found", responseCode: "25" };
}

function resultAfterRefusal(effect: Effect, request: AcquirerRequest, errorCode: number): AcquirerResult {
  const isFirstTry = request.lastSentAt === undefined;
  if (effect === "done") return DONE;
  if (effect === "not-done" || isFirstTry) return refused(refusalOf(errorCode));
  // An earlier try may be why this one was refused. A hold that is gone some other way cannot be captured or freed in any case.
  return request.standing?.before.heldMinor && effect === "unclear" ? refusalOf(errorCode) : { outcome: "pending" };
}

/** A refund of the same sum that was made in the bank's cabinet leaves the balance that ours would. Only a look first tells them apart. */
async function effectBeforeSending(client: Client, request: AcquirerRequest): Promise<Effect | undefined> {
  const order = await client.find({ orderId: request.original?.issuerReference });
  return order.outcome === "found" ? effectIn(order, request) : undefined;
}

export async function sendOperation(client: Client, request: AcquirerRequest, now: Date): Promise<AcquirerResult> {
  const { document, original, standing, lastSentAt } = request;
  const [method, orderId] = [methodOf(request), original?.issuerReference];
  // To the bank, an amount of zero means all that there is.
  if (!orderId || document.amountMinor <= 0n)
    return refused({ outcome: "declined", responseCode: CODES.invalidAmount });
  // A capture has freed the rest of its hold already, and `reverse.do` would now undo that capture.
  if (method === "reverse" && freesHold(request) && standing?.before.heldMinor === 0n) return DONE;
  const before = method === "refund" && !lastSentAt ? await effectBeforeSending(client, request) : undefined;
  // Left out, it would be the account's default, which need not be the order's.
  const currency = currencyNumber(client.settings, document.currency);
  const reply = await client.call(method, { orderId, currency, ...formOf(method, request) }, plainAnswer);
  if (!("body" in reply)) return { outcome: reply.outcome };
  const { errorcode } = reply.body;
  const order = await client.find({ orderId });
  if (order.outcome === "not-found" && errorcode === ERROR.noSuchOrder && !lastSentAt)
    return refused(refusalOf(errorcode));
  if (order.outcome !== "found") return { outcome: "unknown" };
  const effect = effectIn(order, request);
  if (effect === "under-way") return { outcome: "pending" };
  if (typeof effect === "object") return refused(declineOf(effect.refusedWith));
  if (errorcode === 0) return effect === "done" || effect === "untold" ? DONE : { outcome: "pending" };
  const mayBeInProgress = method === "refund" && lastSentAt && now < after(document.createdAt, SLOWEST_REFUND_MS);
  if (mayBeInProgress && effect !== "done") return { outcome: "pending" };
  // A system error may follow the work. With no amounts, only the step from "paid" to "refunded" shows whether it did.
  if (effect === "untold" && errorcode === ERROR.system) return before === "not-done" ? DONE : { outcome: "pending" };
  const isAnothers = before === "done" && effectOfRefund(order, request) !== "done";
  return resultAfterRefusal(isAnothers ? "unclear" : effect, request, errorcode);
}
