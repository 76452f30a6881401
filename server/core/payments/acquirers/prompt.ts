import type { Document } from "../../../../drizzle/schema/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { documentsOf, findDocument } from "../documents/store.ts";
import { refreshInvoice } from "../push-payments/queries.ts";
import { deskOfInvoice } from "../push-payments/sources.ts";
import { findInvoice } from "../push-payments/store.ts";
import { readBankOrderId } from "./bank-order-id.ts";
import { acquirerOf } from "./lookup.ts";
import type { Acquirer, Prompt } from "./port.ts";

/**
 * Acts on a bank's verified callback. What it claims is not believed: the bank is asked, and the amount in that answer is the one
 * that counts. `later` means that the bank should call again. An order id that is none of this account's changes nothing.
 */
export async function takePrompt(
  deps: AcquiringDeps,
  acquirer: Acquirer,
  { orderId, hint }: Prompt,
): Promise<"done" | "later"> {
  const key = readBankOrderId(orderId);
  const invoice = key && (await findInvoice(deps, key));
  // A document that still waits for its result is asked about by its sender, or by recovery.
  if (!invoice || invoice.state === "paid" || deskOfInvoice(deps, invoice)?.acquirer !== acquirer) return "done";
  return refreshInvoice(deps, invoice, hint);
}

/** The approved payment that one of this account's order ids stands for. */
export async function paymentBehind(
  deps: AcquiringDeps,
  acquirer: Acquirer,
  orderId: string,
): Promise<Document | undefined> {
  const key = readBankOrderId(orderId);
  const row = key && ((await findInvoice(deps, key)) ?? (await findDocument(deps, key)));
  const chain = row ? await documentsOf(deps, { partyId: row.partyId, id: row.orderId }) : [];
  const payment = chain.find(
    ({ id, invoiceId, originalId, state }) =>
      [id, invoiceId].includes(row?.id ?? "") && !originalId && state === "approved",
  );
  return payment && acquirerOf(deps, payment) === acquirer ? payment : undefined;
}
