// Money that a payer has paid at a bank. It has already moved, so it cannot be declined: it is kept, or it is sent back.

import type { Attempt, Document, Invoice, RiskMark } from "../../../../drizzle/schema/index.ts";
import { attempts } from "../../../../drizzle/schema/index.ts";
import { changeRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { Pricing, Terminal } from "../../merchants/index.ts";
import type { Card } from "../../vault/index.ts";
import { acquirerOf, CARD } from "../acquirers/lookup.ts";
import { CODES } from "../acquirers/response-codes.ts";
import type { Approval, Decline } from "../acquirers/result.ts";
import { FIRST_KINDS } from "../acquirers/screen.ts";
import { storeChoice } from "../attempts/instalment-choice.ts";
import { previewFee } from "../attempts/quote.ts";
import type { AcquiringDeps } from "../deps.ts";
import { queueReversal } from "../documents/automatic-reversal.ts";
import { draftDocument } from "../documents/draft.ts";
import { tagsOf } from "../documents/first-tags.ts";
import { postFor } from "../documents/postings.ts";
import { queueReturn } from "../documents/return.ts";
import { insertDocument } from "../documents/store.ts";
import { withheld } from "../documents/withheld.ts";
import { moveOrder, type Order } from "../orders/index.ts";
import { acquirerNameOf } from "../push-payments/store.ts";
import { asHoldIf, useLimits } from "../risk/index.ts";
import { type BinDetails, cardColumnsOf } from "../routing/index.ts";
import { effectsOf } from "./effects.ts";

/** What a bank has said of an invoice, with all that its document needs. */
export interface Transfer {
  terminal: Terminal;
  /** As the invoice pays it. */
  order: Order;
  invoice: Invoice;
  amountMinor: bigint;
  said: Approval | Decline;
  /** Only for a card. `attempt` only if that was typed on our page. */
  card?: Card;
  attempt?: Attempt;
  bin?: BinDetails;
  scheme: string;
  /** All the marks of risk rules, where there are more than the invoice has. */
  risk?: RiskMark[];
}

export function draftTransfer(
  deps: AcquiringDeps,
  { terminal, order, invoice, amountMinor, said, card, scheme, bin, risk = invoice.details?.risk }: Transfer,
  content: Pick<Document, "kind"> & Partial<Document>,
): Promise<Document> {
  const { source, details } = invoice;
  const [partyId, link] = [order.partyId, acquirerNameOf(invoice)];
  const subject = {
    ...{ partyId, orderId: order.id, terminalId: terminal.id, currency: order.currency, fx: null },
    ...{ source, invoiceId: invoice.id, cardId: card?.id ?? null, cardMask: card?.mask ?? "", scheme },
    ...{ isoTerminalId: terminal.isoTerminalId, isoMerchantId: terminal.merchant.isoMerchantId },
    counterparty: acquirerOf(deps, { partyId, link, source })?.counterparty,
  };
  const approval = said.outcome === "approved" ? said : undefined;
  return draftDocument(deps, subject, {
    ...{ amountMinor, link, state: said.outcome, responseCode: said.responseCode },
    ...{ completedAt: deps.clock.now(), dueAt: null, authCode: approval?.authCode ?? null, rrn: approval?.rrn ?? null },
    issuerReference: approval?.issuerReference ?? invoice.reference ?? "",
    // Money that comes after all was not passed on.
    route: details?.route ? { ...details.route, ...(approval && { passedOn: undefined }) } : null,
    ...cardColumnsOf(bin),
    ...content,
    tags: {
      ...content.tags,
      ...((details?.receiptAtBank || approval?.tookReceipt) && { receiptAtBank: true }),
      ...(risk?.length && { risk }),
    },
  });
}

/** An attempt that waits for this invoice is given its document. Unguarded, since the invoice's own guard decides. */
export function endAttempt({ attempt }: Transfer, { id: documentId }: Document): Write[] {
  if (!attempt) return [];
  return [
    changeRow(attempts, { partyId: attempt.partyId, id: attempt.id }, [], {
      state: "submitted",
      documentId,
      failure: null,
    }),
  ];
}

/** A card's scheme is not known when a payer leaves for the bank's page, so the merchant's fee is priced only now. */
async function pricingOf(
  deps: AcquiringDeps,
  { terminal, order, invoice, attempt, scheme }: Transfer,
): Promise<Pricing> {
  if (invoice.source !== CARD || attempt || invoice.payerFeeMinor > 0n) return invoice;
  return { ...(await previewFee(deps, terminal, order, { scheme })), payerFeeMinor: 0n };
}

/** The writes that pay the order with it. They fail their commit if the order is not open or a limit is used up. */
export async function keepTransfer(deps: AcquiringDeps, transfer: Transfer): Promise<Write[]> {
  const { terminal, order, attempt } = transfer;
  const { tariffCode, tariffVersion, feeMinor, payerFeeMinor } = await pricingOf(deps, transfer);
  const usage = useLimits(deps, terminal, order.protocol, order.amountMinor);
  const lodged = asHoldIf(transfer.invoice.details?.isHeld, order);
  const draft = await draftTransfer(deps, transfer, {
    ...{ kind: FIRST_KINDS[lodged.intent], tariffCode, tariffVersion, payerFeeMinor, usageKeys: usage.keys },
    // A hold earns nothing until it is captured.
    feeMinor: lodged.intent === "hold" ? 0n : feeMinor + (order.planFeeMinor ?? 0n),
    tags: tagsOf({ order: lodged, savedCard: attempt?.savedCard ?? undefined }),
  });
  const document = withheld(terminal.merchant, draft, order.splits);
  return [
    moveOrder(order, "submit", document.createdAt).moved,
    insertDocument(document),
    ...[...endAttempt(transfer, document), ...storeChoice(order), ...usage.writes],
    ...(await effectsOf(deps, order, document)),
  ];
}

/** The writes that record it as nobody's, and queue its return or free its hold. It never touches the merchant's balance. */
export async function returnTransfer(deps: AcquiringDeps, transfer: Transfer): Promise<Write[]> {
  if (transfer.order.intent === "verification") return [];
  if (transfer.order.intent === "hold" || transfer.invoice.details?.isHeld) {
    const tags = { PREAUTH: "Y", lateApproval: transfer.said.responseCode } as const;
    const unwanted = { kind: "preauthorisation", state: "reversed", responseCode: CODES.noAnswer, tags } as const;
    const hold = await draftTransfer(deps, transfer, unwanted);
    return [insertDocument(hold), ...(await queueReversal(deps, hold))];
  }
  const unapplied = await draftTransfer(deps, transfer, { kind: "stray" });
  return [
    insertDocument(unapplied),
    ...postFor(unapplied, "stray-received", unapplied.createdAt),
    { ...(await queueReturn(deps, unapplied, unapplied.createdAt)), afterCommit: deps.recovery.wake },
  ];
}
