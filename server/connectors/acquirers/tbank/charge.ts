// A charge by the bank's token: `Init`, and then `Charge` once the core has stored the payment's id. One payment is paid once, however
// often `Charge` names it.
import type { AcquirerRequest, AcquirerResult, Document } from "../../../core/payments/index.ts";
import { bankOrderId } from "../../../core/payments/index.ts";
import { plain } from "./answers.ts";
import { afterAuthorisation } from "./authorisation.ts";
import type { Client } from "./client.ts";
import { NOT_FOUND, NOT_OFFERED, REPEATED_ORDER_ID } from "./codes.ts";
import { init } from "./init.ts";
import { type Question, resultOf, stateOf, withdraw } from "./state.ts";

const questionOf = ({ kind }: Document): Question => ({ isHold: kind === "preauthorisation" });

/** An instalment is `R` too: the bank allows `I` only on a terminal for account funding. */
function initiatorOf({ tags: { RPI, MRC, FIR, byPayer } }: Document): "2" | "R" {
  return byPayer || FIR || (!RPI && !MRC) ? "2" : "R";
}

async function register(client: Client, { document, terms }: AcquirerRequest): Promise<AcquirerResult> {
  if (!terms) return NOT_OFFERED;
  const fields = { DATA: { OperationInitiatorType: initiatorOf(document) } };
  const opening = { ...questionOf(document), amountMinor: document.amountMinor, terms, fields };
  const orderId = bankOrderId(document);
  const opened = await init(client, { ...opening, orderId });
  if (opened.outcome !== "declined" || opened.bankCode !== REPEATED_ORDER_ID) return opened;
  // An `Init` whose answer was lost has taken the id. Nobody will charge that payment, and we cannot tell whether it has a receipt.
  return init(client, { ...opening, orderId: orderId + (document.tries % 36).toString(36) });
}

/** A mandate that is begun with a stored card goes on with the same token. */
function withToken(result: AcquirerResult, { card, terms }: AcquirerRequest): AcquirerResult {
  if (result.outcome !== "approved" || !terms?.storesCard || !card) return result;
  const { expiryMonth, expiryYear, token } = card.reveal();
  return { ...result, card: { mask: card.mask, expiryMonth, expiryYear, token: token?.value } };
}

export async function charge(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  const { document, card } = request;
  const token = card?.reveal().token;
  if (token?.link !== client.settings.name) return NOT_OFFERED;
  if (!document.issuerReference) return register(client, request);
  const reply = await client.post("Charge", { PaymentId: document.issuerReference, RebillId: token.value }, plain);
  if (!("body" in reply)) return { outcome: reply.outcome };
  return withToken(
    await afterAuthorisation(client, document.issuerReference, reply.body, questionOf(document)),
    request,
  );
}

export async function statusOfCharge(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  const { document } = request;
  if (!document.issuerReference) return NOT_FOUND;
  const result = await resultOf(client, await stateOf(client, document.issuerReference), questionOf(document));
  return result.outcome === "pending" && result.awaitsPayer ? NOT_FOUND : withToken(result, request);
}

export async function withdrawCharge(client: Client, document: Document): Promise<AcquirerResult> {
  const closed = { outcome: "declined", responseCode: "91" } as const;
  if (!document.issuerReference) return closed;
  const result = await withdraw(client, await stateOf(client, document.issuerReference), questionOf(document));
  return result.outcome === "declined" && result.hasExpired ? closed : result;
}
