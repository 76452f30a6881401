import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Merchant } from "../../merchants/parties/index.ts";
import type { Card } from "../../vault/index.ts";

/** The proof of 3-D Secure that goes into an authorisation. */
export interface Authentication {
  eci?: string;
  value?: string;
  dsTransactionId?: string;
  version?: string;
}

export interface IssuerRequest {
  document: Document;
  /** The document that this one continues. */
  original?: Document;
  merchant: Merchant;
  card: Card;
  cvc?: string;
  authentication?: Authentication;
  /** Recovery may undo the document soon after this, so a request that has not left by then must never leave. */
  notAfter: Date;
}

export type IssuerAnswer =
  | { outcome: "approved"; responseCode: string; authCode?: string; issuerReference?: string }
  /** A code that no table has is doubtful: it is most likely a decline, but money may have moved. */
  | { outcome: "declined"; responseCode: string; isDoubtful?: true }
  /** Only for a reversal: the host does not know its original, or not yet. */
  | { outcome: "not-found"; responseCode: string }
  /** The request may have reached the issuer. */
  | { outcome: "unknown" }
  /** Not one byte of it left. */
  | { outcome: "not-sent" };

/** An answer that nobody waited for: it came after the time-out, after a restart, or after a different one. */
export interface LateAnswer {
  link: string;
  /** The document, if this node remembers sending it. Otherwise only the RRN can find it. */
  sent?: DocumentKey;
  rrn?: string;
  /** Nothing if it is not an answer to that document. */
  answerTo(document: Document): IssuerAnswer | undefined;
}

export type DocumentKey = Pick<Document, "partyId" | "id" | "orderId">;

export interface IssuerLink {
  name: string;
  /** Who settles what goes through it. Left out, each card's scheme does. */
  counterparty?: string;
  /** Whether it takes a transaction id that another link gave. */
  sharesTransactionIds: boolean;
  timeoutMs: number;
  isUp(): boolean;
  /** Never throws, and settles within `timeoutMs`. */
  send(request: IssuerRequest): Promise<IssuerAnswer>;
  onLateAnswer(listener: (answer: LateAnswer) => void): void;
}

/** The part of a source of pushed payments, such as SBP, that gives money back. */
export interface RefundLink {
  source: string;
  timeoutMs: number;
  /** Never throws. With `mayExist` it first asks what became of this id, and sends it only if the source has not seen it. */
  refund(
    refund: { id: string; invoiceId: string; amountMinor: bigint },
    mayExist: boolean,
  ): Promise<"approved" | "declined" | "unknown">;
}
