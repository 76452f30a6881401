// The lines that go with a capture, a refund or a reversal.

import type { Document, ReceiptContent, ReceiptFault } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { Operation } from "../deals/index.ts";
import { defaultReceipt, mayHaveReceipt, withLines } from "../fiscal/content.ts";
import { asSold, linesOfDefault, linesOutOf, totalOf } from "../fiscal/lines.ts";
import { dayAt, faultsOfRefund, faultsOfSale, NO_RECEIPT, withWarnings } from "../fiscal/rules.ts";
import {
  contentOfDocument,
  type FiscalHistory,
  leftOfCharge,
  receiptsOfOrder,
  type Stock,
  soldOf,
  unchargedOf,
} from "../fiscal/stock.ts";
import { defaultLinesOf, linesOfSuppliers, type SuppliedPart, withSuppliersAsSold } from "../fiscal/suppliers.ts";
import type { Order } from "../orders/index.ts";
import type { OperationRequest, ReceiptRefusal, Situation } from "./request.ts";

type Outcome = Pick<Document, "receipt"> | { refusal: ReceiptRefusal; faults?: ReceiptFault[] };

interface Asked extends Pick<Situation, "deal" | "chain" | "original"> {
  order: Order;
  terminal: Terminal;
  operation: Operation;
  request: Pick<OperationRequest, "receipt" | "isStrictOnReceipt">;
  /** The sellers' parts of the operation, if it has any. */
  suppliedParts?: SuppliedPart[];
}

const NONE = { receipt: null };

const hasLines = ({ order, chain }: Omit<FiscalHistory, "receipts">): boolean =>
  order.receipt !== null || chain.some(({ kind, receipt }) => kind === "capture" && receipt);

/** Once a payment or one of its captures has lines, none of its money moves without them. */
function impliedBy({ source, left, unmatched, isListed }: Stock, amountMinor: bigint, parts?: SuppliedPart[]): Outcome {
  const isKnown = isListed && unmatched.length === 0;
  const supplied = parts && isKnown ? linesOfSuppliers(amountMinor, parts, left) : undefined;
  if (source && supplied) return { receipt: withLines(source, supplied) };
  if (parts && source?.isDefault) return { receipt: withLines(source, defaultLinesOf(source, amountMinor, parts)) };
  const lines = isKnown ? linesOutOf(amountMinor, left) : undefined;
  const usual = source?.isDefault && source.lines[0];
  if (source && lines) return { receipt: withLines(source, lines) };
  return usual
    ? { receipt: withLines(source, linesOfDefault(amountMinor, left, usual)) }
    : { refusal: "receipt-needed" };
}

/** Lines that the merchant has just given are held to the rules. Those that follow from earlier ones can only be warned of. */
function judged({ request }: Asked, content: ReceiptContent, faults: ReceiptFault[]): Outcome {
  return request.receipt && request.isStrictOnReceipt && faults.length > 0
    ? { refusal: "receipt-fault", faults }
    : { receipt: withWarnings(content, faults) };
}

function ofCapture(asked: Asked): Outcome {
  const { order, terminal, operation, request, suppliedParts } = asked;
  const isListed = request.receipt || hasLines(asked);
  const usual = !isListed && mayHaveReceipt(order) && defaultReceipt(terminal, order, operation.amountMinor);
  if (!isListed && !usual)
    return request.isStrictOnReceipt && mayHaveReceipt(order)
      ? { refusal: "receipt-fault", faults: [NO_RECEIPT] }
      : NONE;
  const given =
    request.receipt ??
    (usual && { ...usual, lines: defaultLinesOf(usual, operation.amountMinor, suppliedParts ?? []) });
  const outcome = given ? { receipt: given } : impliedBy(unchargedOf(asked), operation.amountMinor, suppliedParts);
  if (!("receipt" in outcome) || !outcome.receipt) return outcome;
  return judged(asked, outcome.receipt, faultsOfSale(outcome.receipt, dayAt(outcome.receipt.seller, operation.now)));
}

/** `sold` is what may come back. */
function ofReturn(asked: Asked, sold: Stock): Outcome {
  const given = asked.request.receipt;
  if (given) {
    const content = { ...given, lines: asSold(withSuppliersAsSold(given.lines, sold.left), sold.left) };
    return judged(asked, content, faultsOfRefund(given, sold.isListed ? sold.left : undefined));
  }
  return hasLines(asked) || sold.source ? impliedBy(sold, asked.operation.amountMinor, asked.suppliedParts) : NONE;
}

/** The deal must have been read first: its version guards the closing receipts and corrections that are read here. */
export async function receiptFor(platform: Platform, asked: Asked): Promise<Outcome> {
  const { order, chain, terminal, deal, original, operation, request } = asked;
  const { name, amountMinor } = operation;
  const givesBack = name === "refund" || name === "reverse-capture" || (name === "reverse" && deal.kind === "credit");
  if (!givesBack && name !== "capture" && name !== "reverse-refund")
    return request.receipt ? { refusal: "receipt-not-needed" } : NONE;
  if (request.receipt && totalOf(request.receipt.lines) !== amountMinor) return { refusal: "receipt-total" };
  if (name === "capture") return ofCapture(asked);
  const isFiscal = terminal.cashRegister !== undefined || hasLines(asked);
  const history = { order, chain, receipts: isFiscal ? await receiptsOfOrder(platform, order) : [] };
  if (name === "reverse-capture") return ofReturn(asked, leftOfCharge(history, original) ?? soldOf(history));
  if (givesBack) return ofReturn(asked, soldOf(history));
  const refunded = contentOfDocument(history, original);
  return { receipt: refunded && withLines(refunded, refunded.lines) };
}

/** The fiscal receipt for a new order that collects what this one did not. */
export const receiptForRest = (order: Order, chain: readonly Document[], amountMinor: bigint): Outcome =>
  hasLines({ order, chain }) ? impliedBy(unchargedOf({ order, chain }), amountMinor) : NONE;
