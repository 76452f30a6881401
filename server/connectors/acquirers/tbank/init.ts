import type { BankRegistration, Decline, PaymentTerms } from "../../../core/payments/index.ts";
import type { NoAnswer } from "../bank-api/index.ts";
import { initAnswer } from "./answers.ts";
import { type Client, isSuccess, UNKNOWN } from "./client.ts";
import { declineOf, RECEIPT_NEEDED } from "./codes.ts";
import { receiptOf } from "./receipt.ts";

export interface Opening {
  orderId: string;
  amountMinor: bigint;
  isHold: boolean;
  terms: PaymentTerms;
  /** What only some kinds of payment have. */
  fields: Record<string, unknown>;
}

export interface Opened extends BankRegistration {
  outcome: "registered";
  reference: string;
  pageUrl?: string;
}

/** Opens a payment, which moves no money. A terminal with a cash register refuses one that has no receipt, and then gets ours. */
export async function init(
  client: Client,
  opening: Opening,
  sendsReceipt = client.settings.receipts === "always",
): Promise<Opened | Decline | Pick<NoAnswer, "outcome">> {
  const { orderId, amountMinor, isHold, terms, fields } = opening;
  const Receipt = sendsReceipt && terms.receipt ? receiptOf(client.settings, terms.receipt, amountMinor) : undefined;
  const request = {
    ...{ Amount: Number(amountMinor), OrderId: orderId, Description: terms.purpose, PayType: isHold ? "T" : "O" },
    ...{ NotificationURL: terms.callbackUrl, ...fields, Receipt },
  };
  const reply = await client.post("Init", request, initAnswer);
  if (!("body" in reply)) return { outcome: reply.outcome };
  const { ErrorCode, PaymentId: reference, PaymentURL: pageUrl } = reply.body;
  if (isSuccess(reply.body))
    return reference ? { outcome: "registered", reference, pageUrl, tookReceipt: Receipt && true } : UNKNOWN;
  if (ErrorCode === RECEIPT_NEEDED && terms.receipt && !Receipt) return init(client, opening, true);
  const cause =
    ErrorCode === RECEIPT_NEEDED ? "the terminal has a cash register, and the order has no receipt" : undefined;
  client.log.warn({ link: client.settings.name, bankCode: ErrorCode, cause }, "a bank refused to open a payment");
  return declineOf(ErrorCode);
}
