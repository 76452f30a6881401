// What the pages of contracts, terminals, accounts and other settings are sent. Types only.
import type { Entry } from "./common-contract.ts";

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
