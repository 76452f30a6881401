import { type Book, openBook } from "./book.ts";
import { type Callbacks, createCallbacks } from "./callbacks.ts";
import { finishRefunds } from "./refunds.ts";
import type { Faults } from "./requests.ts";

export interface BankOptions {
  folder: string;
  seed: string;
  webUrl: string;
  clock?: () => Date;
  /** The pause before a callback's second try. Each later pause is that much longer. */
  retryMs?: number;
}

export interface Bank {
  seed: string;
  webUrl: string;
  book: Book;
  faults: Faults;
  callbacks: Callbacks;
  clock(): Date;
  close(): Promise<void>;
}

export async function openBank(options: BankOptions): Promise<Bank> {
  const { folder, seed, webUrl, clock = () => new Date(), retryMs = 1000 } = options;
  const book = await openBook(folder);
  const faults: Faults = {
    offline: false,
    loseCallbacks: false,
    repeatCallbacks: false,
    muteRefunds: false,
    slowRefunds: false,
    declineRefunds: false,
    otherLinkForms: false,
  };
  const callbacks = createCallbacks({ seed, faults, clock, retryMs });
  const bank = { seed, webUrl, book, faults, callbacks, clock, close: () => callbacks.close().then(book.close) };
  // A restart switches every fault off, `slowRefunds` included.
  finishRefunds(bank);
  return bank;
}
