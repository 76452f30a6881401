// A bank with an HTTP API sends no settlement file, only a net transfer. So we write its file ourselves, from our items and its
// tariff, and post that like any other. What is left on its `nostro` account is the transfer to expect.
import { and, eq, sql } from "drizzle-orm";
import { presentments } from "../../../../drizzle/schema/index.ts";
import { FileFault } from "../../../platform/files/table-file/index.ts";
import { allPartyIds } from "../../merchants/index.ts";
import { divideHalfUp, priceFor } from "../../money/index.ts";
import type { Acquirer, AcquiringDeps } from "../../payments/index.ts";
import { itemPages, saleOfSameDay } from "./items.ts";
import { loadRecords } from "./load.ts";
import { matchSuspense } from "./match.ts";
import type { Presentment } from "./presentment.ts";
import type { FileHeader, FileLine } from "./settlement-file.ts";

type Item = Record<"type" | "reference" | "currency" | "amount", string> & Record<"source" | "sale", string | null>;

export const bankWithNoFiles = ({ acquirers }: AcquiringDeps, counterparty: string): Acquirer | undefined =>
  acquirers.find((each) => each.counterparty === counterparty && each.capabilities.keepsPayments);

/** Below zero, the bank keeps it. It charges for a sale, and gives that back only for what is cancelled on the same day. */
function feeOn({ tariff }: Acquirer, { type, source, currency, amount, sale }: Item): bigint {
  const price = tariff?.[source ?? ""];
  if (price && type === "sale") return -priceFor(price, BigInt(amount), currency);
  return price && sale ? divideHalfUp(priceFor(price, BigInt(sale), currency) * -BigInt(amount), BigInt(sale)) : 0n;
}

async function* recordsOf(
  deps: AcquiringDeps,
  bank: Acquirer,
  { counterparty, day }: Presentment,
): AsyncGenerator<FileHeader | FileLine> {
  yield { record: "header", counterparty, name: `expected-${day}`, settlementDate: day };
  const [totals, isOpen] = [new Map<string, bigint>(), sql`counterparty = ${counterparty} and match_id is null`];
  let line = 0;
  const lineOf = (record: FileLine["record"], type: string, currency: string, amountMinor: bigint): FileLine => ({
    ...{ line: ++line, record, type, reference: "", amountMinor, currency },
    ...{ settledMinor: amountMinor, feeMinor: 0n, settledCurrency: currency },
  });
  const add = (key: string, minor: bigint): unknown => totals.set(key, (totals.get(key) ?? 0n) + minor);
  for (const partyId of await allPartyIds(deps)) {
    const facts = sql`i.type, i.reference, i.currency, i.amount_minor as amount, d.source, ${saleOfSameDay(partyId)} as sale`;
    for await (const page of itemPages<Item>(deps.db, { partyId, day }, facts, isOpen)) {
      for (const item of page) {
        const [{ type, reference, currency, amount }, feeMinor] = [item, feeOn(bank, item)];
        add(`value ${currency}`, BigInt(amount));
        add(`fees ${currency}`, feeMinor);
        yield { ...lineOf("detail", type, currency, BigInt(amount)), reference, feeMinor };
      }
    }
  }
  for (const [key, totalMinor] of totals) {
    const [part = "", currency = ""] = key.split(" ");
    yield lineOf("total", part, currency, totalMinor);
  }
}

/** For each closed day, and for `closing` once all its books are written. A bank that this process has no link to is left for later. */
export async function bookExpectedTransfers(deps: AcquiringDeps, closing?: string): Promise<void> {
  const { db, clock } = deps;
  const waiting =
    await db.rows<Presentment>(sql`select counterparty, day::text from presentments join banking_days using (day)
    where sent_at is null and (closed_at is not null or day = ${closing ?? null}::date) order by presentments.day, counterparty`);
  for (const { counterparty, day } of waiting) {
    const bank = bankWithNoFiles(deps, counterparty);
    if (!bank) continue;
    // The only fault can be that the day's file is posted already, by another node or before a crash.
    await loadRecords(deps, recordsOf(deps, bank, { counterparty, day })).catch((error: unknown) => {
      if (!(error instanceof FileFault)) throw error;
    });
    await matchSuspense(deps);
    const row = and(eq(presentments.counterparty, counterparty), eq(presentments.day, day));
    await db.orm.update(presentments).set({ sentAt: clock.now() }).where(row);
  }
}
