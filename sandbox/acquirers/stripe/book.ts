// Amounts are in Stripe's units, and times are seconds.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type Stripe from "stripe";
import { openJournal } from "../../journal.ts";
import type { KeptCard, Problem } from "./cards.ts";

interface Owned {
  id: string;
  account: string;
  created: number;
}

export interface Session extends Owned {
  status: "open" | "complete" | "expired";
  expiresAt: number;
  clientReferenceId?: string;
  successUrl: string;
  cancelUrl?: string;
  createsCustomer: boolean;
  prefersChallenge?: boolean;
  /** What its intent will be. A payment has none until its payer first tries a card. */
  terms: Terms;
  intent?: string;
}

export interface Terms {
  kind: "payment" | "setup";
  amount: number;
  currency: string;
  description?: string;
  metadata: Record<string, string>;
  isManual: boolean;
  storesCard: boolean;
}

/** A PaymentIntent or a SetupIntent, with all that has become of its money. */
export interface Intent extends Owned, Terms {
  status: Stripe.PaymentIntent.Status;
  session?: string;
  customer?: string;
  method?: string;
  error?: Problem & { method: string };
  /** The latest, which may have failed. */
  charge?: { id: string; method: string; isPaid: boolean };
  /** When its hold runs out. */
  captureBefore?: number;
  received: number;
  refunds: Refund[];
  dispute?: { id: string; amount: number; status: Stripe.Dispute.Status };
}

export interface Refund {
  id: string;
  created: number;
  amount: number;
  metadata: Record<string, string>;
  status: "pending" | "succeeded" | "failed";
}

export interface Method extends Owned {
  card: KeptCard;
  customer?: string;
}

/** The first answer under an idempotency key. Its `id` is the account and the key. */
export interface Replay {
  id: string;
  created: number;
  request: string;
  status: number;
  body: object;
}

interface Tables {
  sessions: Session;
  intents: Intent;
  methods: Method;
  replays: Replay;
  /** By account. */
  endpoints: { id: string; url: string };
}

type Line = { [Name in keyof Tables]: [Name, Tables[Name]] }[keyof Tables];

export type Book = { [Name in keyof Tables]: ReadonlyMap<string, Tables[Name]> } & {
  /** In force at once, and durable when `flushed` next settles. */
  save<Name extends keyof Tables>(table: Name, row: Tables[Name]): Tables[Name];
  flushed(): Promise<void>;
  close(): Promise<void>;
};

export const newId = (prefix: string): string => `${prefix}_${randomBytes(12).toString("hex")}`;

export const heldOf = ({ status, amount }: Intent): number => (status === "requires_capture" ? amount : 0);

export const refundedOf = ({ refunds }: Intent, statuses: Refund["status"][] = ["succeeded"]): number =>
  refunds.reduce((sum, { status, amount }) => (statuses.includes(status) ? sum + amount : sum), 0);

export function chargedOf(intent: Intent): number {
  const { received, dispute } = intent;
  return received - refundedOf(intent) - (dispute && dispute.status !== "won" ? dispute.amount : 0);
}

export async function openBook(folder: string): Promise<Book> {
  const tables: { [Name in keyof Tables]: Map<string, Tables[Name]> } = {
    ...{ sessions: new Map(), intents: new Map(), methods: new Map() },
    ...{ replays: new Map(), endpoints: new Map() },
  };
  const remember = <Name extends keyof Tables>(table: Name, row: Tables[Name]) => tables[table].set(row.id, row);
  const journal = await openJournal<Line>(join(folder, "stripe.jsonl"), ([table, row]) => remember(table, row));
  return {
    ...{ ...tables, flushed: journal.flushed, close: journal.close },
    save(table, row) {
      remember(table, row);
      journal.append([table, row] as Line).catch(() => {});
      return row;
    },
  };
}
