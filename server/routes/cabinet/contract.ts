// What the cabinet's pages are sent. Types only. Amounts are in minor units, and times are ISO 8601.
import type {
  ApiKey,
  BankPayout,
  Dispute,
  DisputeInFull,
  FiscalReceipt,
  InstalmentPlan,
  Mandate,
  Payment,
  PaymentInFull,
  PaymentLines,
  PaymentLink,
  Prepayment,
  ReceiptLine,
  Subscription,
} from "../v1/contract.ts";
import type { DayOf } from "./operator-contract.ts";
import type { RouteRecord } from "./routing-contract.ts";
import type { AwaitingSellerOf, Division, OfSeller } from "./seller-contract.ts";

export type {
  AccountUpdate,
  AccountUpdateRecord,
  Event,
  UpdaterRegistration,
  WebhookEndpoint,
  WebhookTry,
} from "../v1/contract.ts";
export type { EventSubject } from "../v1/events/types.ts";
export type { Scope as KeyScope } from "../v1/scopes.ts";
export type * from "./merchant-contract.ts";
export type * from "./operator-contract.ts";
export type * from "./risk-contract.ts";
export type * from "./routing-contract.ts";
export type * from "./seller-contract.ts";
export type {
  ApiKey,
  BankPayout,
  Dispute,
  DisputeInFull,
  FiscalReceipt,
  InstalmentPlan,
  Mandate,
  Payment,
  PaymentLines,
  PaymentLink,
  Prepayment,
  ReceiptLine,
  Subscription,
};

export type Role = "operator" | "owner" | "finance" | "read-only" | "seller";
export type Entry = Record<string, unknown>;

export interface List<Item> {
  data: Item[];
  nextCursor: string | null;
}

export interface Problem {
  code: string;
  title: string;
  detail?: string;
  errors?: { path: string; message: string }[];
}

export interface Party {
  id: number;
  kind: "merchant" | "agent";
  code: string;
  name: string;
  currency: string;
  state: string;
  timeZone: string;
  /** A product's code, or else a tariff's. */
  terms: string;
  /** It may have sellers. */
  isPlatform?: true;
}

export type AwaitingSeller = AwaitingSellerOf<Party>;

export interface Me {
  email: string;
  role: Role;
  /** For a seller's login, it is the platform. */
  party: Party | null;
  sellerName?: string;
  /** What must be done before anything else opens. */
  needs: "password" | "totp" | null;
  hasTotp: boolean;
  /** Whether the gateway has a mail server. */
  sendsMail: boolean;
  csrfToken: string;
  version: string;
  isSandbox: boolean;
  publicUrl: string;
  /** The head office's. */
  timeZone: string;
  /** Of the currencies that do not have two decimals. */
  exponents: Record<string, number>;
}

export interface User {
  id: string;
  email: string;
  role: Role;
  isActive: boolean;
  hasTotp: boolean;
  /** Of the role and `isActive`. */
  version: string;
}

/** Shown once. A secret with a `file` is offered as a download, and may be in base64. */
export interface Issued {
  secrets: { name: string; value: string; file?: string; isBase64?: boolean }[];
}

export interface Overview {
  days: { date: string; amount: number; approved: number; declined: number }[];
  declines: { reason: string; count: number }[];
}

export type PaymentRow = Payment & {
  isPayout: boolean;
  /** Where no card has paid, the mask of the one that was tried last. */
  cardTried: string | null;
  /** Its status, or what followed: a refund or a chargeback. */
  outcome: string;
};

export interface LedgerLine {
  kind: string;
  debit: string;
  credit: string;
  amount: number;
  currency: string;
  at: string;
}

export interface StoresPage {
  schema: Schema;
  newSchema: Schema;
  /** The numbers of those that are closed by their own state. */
  closedTerminals: string[];
  stores: {
    code: string;
    name: string | null;
    parent: string | null;
    /** These four are as its terminals trade, and so may come from above it. */
    state: string;
    mcc: string;
    tariff: string;
    isoMerchantId: string | null;
    /** By its own state. */
    isClosed: boolean;
    terminals: string[];
    value: Entry;
    version: string;
  }[];
}

export interface ClosingPage {
  isClosed: boolean;
  /** Each is a count, or with a currency, a sum in its minor units. */
  unfinished: { kind: string; value: number; currency: string | null }[];
}

/** Shown to the operator, and to a merchant whose own account it is. */
interface Routing {
  acquirer: string;
  route: RouteRecord;
}

export type Happening = { at: string } & (
  | { type: "created"; protocol: string }
  | {
      type: "attempt";
      card: string;
      state: string;
      failure: string | null;
      transStatus: string | null;
      eci: string | null;
      wasChallenged: boolean;
    }
  | { type: "invoice"; source: string; state: string }
  | ({ type: "document"; entries: LedgerLine[]; amountCancellable: number; routing: Routing | null } & Record<
      "reason" | "account",
      string | null
    > &
      PaymentInFull["transactions"][number])
  | { type: "entries"; entries: LedgerLine[] }
  | { type: "dispute"; id: string; stage: string; status: string }
  | {
      type: "notification";
      id: string;
      event: string;
      channel: string;
      state: string;
      /** Since it was last resent. */
      tries: number;
      totalTries: number;
      result: string | null;
      answer: string | null;
      body: string;
    }
);

export interface PaymentPage {
  payment: PaymentRow;
  timeline: Happening[];
  /** It is a sale that can still be cancelled. */
  isReversible: boolean;
  /** Its bank needs the card's number, which has been erased, so no money can go back. */
  isCardErased: boolean;
  /** Its bank tells us of no refund made in its own cabinet and of no chargeback, so the operator books those. */
  isBookable: boolean;
  /** Null if it has no lines and its terminal no cash register. */
  fiscal: PaymentReceipts | null;
  division: Division;
}

export interface PaymentReceipts extends PaymentLines {
  /** By each capture's number, the lines that its cancellation can give back. */
  ofCaptures: Record<string, ReceiptLine[]>;
  /** Oldest first. */
  receipts: FiscalReceipt[];
}

export interface CashRegisterPage {
  schema: Schema;
  value: Entry;
  version: string;
  /** Where its receipts go, unless a bank takes them. */
  service: string | null;
  isAtBank: boolean;
  canCheck: boolean;
}

export interface Funds {
  available: number;
  awaitingEnrolment: number;
  rollingReserve: number;
  inFlight: number;
  paidDirect: number;
  feesOwed: number;
  /** What a platform's sellers are short of, if anything. That much of `available` cannot be used. */
  sellersDebt?: number;
  releases: { account: string; amount: number; dueOn: string }[];
  /** Faults in its bank details, for which payouts are held back. */
  heldBackFor: { path: string; message: string }[];
  /** An agent's. */
  deposit?: { available: number; reserved: number; overdraft: number };
  /** Whether an agent takes cards and SBP, or ever has. That money is apart from its deposit. */
  hasCardAccount?: boolean;
}

export interface Movement {
  position: string;
  kind: string;
  amount: number;
  at: string;
  /** The page of the payment that it is about, under its party's, and the party's own id for that payment. */
  page: string | null;
  reference: string | null;
}

export interface RegisterDay {
  day: string;
  terminals: string[];
}

/** As much of JSON Schema as the forms need. */
export interface Schema {
  /** Makes a list a set of boxes to tick: what each says, by its value. */
  titles?: Record<string, string>;
  /** What each value of `enum` or `examples` is called, where that is no code that the cabinet has a word for. */
  names?: Record<string, string>;
  /** Offered as one types. Anything else may be typed too. */
  examples?: string[];
  /** A line under the field. */
  help?: string;
  type?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  enum?: string[];
  default?: unknown;
  format?: string;
  /** What its label goes by, where its own name means something else in other forms. */
  title?: string;
}

export interface Editable {
  schema: Schema;
  value: Entry;
  /** Sent back in `If-Match`, so that saving cannot undo a later change. */
  version: string;
}

export interface SettingsList {
  schema: Schema;
  entries: Entry[];
  /** One for each entry. */
  versions: string[];
}

export interface Credential extends Editable {
  protocol: string;
  /** Tells an agent's points apart. */
  point?: number;
  /** What is fixed and no secret: numbers, logins and the addresses of our keys. */
  facts: Record<string, string>;
  overlapUntil: string | null;
}

export interface TerminalRow {
  number: string;
  state: string;
  name: string | null;
  hasCashRegister: boolean;
  protocols: string[];
}

export interface TerminalPage extends TerminalRow {
  settings: Editable;
  branding: Entry;
  brandingVersion: string;
  credentials: Credential[];
  /** What it could be given, each with the form for that and the kinds of key to choose from. */
  offers: { protocol: string; schema: Schema; keyKinds: string[]; canAdd: boolean }[];
}

/** Its form holds no secret. */
export interface OwnAccountRow extends Omit<Editable, "version"> {
  number: number;
  name: string;
  /** Null if its settings cannot be read. */
  type: string | null;
  url: string;
  login: string;
  callbackUrl: string | null;
  isRetired: boolean;
  changedAt: string;
}

export interface OwnAccounts {
  data: OwnAccountRow[];
  /** The names of this merchant's accounts that the operator keeps there. */
  inLinksFile: string[];
  /** For a new one, at each kind of bank. */
  forms: { type: string; schema: Schema }[];
}

export interface Transfers {
  /** The head office's. */
  currency: string;
  expected: { counterparty: string; currency: string; amount: number }[];
  booked: (Record<"kind" | "counterparty" | "reference" | "currency" | "at", string> & { amount: number })[];
}

export interface BatchRow extends Record<"id" | "day" | "payOn" | "currency", string> {
  stage: BankPayout["stage"];
  amount: number;
  counts: Record<BankPayout["stage"], number>;
  isLate: boolean;
}

export interface BatchPage extends BatchRow {
  files: string[];
  /** A provider's has no party. */
  payouts: (BankPayout & OfSeller & { payee: string; party: Party | null })[];
}

export type DayPage = DayOf<BatchPage, Party>;

export interface DemandRow extends Record<"name" | "currency" | "dueOn" | "purpose" | "at", string> {
  party: Party;
  amount: number;
  state: "open" | "covered" | "withdrawn";
  reason: string | null;
  payTo: Partial<
    Record<"name" | "inn" | "kpp" | "account" | "iban" | "bank" | "bik" | "bic" | "correspondentAccount", string>
  >;
}

export interface Debt {
  /** Above zero, the party owes it. */
  shortfall: number;
  /** The latest few, newest first. */
  demands: DemandRow[];
}

export interface Attention {
  counts: Record<string, number>;
  lateBatches: BatchRow[];
  overdueDemands: DemandRow[];
}

export interface BankLineRow
  extends Record<"account" | "bookedOn" | "currency" | "documentKind" | "documentNumber" | "purpose", string>,
    Record<"otherName" | "otherInn" | "otherAccount", string>,
    Record<"cause" | "kind" | "subject" | "decidedBy" | "reason", string | null> {
  number: number;
  /** Above zero, it came in. */
  amount: number;
  state: "unmatched" | "matched" | "dismissed";
  /** The page of the payout's batch, or of the party's balance, under the cabinet's root. */
  page: string | null;
}

export interface StatementRow extends Record<"name" | "loadedBy" | "at", string> {
  newLines: number;
  periods: (Record<"account" | "currency" | "from" | "to", string> & { closing: number | null })[];
}

export interface CorrectionRow
  extends Record<"debit" | "credit" | "currency" | "reason" | "proposedBy" | "at", string> {
  number: number;
  party: Party | null;
  amount: number;
  state: "pending" | "approved" | "rejected";
  decidedBy: string | null;
}

/** What a correcting entry may name in one ledger. */
export interface Correctable {
  accounts: string[];
  currency: string;
}

export interface LoggedRequest {
  id: string;
  at: string;
  isFailure: boolean;
  protocol: string;
  terminal: string;
  method: string;
  path: string;
  address: string;
  status: number;
  body: string;
  answer: string;
  cause?: string;
  expected?: string;
}

export interface LoggedChange {
  id: string;
  at: string;
  partyId: number;
  /** Null for a change that is no party's. */
  party: Party | null;
  actor: string;
  address: string | null;
  action: string;
  detail: string;
  outcome: string | null;
}

export interface BillPaymentRow {
  id: string;
  reference: string;
  number: number | null;
  point: string;
  service: string;
  account: string;
  amount: number;
  commission: number;
  /** What it earns if it is credited and stands. */
  reward: number;
  rewardEarned: number;
  cancelled: number;
  funding: string;
  state: string;
  failure: string | null;
  takenAt: string;
  endedAt: string | null;
}

export interface BillPaymentPage extends BillPaymentRow {
  /** The payment by card or SBP that paid for it, with our fee on that. One may pay for several bills. */
  paidBy: { id: string; source: string | null; amount: number; fee: number } | null;
  protocol: string;
  provider: string;
  cause: string | null;
  fields: { name: string; value: string }[];
  entries: LedgerLine[];
  /** What is on its way back to the payer's card or account. */
  returning: number;
  corrections: { outcome: string; reason: string; at: string }[];
  /** For the operator: what the provider has said against its end, how it stands, and what it can be corrected to. */
  review: {
    contradictions: { said: string; heardIn: string; at: string; isOpen: boolean }[];
    outcome: "credited" | "failed" | "cancelled";
    correctable: ("credited" | "failed" | "cancelled")[];
  } | null;
}

export interface BillTotals {
  service: string;
  point: string;
  outcome: string;
  count: number;
  amount: number;
  cancelled: number;
  reward: number;
}

export interface StuckItem {
  kind: string;
  id: string;
  party: Party;
  what: string;
  link: string | null;
  amount: number | null;
  currency: string | null;
  /** The party's own id for the payment, and for a bill the account that it pays. */
  reference: string | null;
  account: string | null;
  /** The page of what it is about, under its party's. */
  page: string | null;
  since: string;
  actions: ("retry" | "resend" | "credited" | "failed" | "cancelled" | "not-cancelled" | "repaid")[];
}

export interface UndecidedRow {
  id: string;
  number: string;
  kind: string;
  state: string;
  doubt: "no-answer" | "reversal-refused" | "answer-changed";
  party: Party;
  /** A payout has no page. */
  paymentId: string | null;
  amount: number;
  currency: string;
  link: string | null;
  rrn: string | null;
  /** The bank's own id for the payment, and its own code for a decline. */
  bankId: string | null;
  bankCode: string | null;
  cardMask: string;
  at: string;
}

/** Our own deposit at a provider. It is null if the provider did not tell it. */
export interface ProviderDepositRow {
  name: string;
  title: string;
  deposit: { balance: number; overdraft: number; currency: string } | null;
}

export interface LinkHealth {
  kind: string;
  name: string;
  /** Null if it has not been called since this node started. */
  isUp: boolean | null;
  at: string | null;
  error: string | null;
}

export interface Days extends List<{ day: string; isClosed: boolean; unsent: string[]; warnings: string[] }> {
  open: { day: string; endsAt: string; mayClose: boolean };
}

export interface MismatchRow {
  kind: string;
  counterparty: string;
  date: string;
  type: string;
  reference: string | null;
  /** Set where the reference is a payment's id. */
  partyId: number | null;
  place: string | null;
  currency: string | null;
  ours: number | null;
  theirs: number | null;
}

export type RateRow = Record<
  "currency" | "against" | "from" | "buy" | "sell" | "middle" | "central" | "author",
  string
> & { units: number };

export interface StopRow {
  kind: string;
  key: string;
  label: string;
  reason: string | null;
  at: string;
}

export interface ApplicationFileRow {
  id: string;
  name: string;
  state: "checking" | "loading" | "interrupted" | "loaded" | "partly-loaded" | "rejected";
  total: number;
  done: number;
  posted: number;
  /** Of a fault in the file as a whole. */
  code: number | null;
  detail: string | null;
  author: string;
  at: string;
}

export interface ApplicationRow {
  number: string;
  objectType: string;
  actionType: string;
  /** Zero if it was posted. */
  code: number;
  detail: string;
  subject: { client?: string; merchant?: string; store?: string; terminal?: string };
}
