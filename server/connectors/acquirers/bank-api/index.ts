// What the connectors of banks with an HTTP API share: an account's settings, the transport, and reading a running balance.
import {
  type Acquirer,
  type AcquirerRequest,
  directCounterparty,
  type Standing,
} from "../../../core/payments/index.ts";
import type { AccountSettings } from "./settings.ts";

export { payersFeeLine } from "./fee-line.ts";
export { type BankCall, type BankHttp, type BankReply, type NoAnswer, openBankHttp } from "./http.ts";
export { type AccountSettings, accountFields, pageAddress } from "./settings.ts";

/** What every such bank takes. It can be asked what became of each. */
export const ASKED_OPERATIONS: Acquirer["capabilities"]["operations"] = {
  ...{ sale: "ask", preauthorisation: "ask" },
  ...{ capture: "ask", reversal: "ask", refund: "ask", return: "ask" },
};

/** The part of an acquirer that is the same at every such bank. */
export function accountOf({
  name,
  merchant,
  tariff,
  timeoutMs,
}: AccountSettings): Pick<Acquirer, "name" | "owner" | "counterparty" | "tariff" | "timeoutMs" | "isUp"> {
  const counterparty = merchant === undefined ? name : directCounterparty(name);
  // It keeps no connection, so the only way to learn that the bank is back is to call it.
  return { name, owner: merchant, counterparty, tariff, timeoutMs, isUp: () => true };
}

const isSame = (a: Standing, b: Standing): boolean => a.heldMinor === b.heldMinor && a.chargedMinor === b.chargedMinor;

/**
 * Whether an operation has taken effect, by the bank's balance of its payment. The core sends a payment's operations one at a
 * time, so any other balance means that somebody has changed the payment at the bank, and nothing can be told from it.
 */
export function effectShownBy(atBank: Standing, { standing }: AcquirerRequest): "done" | "not-done" | "unclear" {
  if (standing && isSame(atBank, standing.after)) return "done";
  return standing && isSame(atBank, standing.before) ? "not-done" : "unclear";
}
