import { type Invoice, invoices } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { changeRow } from "../../../platform/db/rows.ts";
import { terminalOf } from "../../merchants/index.ts";
import type { AcquirerResult } from "../acquirers/port.ts";
import type { AcquiringDeps } from "../deps.ts";
import { closeOrder, declineOrder, loadOrderAndExpire, type Order } from "../orders/index.ts";
import { changeIfOpen, INVOICE_GUARD, markPaid } from "../push-payments/store.ts";
import { keepTransfer, returnTransfer } from "./pushed-money.ts";

/** One that is with a card's issuer opens again if the card is declined. */
export const mayBePaid = ({ state }: Order): boolean => state === "open" || state === "processing";

/** The payer or their bank said no. That ends an order which has one try. */
async function reject(deps: AcquiringDeps, invoice: Invoice): Promise<void> {
  const [order, change] = [await loadOrderAndExpire(deps, invoice), { state: "rejected", dueAt: null } as const];
  if (order.declineIsFinal && order.state === "open") {
    const key = { partyId: invoice.partyId, id: invoice.id };
    const rejected = changeRow(invoices, key, [["state", "is", "open"]], change, INVOICE_GUARD);
    if ((await deps.db.tryCommit([...(await declineOrder(deps, order, "refused")), rejected])).committed) return;
  }
  await changeIfOpen(deps, invoice, change);
}

/** False if the order is with a card's issuer, so that it cannot be told yet whether this money is wanted. */
function receive(
  deps: AcquiringDeps,
  invoice: Invoice,
  paid: Extract<AcquirerResult, { outcome: "approved" }>,
): Promise<boolean> {
  return untilSettled(async () => {
    const order = await loadOrderAndExpire(deps, invoice);
    if (order.state === "processing") return false;
    const { amountMinor = invoice.amountMinor, issuerReference: reference = "" } = paid;
    const transfer = {
      terminal: await terminalOf(deps, order),
      order,
      source: invoice.source,
      invoiceId: invoice.id,
      amountMinor,
      reference,
    };
    if (order.state === "open" && amountMinor === invoice.amountMinor) {
      const kept = await deps.db.tryCommit([markPaid(invoice), ...(await keepTransfer(deps, transfer, invoice))]);
      if (kept.committed || kept.guard === INVOICE_GUARD) return true;
      if (kept.guard === "order") return LOST_RACE;
    }
    // The order has ended or is paid, the sum is another, or one of the terminal's limits is used up.
    await deps.db.tryCommit([markPaid(invoice), ...(await returnTransfer(deps, transfer))]);
    return true;
  });
}

/** Acts on what a source says of an invoice, in a callback or an answer. Hearing it twice changes nothing. */
export async function applyToInvoice(
  deps: AcquiringDeps,
  invoice: Invoice,
  said: AcquirerResult,
): Promise<"done" | "later"> {
  const now = deps.clock.now();
  if (invoice.state === "paid" || !["approved", "declined", "not-found"].includes(said.outcome)) return "done";
  // Our request to lodge it may still be on its way.
  if (said.outcome === "not-found" && now < after(invoice.expiresAt, MINUTE_MS)) return "done";
  if (said.outcome !== "approved") {
    if (said.outcome === "declined" && !said.hasExpired) await reject(deps, invoice);
    else await changeIfOpen(deps, invoice, { state: "expired", dueAt: null });
  } else if (!(await receive(deps, invoice, said))) {
    await changeIfOpen(deps, invoice, { dueAt: after(now, SECOND_MS) });
    return "later";
  }
  // A sale at a cash register or through an agent has no page on which to try again.
  const sale = await loadOrderAndExpire(deps, invoice);
  if (sale.state === "open" && (invoice.cashLinkId || (await terminalOf(deps, sale)).merchant.isAgent))
    await closeOrder(deps, sale, "cancel");
  return "done";
}
