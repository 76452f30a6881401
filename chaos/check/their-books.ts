import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { openBook as openBankBook } from "../../sandbox/acquirers/bank/book.ts";
import { openBook as openIssuerBook } from "../../sandbox/acquirers/issuer/book.ts";
import { openBook as openProviderBook } from "../../sandbox/billpay/provider/book.ts";

export interface TheirBooks {
  /** What the issuer has by RRN, and the bank by invoice. `net` is what the payer is out of pocket. */
  payers: { key: string; net: number; held: number }[];
  /** By the id that the provider was given. */
  provider: Map<string, { number: number; credited: number }>;
}

const JOURNALS = ["issuer-book.jsonl", "bank-book.jsonl", "provider.jsonl"];

/** From copies of the sandbox's journals, since its pages list only the latest entries. */
export async function readTheirBooks(folder: string): Promise<TheirBooks> {
  const copies = await mkdtemp(join(folder, "books-"));
  for (const name of JOURNALS) await copyFile(join(folder, "sandbox", name), join(copies, name));
  const books = await Promise.all([openIssuerBook(copies), openBankBook(copies), openProviderBook(copies)]);
  await Promise.all(books.map((book) => book.close()));
  await rm(copies, { recursive: true });
  const [issuer, bank, provider] = books;
  return {
    payers: [
      ...issuer
        .transactions()
        .map(({ rrn, charged, credited = 0, held }) => ({ key: rrn, net: charged - credited, held })),
      ...bank
        .payments()
        .map(({ id, received, refunded, refunding }) => ({ key: id, net: received - refunded, held: refunding })),
    ],
    provider: new Map(
      [...provider.payments.values()].map(({ id, number, status, amount, cancelled }) => [
        id,
        { number, credited: status === "refused" ? 0 : amount - cancelled },
      ]),
    ),
  };
}
