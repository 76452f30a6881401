import { createHash } from "node:crypto";
import { and, eq, isNotNull, isNull, sql } from "drizzle-orm";
import { type FileSum, settlementFiles, settlementLines } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS } from "../../../platform/clock.ts";
import { build, guarded, insertAll, type Write, write } from "../../../platform/db/writes.ts";
import { errorCode } from "../../../platform/errors.ts";
import { FileFault } from "../../../platform/files/table-file/index.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, type Entry, eitherWay, HOUSE, post } from "../../ledger/index.ts";
import { ownSpellingOf } from "./counterparties.ts";
import { PAGE_SIZE } from "./items.ts";
import { type FileHeader, type FileLine, readSettlementFile } from "./settlement-file.ts";

export interface Loaded extends Omit<FileHeader, "record"> {
  outcome: "posted" | "repeated";
  lines: number;
}

const UNIQUE_VIOLATION = "23505";

/** Each is the sum of one amount over some of the lines. Above zero, the first account is debited. */
function postingsFor(counterparty: string) {
  const [suspense, nostro] = [ACCOUNTS.nostroSuspense(counterparty), ACCOUNTS.nostro(counterparty)];
  // biome-ignore format: a table reads by its columns
  return {
    details:                ["detail", "value",   suspense, ACCOUNTS.unmatched(counterparty)],
    "interchange-paid":     ["detail", "fees",    suspense, ACCOUNTS.interchangeExpense],
    "interchange-received": ["detail", "fees",    suspense, ACCOUNTS.interchangeIncome],
    charges:                ["charge", "charges", suspense, ACCOUNTS.schemeCharges],
    "total-value":          ["total",  "value",   nostro,   suspense],
    "total-fees":           ["total",  "fees",    nostro,   suspense],
    "total-charges":        ["total",  "charges", nostro,   suspense],
  } as const;
}

type PostingKind = keyof ReturnType<typeof postingsFor>;

function sharesOf({ record, type, settledMinor, feeMinor }: FileLine): [PostingKind, bigint][] {
  if (record === "charge") return [["charges", settledMinor]];
  if (record === "total") return [[`total-${type}` as PostingKind, settledMinor]];
  return [
    ["details", settledMinor],
    [feeMinor < 0n ? "interchange-paid" : "interchange-received", feeMinor],
  ];
}

interface Read {
  header: FileHeader;
  lines: number;
  digest: string;
  /** By kind of posting and currency. */
  totals: Map<`${PostingKind}/${string}`, bigint>;
}

async function* recordsOf(
  platform: Platform,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  speaksFor: (counterparty: string) => boolean,
): AsyncGenerator<FileHeader | FileLine> {
  for await (const record of readSettlementFile(chunks)) {
    if (record.record === "header") {
      record.counterparty = await ownSpellingOf(platform, record.counterparty);
      if (!speaksFor(record.counterparty)) throw new FileFault(`its sender does not speak for ${record.counterparty}`);
    }
    yield record;
  }
}

async function storeLines(
  { db, clock }: Platform,
  fileId: string,
  records: AsyncIterable<FileHeader | FileLine>,
): Promise<Read> {
  const [hash, totals, page] = [createHash("sha256"), new Map() as Read["totals"], [] as FileLine[]];
  const flush = (): Promise<void> =>
    db.commit([
      write(
        insertAll(
          settlementLines,
          page.splice(0).map((line) => ({ fileId, ...line })),
        ),
      ),
    ]);
  let [header, lines] = [undefined as FileHeader | undefined, 0];
  for await (const record of records) {
    hash.update(`${Object.values({ ...record, line: 0 })}\n`);
    if (record.record === "header") {
      header = record;
      await db.orm.insert(settlementFiles).values({ ...header, id: fileId, sums: [], createdAt: clock.now() });
      continue;
    }
    for (const [kind, amountMinor] of sharesOf(record)) {
      const key = `${kind}/${record.settledCurrency}` as const;
      totals.set(key, (totals.get(key) ?? 0n) + amountMinor);
    }
    lines++;
    if (page.push(record) === PAGE_SIZE) await flush();
  }
  if (page.length > 0) await flush();
  if (!header) throw new Error("a settlement file was read whole without its header");
  return { header, lines, totals, digest: hash.digest("hex") };
}

function postFile(id: string, { header, totals, digest }: Read, now: Date): Write[] {
  const [entries, sums] = [[] as Entry[], [] as FileSum[]];
  for (const [kind, amountMinor] of totals) {
    const [name, currency = ""] = kind.split("/");
    const [record, part, debit, credit] = postingsFor(header.counterparty)[name as PostingKind];
    entries.push(eitherWay({ kind, debit, credit, amountMinor, currency }));
    sums.push({ record, part, currency, amountMinor: String(amountMinor) });
  }
  const posted = build.update(settlementFiles).set({ digest, sums, postedAt: now }).where(eq(settlementFiles.id, id));
  return [guarded("file", posted), ...post({ partyId: HOUSE, id, currency: "" }, entries, now)];
}

/** The file's row goes first, so that one which is being posted just now keeps its lines. */
function forget(which: ReturnType<typeof sql>): Write {
  const unposted = build.delete(settlementFiles).where(and(isNull(settlementFiles.postedAt), which));
  return write(
    sql`with gone as (${unposted.getSQL()} returning id) delete from settlement_lines where file_id in (select id from gone)`,
  );
}

/** What crashed loads have left behind. */
export const forgetUnpostedFiles = ({ clock }: Platform): Write =>
  forget(sql`created_at < ${after(clock.now(), -DAY_MS).toISOString()}::timestamptz`);

/**
 * Stores a file's lines as it reads them, and posts the file in one commit at its end. Every detail goes to suspense
 * first, and `matchSuspense` takes it from there.
 */
export async function loadRecords(platform: Platform, records: AsyncIterable<FileHeader | FileLine>): Promise<Loaded> {
  const { db, clock } = platform;
  const id = newId();
  try {
    const read = await storeLines(platform, id, records);
    const { counterparty, name, settlementDate } = read.header;
    const loaded = { counterparty, name, settlementDate, lines: read.lines };
    try {
      await db.commit(postFile(id, read, clock.now()));
      return { ...loaded, outcome: "posted" };
    } catch (error) {
      if (errorCode(error) !== UNIQUE_VIOLATION) throw error;
    }
    const isNamed = and(eq(settlementFiles.counterparty, counterparty), eq(settlementFiles.name, name));
    const [first] = await db.orm
      .select()
      .from(settlementFiles)
      .where(and(isNamed, isNotNull(settlementFiles.postedAt)));
    if (first?.digest === read.digest) return { ...loaded, outcome: "repeated" };
    throw new FileFault(
      `file ${name} of ${counterparty} has been loaded with other records; a correction needs a name of its own`,
    );
  } finally {
    await db.commit([forget(sql`id = ${id}`)]);
  }
}

export const loadSettlementFile = (
  platform: Platform,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  speaksFor: (counterparty: string) => boolean = () => true,
): Promise<Loaded> => loadRecords(platform, recordsOf(platform, chunks, speaksFor));
