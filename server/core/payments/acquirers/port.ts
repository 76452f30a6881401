// What the core asks of any bank that takes money for us. A connector in `server/connectors/acquirers/` fills it.
// No call throws, and each settles within the acquirer's `timeoutMs`.

import type { Browser, Document, ReceiptContent } from "../../../../drizzle/schema/index.ts";
import type { Merchant } from "../../merchants/index.ts";
import type { Price } from "../../money/index.ts";
import type { Card } from "../../vault/index.ts";
import type { InvoiceDesk, PaymentTerms, SignedMessage } from "./invoice-port.ts";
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
  /** The bank may have a cash register of its own, and is then given a payment's fiscal receipt. */
  takesReceipts?: "always" | "on-demand";
  /**
   * The bank keeps each payment as one record, with a running balance and no list of our messages. So its operations go one at
   * a time, a hold is captured once and never for more, and a card is charged without the payer only by the bank's token.
   */
  keepsPayments?: {
    /** How long a hold may wait for its capture. */
    holdDays: number;
    /** By the card's scheme, where a hold that is made without the payer lasts less. */
    holdDaysWithoutPayer?: Record<string, number>;
    /** Whether part of a hold can be given back, with the rest left to capture. */
    releasesInPart: boolean;
  };
}

/** The proof of 3-D Secure that goes into an authorisation. */
export interface Authentication {
  eci?: string;
  value?: string;
  dsTransactionId?: string;
  version?: string;
  /** The issuer asked the payer to prove who they are. */
  wasChallenged?: true;
}

/** What a payer has on hold, and is out of pocket, on one payment. */
export interface Standing {
  heldMinor: bigint;
  chargedMinor: bigint;
}

export interface AcquirerRequest {
  /** Once a first authorisation is `registered`, its `issuerReference` is the bank's id. */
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
  /** The rest is for a bank that `keepsPayments`. This is given with a first authorisation. */
  terms?: PaymentTerms;
  /** The payer's browser, if they are present. */
  browser?: Browser;
  /** Given with a later operation: the payment by our books, without this operation and with it. */
  standing?: { before: Standing; after: Standing };
  /** For a later operation on a payment whose receipt the bank took: the lines of this operation. */
  receipt?: ReceiptContent;
  /** When a later operation last left, or may have. Left out on its first try. */
  lastSentAt?: Date;
}

/** A bank's callback only prompts us to ask. */
export interface Prompt {
  /** As `bankOrderId` made it. */
  orderId: string;
  /** What the callback tells and a question would not. It is handed back with the question that follows. */
  hint?: string;
  /** It tells of a refund or a reversal, which somebody may have made in the bank's own cabinet. */
  tellsOfReturn?: boolean;
}

/** `later` means that the bank should call again. */
export type CallbackReading = Prompt | "unauthenticated" | "unreadable" | "later";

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

/** A bank's own cash register. */
export interface BankReceipts {
  /** What in a receipt it cannot register, as a whole sentence. */
  objectionTo(content: ReceiptContent): string | undefined;
  /** Sends the closing receipt of a prepayment. A repeat would be registered again. */
  close(
    payment: Document,
    content: ReceiptContent,
  ): Promise<{ outcome: "taken" } | { outcome: "refused" | "not-sent" | "unknown"; cause: string }>;
}

export interface Acquirer {
  name: string;
  /** Who settles what goes through it. Left out, each card's scheme does. */
  counterparty?: string;
  /** The number of the merchant whose own account it is. The bank pays that merchant directly, and nobody else may use it. */
  owner?: string;
  /** It takes no new payments, and serves only those that it has. */
  isRetired?: boolean;
  /** What the bank keeps of each payment, by method. */
  tariff?: Readonly<Record<string, Price | undefined>>;
  /** What the schemes know it by in 3-D Secure. Left out, the directory server's setting holds. */
  acquirerBin?: string;
  timeoutMs: number;
  capabilities: Capabilities;
  isUp(): boolean;
  /** The same document again has no second effect. */
  send(request: AcquirerRequest): Promise<AcquirerResult>;
  /** Needed where an operation's policy is `ask`. `not-found` says that it has not taken effect, and may be sent again. */
  statusOf?(request: AcquirerRequest): Promise<AcquirerResult>;
  /** Closes a registered first authorisation that will not be sent again. The result afterwards, which may be `approved`. */
  withdraw?(document: Document): Promise<AcquirerResult>;
  /** A payment by the bank's own book. Nothing if the bank did not say, or is in the middle of changing it. */
  standingOf?(reference: string): Promise<Standing | undefined>;
  /** Tries the address, TLS and the credentials, and moves no money. It gives the cause of a failure. */
  check?(): Promise<string | undefined>;
  /**
   * For a bank that reports every payment to one address. `answer` is the body that it expects back. Where a callback names a
   * payment only by the bank's own id, `read` may ask the bank whose it is.
   */
  callbacks?: { read(message: SignedMessage): CallbackReading | Promise<CallbackReading>; answer: string };
  /** Where it `takesReceipts`. */
  receipts?: BankReceipts;
  /** The numbers that its next message goes under, where the wire has such. They are stored before it is sent. */
  nextTrace?(): Promise<Pick<Document, "rrn" | "stan">>;
  onLateAnswer?(listener: (answer: LateAnswer) => void): void;
  /** By method, for the payments that the payer completes at the bank: SBP, a wallet, or a card on the bank's page. */
  invoices?: Readonly<Record<string, InvoiceDesk>>;
}
