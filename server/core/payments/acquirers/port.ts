// What the core asks of any bank that takes money for us. A connector in `server/connectors/acquirers/` fills it.
// No call throws, and each settles within the acquirer's `timeoutMs`.

import type { Document } from "../../../../drizzle/schema/index.ts";
import type { Merchant } from "../../merchants/index.ts";
import type { Card } from "../../vault/index.ts";
import type { InvoiceDesk } from "./invoice-port.ts";
import type { AcquirerResult } from "./result.ts";

export type { AcquirerResult };

/** What the core does about an operation whose result it has not heard. */
export type UnknownPolicy =
  /** Sends a reversal, whose answer decides. */
  | "reverse"
  /** Sends the same message again until it is answered. For captures and reversals. */
  | "repeat"
  /** Asks `statusOf` until the result is final, and sends it again only if the bank has never seen it. */
  | "ask"
  /** Waits for a late answer, a settlement line or the operator. */
  | "operator";

export interface Capabilities {
  /** What a payer pays with: `card`, `sbp`, or a wallet's name. */
  methods: readonly string[];
  /** Empty means any. */
  currencies: readonly string[];
  /** The documents that it takes, each with what to do when its result is unknown. */
  operations: Partial<Record<Document["kind"], UnknownPolicy>>;
  /** For cards: on whose page the card is typed, and who runs 3-D Secure. */
  cards?: { entry: "gateway" | "acquirer"; threeDs: "gateway" | "acquirer" };
  /** Whether it takes a transaction id that another acquirer gave. */
  sharesTransactionIds?: boolean;
}

/** The proof of 3-D Secure that goes into an authorisation. */
export interface Authentication {
  eci?: string;
  value?: string;
  dsTransactionId?: string;
  version?: string;
}

export interface AcquirerRequest {
  document: Document;
  /** The document that this one continues. */
  original?: Document;
  merchant: Merchant;
  /** Only where the method is a card. */
  card?: Card;
  cvc?: string;
  authentication?: Authentication;
  /** Recovery may undo the document soon after this, so a request that has not left by then must never leave. */
  notAfter: Date;
}

export type DocumentKey = Pick<Document, "partyId" | "id" | "orderId">;

/** An answer that nobody waited for: it came after the time-out, after a restart, or after a different one. */
export interface LateAnswer {
  link: string;
  /** The document, if this node remembers sending it. Otherwise only the RRN can find it. */
  sent?: DocumentKey;
  rrn?: string;
  /** Nothing if it is not an answer to that document. */
  answerTo(document: Document): AcquirerResult | undefined;
}

export interface Acquirer {
  name: string;
  /** Who settles what goes through it. Left out, each card's scheme does. */
  counterparty?: string;
  timeoutMs: number;
  capabilities: Capabilities;
  isUp(): boolean;
  /** The same document again has no second effect. */
  send(request: AcquirerRequest): Promise<AcquirerResult>;
  /** Needed where an operation's policy is `ask`. */
  statusOf?(document: Document): Promise<AcquirerResult>;
  /** The numbers that its next message goes under, where the wire has such. They are stored before it is sent. */
  nextTrace?(): Promise<Pick<Document, "rrn" | "stan">>;
  onLateAnswer?(listener: (answer: LateAnswer) => void): void;
  /** For a method in which the payer sends the money, such as SBP. */
  invoices?: InvoiceDesk;
}
