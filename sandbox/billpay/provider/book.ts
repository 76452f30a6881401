import { join } from "node:path";
import { openJournal } from "../../journal.ts";

export interface Field {
  name: string;
  value: string;
  title?: string;
  valueTitle?: string;
}

/** Sums are in minor units. Of the fields only the names are kept, since a value may be a card's number. */
export interface Payment {
  id: string;
  number: number;
  agent: string;
  service: string;
  account: string;
  amount: number;
  fee: number;
  fieldNames: string[];
  outlet?: Record<string, string>;
  status: "succeeded" | "processing" | "needs-data" | "refused";
  reason?: string;
  message?: string;
  cancelled: number;
  /** It goes into the settlement file even if it is refused. */
  isAlwaysSettled?: boolean;
}

export interface Bill {
  id: string;
  amount: number;
  period?: string;
  description?: string;
  fields?: Field[];
}

/** What a tester has set for an account. */
export interface Account {
  service: string;
  account: string;
  balance?: number;
  bills?: Bill[];
}

export interface Book {
  payments: Map<string, Payment>;
  /** How many times each payment was sent to us. Not kept across restarts. */
  arrivals: Map<string, number>;
  account(service: string, account: string): Account & { credited: number };
  /** Net of cancellations, with the provider's fees. */
  credited(): number;
  record(entry: { payment: Payment } | { account: Account }): void;
  flushed(): Promise<void>;
  close(): Promise<void>;
}

function creditOf(payment: Payment | undefined): number {
  return payment?.status === "succeeded" ? payment.amount - payment.cancelled : 0;
}

export async function openBook(folder: string): Promise<Book> {
  const payments = new Map<string, Payment>();
  const accounts = new Map<string, Account & { credited: number }>();
  let total = 0;
  const account: Book["account"] = (service, name) =>
    accounts.get(`${service}:${name}`) ?? { service, account: name, credited: 0 };
  const withFee = (payment: Payment | undefined): number =>
    creditOf(payment) > 0 ? creditOf(payment) + (payment?.fee ?? 0) : 0;

  function apply(entry: Parameters<Book["record"]>[0]): void {
    if ("account" in entry) {
      accounts.set(`${entry.account.service}:${entry.account.account}`, { ...entry.account, credited: 0 });
      return;
    }
    const { payment } = entry;
    const [before, owner] = [payments.get(payment.id), account(payment.service, payment.account)];
    accounts.set(`${owner.service}:${owner.account}`, {
      ...owner,
      credited: owner.credited + creditOf(payment) - creditOf(before),
    });
    total += withFee(payment) - withFee(before);
    payments.set(payment.id, payment);
  }

  const journal = await openJournal(join(folder, "provider.jsonl"), apply);
  return {
    payments,
    arrivals: new Map(),
    account,
    credited: () => total,
    flushed: journal.flushed,
    close: journal.close,
    record(entry) {
      apply(entry);
      void journal.append(entry);
    },
  };
}
