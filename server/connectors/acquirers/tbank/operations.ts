// What follows a payment. A capture is `Confirm`. A reversal, a refund and a return are all `Cancel`, which does whichever the
// payment's state allows.
import type { z } from "zod";
import type { AcquirerRequest, AcquirerResult, Standing } from "../../../core/payments/index.ts";
import { CARD, SBP } from "../../../core/payments/index.ts";
import { after, SECOND_MS } from "../../../platform/clock.ts";
import { type BankReply, effectShownBy } from "../bank-api/index.ts";
import { cancelAnswer, qrRefundAnswer } from "./answers.ts";
import { type Client, isSuccess, UNKNOWN } from "./client.ts";
import { APPROVED, accountFaultOf, declineOf, isDoubtful, NOT_FOUND, NOT_OFFERED, RECEIPT_NEEDED } from "./codes.ts";
import { receiptOf } from "./receipt.ts";
import { type State, stateOf } from "./state.ts";
import { isPartlyUndone, stageOf, standingAt } from "./statuses.ts";

type Operation = Required<Pick<AcquirerRequest, "original" | "standing">> & AcquirerRequest & { reference: string };
type Said = z.output<typeof cancelAnswer>;

const DONE = { outcome: "approved", responseCode: APPROVED } as const;
const PENDING = { outcome: "pending" } as const;

/** The sources for which the bank remembers a `Cancel` by its `ExternalRequestId`. */
const CARD_SOURCES = ["cards", "tinkoffpay", "mirpay", "yandexpay"];

const sumOf = ({ heldMinor, chargedMinor }: Standing): bigint => heldMinor + chargedMinor;

/** For a payment by Dolyami, which its page may offer, the bank takes only a UUID of version 4. */
const requestIdOf = (id: string): string => `${id.slice(0, 14)}4${id.slice(15)}`;

/** A refund cannot be taken back: `Cancel` would only refund more. */
function operationOf(request: AcquirerRequest): Operation | undefined {
  const { original, standing } = request;
  if (!original?.issuerReference || !standing || original.kind === "refund") return undefined;
  return { ...request, original, standing, reference: original.issuerReference };
}

function effectAt(state: State, operation: Operation): ReturnType<typeof effectShownBy> | "moving" {
  const standing = standingAt(state);
  if (!standing) return "moving";
  // Part has gone back and the sum is whole, so this is not the balance that we take it for.
  if (isPartlyUndone(state.status) && state.amountMinor === operation.original.amountMinor) return "unclear";
  return effectShownBy(standing, operation);
}

/** The bank makes the receipt of a whole payment's cancellation itself, and is sent none unless it asks. */
async function call(client: Client, operation: Operation): Promise<BankReply<Said>> {
  const { document, original, reference, receipt } = operation;
  const fields = { PaymentId: reference, Amount: Number(document.amountMinor) };
  const Receipt = receipt && receiptOf(client.settings, receipt, document.amountMinor);
  if (document.kind === "capture") return client.post("Confirm", { ...fields, Receipt }, cancelAnswer);
  const request = { ...fields, ExternalRequestId: document.source === SBP ? undefined : requestIdOf(document.id) };
  if (Receipt && document.amountMinor === original.amountMinor) {
    const reply = await client.post("Cancel", request, cancelAnswer);
    if (!("body" in reply) || reply.body.ErrorCode !== RECEIPT_NEEDED) return reply;
  }
  return client.post("Cancel", { ...request, Receipt }, cancelAnswer);
}

/** A repeated `Cancel` succeeds whatever became of the first, and only shows the payment as it stands. */
function hasTakenEffect({ Status, OriginalAmount, NewAmount }: Said, { document, standing }: Operation): boolean {
  if (document.kind === "capture") return Status === "CONFIRMED";
  if (stageOf(Status) === "undone") return true;
  if (!isPartlyUndone(Status) || NewAmount === undefined) return false;
  return OriginalAmount === NewAmount + document.amountMinor || NewAmount <= sumOf(standing.after);
}

/** The bank also refuses what an earlier try has done already, so its book is read first. */
async function afterRefusal(client: Client, operation: Operation, code: string): Promise<AcquirerResult> {
  // Declined, a capture would lose its hold for the sake of a password. So it waits until the operator has put that right.
  if (accountFaultOf(code) || isDoubtful(code)) return UNKNOWN;
  const state = await stateOf(client, operation.reference);
  if ("outcome" in state) return operation.lastSentAt && state.outcome === "unknown" ? UNKNOWN : declineOf(code);
  const effect = effectAt(state, operation);
  if (effect === "done") return DONE;
  if (effect === "moving") return PENDING;
  return { ...declineOf(code), ...((effect === "not-done" || !operation.lastSentAt) && { isCertain: true }) };
}

export async function sendOperation(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  const operation = operationOf(request);
  if (!operation) return { ...NOT_OFFERED, isCertain: true };
  // A capture has freed the rest of its hold already, and `Cancel` would now refund that much.
  if (effectShownBy(operation.standing.before, operation) === "done") return DONE;
  const reply = await call(client, operation);
  if (!("body" in reply)) return { outcome: reply.outcome };
  if (!isSuccess(reply.body)) return afterRefusal(client, operation, reply.body.ErrorCode);
  return hasTakenEffect(reply.body, operation) ? DONE : PENDING;
}

function isRepeatable({ source }: State, { document }: Operation): boolean {
  if (document.kind === "capture") return true;
  return source ? document.source !== SBP && CARD_SOURCES.includes(source.toLowerCase()) : document.source === CARD;
}

/** For a refund that would be made twice if it were sent twice, and that the bank's balance does not show. */
async function afterSilence(client: Client, operation: Operation): Promise<AcquirerResult> {
  const { lastSentAt, reference, document } = operation;
  if (lastSentAt && client.clock.now() < after(lastSentAt, client.settings.refundQuietSeconds * SECOND_MS))
    return PENDING;
  const reply = await client.post("GetQrState", { PaymentId: reference }, qrRefundAnswer);
  if (!("body" in reply)) return UNKNOWN;
  const { QrCancelCode: code, Amount = document.amountMinor } = reply.body;
  const hasFailed = code !== undefined && Amount === document.amountMinor;
  return hasFailed ? { outcome: "declined", responseCode: "05", bankCode: code, isCertain: true } : NOT_FOUND;
}

export async function statusOfOperation(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  const operation = operationOf(request);
  if (!operation) return NOT_FOUND;
  const state = await stateOf(client, operation.reference);
  if ("outcome" in state) return UNKNOWN;
  const effect = effectAt(state, operation);
  if (effect === "done") return DONE;
  if (effect === "moving") return PENDING;
  if (isRepeatable(state, operation)) return NOT_FOUND;
  // If somebody has changed the payment at the bank, only the operator can tell what became of ours.
  return effect === "not-done" ? afterSilence(client, operation) : UNKNOWN;
}
