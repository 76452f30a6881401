// T-Bank's internet acquiring, as its manual describes it.
import { type Book, openBook } from "./book.ts";
import { type Faults, NO_FAULTS } from "./faults.ts";
import { createNotifier, type Notifier } from "./notifications.ts";
import { type BankKeys, type Terminal, terminalsOf } from "./terminals.ts";

export interface Tbank extends Notifier {
  book: Book;
  terminals: Terminal[];
  faults: Faults;
  /** What decrypts `CardData`. */
  privateKey: string;
  /** Where a browser finds its pages. */
  pagesUrl: string;
  now(): number;
}

/** One signed request to the API. */
export interface Call {
  bank: Tbank;
  terminal: Terminal;
  fields: Record<string, unknown>;
  /** Whatever the method answers, the caller will not hear it. */
  loseAnswer(): void;
}

export async function openTbank(folder: string, keys: BankKeys, webUrl: string, now = Date.now): Promise<Tbank> {
  const [book, terminals, faults] = [await openBook(folder), terminalsOf(keys), { ...NO_FAULTS }];
  const notifier = createNotifier(book, terminals, faults);
  return {
    ...{ book, terminals, faults, privateKey: keys.shopKey, pagesUrl: `${webUrl}/tbank`, now, notify: notifier.notify },
    close: () => notifier.close().then(book.close),
  };
}
