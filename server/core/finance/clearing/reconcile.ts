import { and, eq, ne, sql } from "drizzle-orm";
import { type BankCheck, bankChecks } from "../../../../drizzle/schema/index.ts";
import type { OutFile } from "../../../platform/files/disk.ts";
import { csvLines } from "../../../platform/files/table-file/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { openSetAside } from "../../events/index.ts";
import { HOUSE, lastCutDay } from "../../ledger/index.ts";
import { institutionsOf } from "../../merchants/index.ts";
import { addDays, addWorkingDays, formatAmount } from "../../money/index.ts";
import { ownerOf } from "./bank-checks.ts";
import { counterpartyOf, presentedTo } from "./counterparties.ts";
import { PAGE_SIZE } from "./items.ts";
import { isSameAmount, suspensePages } from "./suspense.ts";

export const MISMATCHES = {
  "totals-differ": "the totals are not the sum of the details",
  "amount-differs": "it was settled for another amount than ours",
  "settled-twice": "it had been settled already",
  unknown: "we have no such item in a closed day",
  "no-rate": "it was settled in another currency, and there is no rate between the two",
  "not-settled": "it is past its settlement date",
  "bank-differs": "the bank's own book shows another sum for this payment",
  "bank-silent": "the bank gave no answer about this payment",
  "bank-not-asked": "this payment has not been compared with the bank's book yet",
  "unknown-dispute": "a dispute notice names no payment of ours",
  "unreadable-notice": "a dispute notice could not be acted on",
  "refused-settlement-file": "a settlement file could not be posted",
  "refused-presentment": "our presentment was refused",
  "damaged-account-update": "an account updater's answer could not be read whole",
} as const;

export interface Mismatch {
  kind: keyof typeof MISMATCHES;
  counterparty: string;
  /** The settlement's, or for what is not settled, the banking day's. */
  date: string;
  type: string;
  reference?: string;
  /** Where the reference is a payment's id: whose it is. */
  partyId?: number;
  /** The file and the line, whose payment it is, or why a message was set aside. */
  place?: string;
  currency?: string;
  /** In minor units. For totals, `ours` is the sum of the details. */
  ours?: string | null;
  theirs?: string | null;
}

const TOTALS = sql`
  select 'totals-differ' as kind, counterparty, settlement_date::text as date, part as type, currency,
    string_agg(distinct name, ' ') as place,
    coalesce(sum("amountMinor") filter (where record <> 'total'), 0)::text as ours,
    coalesce(sum("amountMinor") filter (where record = 'total'), 0)::text as theirs
  from settlement_files, jsonb_to_recordset(sums) as sums(record text, part text, currency text, "amountMinor" bigint)
  where posted_at is not null group by counterparty, settlement_date, part, currency
  having sum(case record when 'total' then "amountMinor" else -"amountMinor" end) <> 0
  order by counterparty, settlement_date, part, currency`;

const UNMATCHED_NOTICES = sql`
  select 'unknown-dispute' as kind, split_part(key, ' ', 1) as counterparty, created_at::date::text as date, type,
    split_part(key, ' ', 2) as reference
  from dispute_messages where party_id = ${HOUSE} and rejected_at is null order by id desc limit ${PAGE_SIZE}`;

const ABOUT_LINE = sql`f.settlement_date::text as date, f.name || ' line ' || l.line as place,
  exists (select from settlement_lines where reference = l.reference and type = l.type and match_id is not null) as "wasSettled"`;

async function* linesInSuspense({ db }: Platform): AsyncGenerator<Mismatch[]> {
  for await (const page of suspensePages<{ date: string; place: string; wasSettled: boolean }>(db, ABOUT_LINE)) {
    yield page.map(({ line, items: [item] }) => {
      const { counterparty, date, type, reference, place, currency, amount: theirs, wasSettled } = line;
      const unmatched = wasSettled ? "settled-twice" : "unknown";
      const kind = item ? (isSameAmount(line, item) ? "no-rate" : "amount-differs") : unmatched;
      const ours = item?.currency === currency ? item.amount : null;
      return { kind, counterparty, date, type, reference, place, currency, ours, theirs };
    });
  }
}

/** By counterparty: the latest banking day whose items should have been settled by the last cut. */
async function overdueThrough(platform: Platform): Promise<Record<string, string>> {
  const [last, { head }] = [await lastCutDay(platform.db), await institutionsOf(platform)];
  const through: Record<string, string> = {};
  for (const counterparty of last ? await presentedTo(platform) : []) {
    const { settlementDays } = await counterpartyOf(platform, counterparty);
    let day = last?.day ?? "";
    while (addWorkingDays(head.calendar, day, settlementDays) > (last?.day ?? "")) day = addDays(day, -1);
    through[counterparty] = day;
  }
  return through;
}

async function* overdueItems(platform: Platform): AsyncGenerator<Mismatch[]> {
  const through = JSON.stringify(await overdueThrough(platform));
  let last: Partial<Mismatch> | undefined = { reference: "", type: "" };
  while (last) {
    const page: Mismatch[] = await platform.db.rows(sql`
      select 'not-settled' as kind, counterparty, day::text as date, type, reference, currency, amount_minor as ours
      from clearing_items i
      where match_id is null and reference >= ${last.reference} and (reference, type) > (${last.reference}, ${last.type})
        and day <= (${through}::text::json->>counterparty)::date
        and not exists (select from settlement_lines where reference = i.reference and type = i.type and match_id is null)
      order by reference, type limit ${PAGE_SIZE}`);
    yield page;
    last = page[PAGE_SIZE - 1];
  }
}

/** Differences first, since a silent bank can leave a whole day's payments here. */
async function* openBankChecks(platform: Platform): AsyncGenerator<Mismatch[]> {
  const [{ db }, { finding, partyId, id }] = [platform, bankChecks];
  for (const isWanted of [eq(finding, "bank-differs"), ne(finding, "bank-differs")]) {
    let last: BankCheck | undefined;
    do {
      const isLater = last && sql`(${partyId}, ${id}) > (${last.partyId}, ${last.id})`;
      const page: BankCheck[] = await db.orm
        .select()
        .from(bankChecks)
        .where(and(isWanted, isLater))
        .orderBy(partyId, id)
        .limit(PAGE_SIZE);
      const owners = new Map<number, string>();
      for (const check of page) owners.set(check.partyId, await ownerOf(platform, check.partyId));
      yield page.map((check) => ({
        place: owners.get(check.partyId),
        ...{ kind: check.finding, counterparty: check.counterparty, date: check.day, type: `amount-${check.part}` },
        ...{ reference: publicId("pay", check.orderId), partyId: check.partyId, currency: check.currency },
        ...{ ours: check.oursMinor?.toString(), theirs: check.theirsMinor?.toString() },
      }));
      last = page[PAGE_SIZE - 1];
    } while (last);
  }
}

/** All that our records and the counterparties' do not agree on just now, a page at a time. */
export async function* mismatches(platform: Platform): AsyncGenerator<Mismatch[]> {
  yield await platform.db.rows<Mismatch>(TOTALS);
  yield* linesInSuspense(platform);
  yield* overdueItems(platform);
  yield await platform.db.rows<Mismatch>(UNMATCHED_NOTICES);
  yield (await openSetAside(platform, PAGE_SIZE)).map(({ cause, ...about }) => ({ ...about, place: cause }));
  yield* openBankChecks(platform);
}

export function reconciliationFile(platform: Platform, name = "reconciliation.csv"): OutFile {
  async function* content(): AsyncGenerator<string> {
    yield csvLines([
      ["mismatch", "counterparty", "date", "type", "reference", "place", "currency", "ours", "theirs", "meaning"],
    ]);
    for await (const page of mismatches(platform)) {
      const rows = page.map(({ kind, counterparty, date, type, reference, place, currency = "", ours, theirs }) => [
        ...[kind, counterparty, date, type, reference, place, currency],
        ...[ours, theirs].map((minor) => minor && { number: formatAmount(BigInt(minor), currency) }),
        MISMATCHES[kind],
      ]);
      yield csvLines(rows);
    }
  }
  return { name, mediaType: "text/csv", content };
}
