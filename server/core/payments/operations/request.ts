import type { Annotation, Document, ReceiptContent, Split } from "../../../../drizzle/schema/index.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { Card } from "../../vault/index.ts";
import type { Deal, DealRefusal } from "../deals/index.ts";
import type { Order } from "../orders/index.ts";
import type { Take } from "../splits/shares.ts";

export interface OperationRequest {
  /** The terminal that asks. It may be any of the merchant's: a purchase can be returned at another store. */
  terminal: Terminal;
  order: Pick<Order, "partyId" | "id">;
  /** The id for the operation's document. A repeat with the same one does nothing, and gets the first result. */
  id?: string;
  /** Left out, it is all that there is to capture, reverse or refund. */
  amountMinor?: bigint;
  /** For a refund. A repeat with the same reference does nothing, and gets the first result. */
  annotation?: Omit<Annotation, "tookAll">;
  /** Left out, a capture is final, unless more shipments are expected. */
  final?: boolean;
  /** The refund to reverse. */
  refundId?: string;
  /** The capture to reverse. */
  captureId?: string;
  /** Left out, it is worked out from the lines that the payment has, if it has any. */
  receipt?: ReceiptContent;
  /** For a capture. Left out, it takes its proportion of the order's splits. */
  splits?: Split[];
  /** For a refund or a reversal: whose money goes back. Left out, it is the sellers of its receipt's lines, or else all in proportion. */
  takes?: Take[];
  /** A receipt that breaks a rule of the law refuses the operation. Otherwise it only gets a warning. */
  isStrictOnReceipt?: boolean;
  /** The payer is owed this money, so neither the party's balance, nor its state, nor its settings can hold it back. */
  isOwed?: boolean;
  /** For a capture or a reversal: it is only stored, and recovery sends it. */
  isLeftToRecovery?: boolean;
}

export type ReceiptRefusal = "receipt-needed" | "receipt-total" | "receipt-not-needed" | "receipt-fault";

export type OperationRefusal =
  | DealRefusal
  | ReceiptRefusal
  | "reference-in-use"
  | "wrong-splits"
  | "not-authorised"
  | "in-review"
  | "not-in-review"
  | "operators-review"
  | "refunds-not-allowed"
  | "refund-not-reversible"
  | "capture-refused"
  | "card-erased"
  | "contract-closed"
  | "insufficient-funds";

export interface Situation {
  deal: Deal;
  chain: Document[];
  /** What the operation continues: the deal's first authorisation, or the refund or capture to reverse. */
  original: Document;
  /** Only where the deal is a card's. */
  card: Card | undefined;
}
