import { spellingAmong } from "../../../platform/readers/index.ts";
import type { AccountDeps } from "../../events/index.ts";
import type { Merchant } from "../../merchants/index.ts";
import type { OrderDeps } from "../../payments/index.ts";
import type { Card, CardSecrets } from "../../vault/index.ts";

export interface Application {
  scheme: string;
  merchant: Merchant;
  /** False cancels a registration. */
  participates: boolean;
  /** Of two applications, the later one holds, in whatever order they arrive. */
  appliedAt: Date;
}

export type Verdict = { isAccepted: true } | { isAccepted: false; reason: string };

export interface Batch {
  id: string;
  scheme: string;
  merchant: Merchant;
  inquiries: { id: string; card: Card }[];
}

type Expiry = Pick<CardSecrets, "expiryMonth" | "expiryYear">;

export type Answer =
  | { result: "A"; number: string; expiry: Expiry }
  | { result: "E"; expiry: Expiry }
  | { result: "J"; errorCode: string }
  | { result: "V" | "C" | "S" | "U" | "Q" };

export interface Answers {
  /** By the inquiry's id. An answer that is damaged is left out. */
  sound: Map<string, Answer>;
  /** All that came, for the operator, with nothing that could be a card's number. */
  received: string;
}

/** One or more schemes' account updaters. Every call may be repeated, and gives nothing if its result is not known yet. */
export interface UpdaterLink {
  name: string;
  schemes: readonly string[];
  /** How long to wait before asking again. */
  intervalMs: number;
  apply(application: Application): Promise<Verdict | undefined>;
  send(batch: Batch): Promise<"taken" | "refused" | undefined>;
  answers(batchId: string): Promise<Answers | "unknown-batch" | undefined>;
  /** True once the scheme knows that it may forget the batch. */
  acknowledge(batchId: string): Promise<boolean>;
}

export interface UpdaterDeps extends OrderDeps, AccountDeps {
  updaterLinks: readonly UpdaterLink[];
}

export const linkFor = ({ updaterLinks }: UpdaterDeps, scheme: string): UpdaterLink | undefined =>
  updaterLinks.find(({ schemes }) => spellingAmong(schemes, scheme));
