// Money that a payer has pushed to us. It has already arrived, so it cannot be declined: it is kept, or it is sent back.
import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Pricing, Terminal } from "../../merchants/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { draftDocument } from "../documents/draft.ts";
import { postFor } from "../documents/postings.ts";
import { queueReturn } from "../documents/return.ts";
import { insertDocument } from "../documents/store.ts";
import { withheld } from "../documents/withheld.ts";
import { moveOrder, type Order } from "../orders/index.ts";
import { useLimits } from "../risk/index.ts";
import { effectsOf } from "./effects.ts";

export interface Transfer {
  terminal: Terminal;
  order: Order;
  source: string;
  invoiceId: string;
  amountMinor: bigint;
  /** The source's own id for it. */
  reference: string;
}

function draftTransfer(
  deps: AcquiringDeps,
  transfer: Transfer,
  content: Pick<Document, "kind"> & Partial<Document>,
): Promise<Document> {
  const { terminal, order, source, invoiceId, amountMinor, reference } = transfer;
  const subject = {
    ...{ partyId: order.partyId, orderId: order.id, terminalId: terminal.id, currency: order.currency, fx: null },
    ...{ source, invoiceId, cardId: null, cardMask: "", scheme: source },
    ...{ isoTerminalId: terminal.isoTerminalId, isoMerchantId: terminal.merchant.isoMerchantId },
  };
  const received = { state: "approved", responseCode: "00", completedAt: deps.clock.now(), dueAt: null } as const;
  return draftDocument(deps, subject, {
    amountMinor,
    link: source,
    issuerReference: reference,
    ...received,
    ...content,
  });
}

/** The writes that pay the order with it. They fail their commit if the order is not open or a limit is used up. */
export async function keepTransfer(deps: AcquiringDeps, transfer: Transfer, pricing: Pricing): Promise<Write[]> {
  const { terminal, order } = transfer;
  const { tariffCode, tariffVersion, feeMinor, payerFeeMinor } = pricing;
  const usage = useLimits(deps, terminal, order.protocol, order.amountMinor);
  const draft = await draftTransfer(deps, transfer, {
    kind: "sale",
    tariffCode,
    tariffVersion,
    feeMinor,
    payerFeeMinor,
    usageKeys: usage.keys,
  });
  const sale = withheld(terminal.merchant, draft);
  return [
    moveOrder(order, "submit", sale.createdAt).moved,
    insertDocument(sale),
    ...usage.writes,
    ...(await effectsOf(deps, order, sale)),
  ];
}

/** The writes that record it as nobody's, and queue its return. It never touches the merchant's balance. */
export async function returnTransfer(deps: AcquiringDeps, transfer: Transfer): Promise<Write[]> {
  const unapplied = await draftTransfer(deps, transfer, { kind: "stray" });
  return [
    insertDocument(unapplied),
    ...postFor(unapplied, "stray-received", unapplied.createdAt),
    { ...(await queueReturn(deps, unapplied, unapplied.createdAt)), afterCommit: deps.recovery.wake },
  ];
}
