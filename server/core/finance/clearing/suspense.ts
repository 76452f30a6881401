// The details of settlement files that no item of ours has been set against yet.
import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../../../platform/db/database.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { PAGE_SIZE } from "./items.ts";

/** What both sides say of one operation. */
interface Operation {
  counterparty: string;
  type: string;
  reference: string;
  amount: string;
  currency: string;
}

export interface OpenItem extends Operation {
  partyId: number;
  day: string;
  terminalId: number;
  position: string;
}

export interface OpenLine extends Operation {
  fileId: string;
  line: number;
  settled: string;
  settledCurrency: string;
}

/** The columns of an `OpenLine`, from the line as `l` and its file as `f`. */
export const LINE: SQL = sql`l.file_id as "fileId", l.line, f.counterparty, l.type, l.reference, l.amount_minor as amount,
  l.currency, l.settled_minor as settled, l.settled_currency as "settledCurrency"`;
export const POSTED_FILE: SQL = sql`settlement_files f on f.id = l.file_id and f.posted_at is not null`;

/** A line names no party, so its items are sought in every shard. */
export function openItems(db: Database, references: readonly string[]): Promise<OpenItem[]> {
  return db.rows(sql`select party_id as "partyId", day::text, terminal_id as "terminalId", position, counterparty, type,
      reference, amount_minor as amount, currency
    from clearing_items where reference = any(${sql.param(references)}::text[]) and match_id is null`);
}

const keyOf = ({ counterparty, type, reference }: Operation): string => `${counterparty} ${type} ${reference}`;

/** A page at a time, each line with our open items of its type and reference. `more` are further columns of the line. */
export async function* suspensePages<More extends object>(
  db: Database,
  more: SQL = sql`null`,
): AsyncGenerator<{ line: OpenLine & More; items: OpenItem[] }[]> {
  let last: Pick<OpenLine, "fileId" | "line"> | undefined = { fileId: "00000000-0000-0000-0000-000000000000", line: 0 };
  while (last) {
    const page: (OpenLine & More)[] = await db.rows(sql`
      select ${LINE}, ${more} from (
        select * from settlement_lines where record = 'detail' and match_id is null
          and (file_id, line) > (${last.fileId}::uuid, ${last.line}::int)
        order by file_id, line limit ${PAGE_SIZE}
      ) as l left join ${POSTED_FILE} order by l.file_id, l.line`);
    const posted = page.filter(({ counterparty }) => counterparty !== null);
    const references = posted.map(({ reference }) => reference);
    const ours = groupBy(await openItems(db, references), keyOf);
    yield posted.map((line) => ({ line, items: ours.get(keyOf(line)) ?? [] }));
    last = page[PAGE_SIZE - 1];
  }
}

export const isSameAmount = (line: OpenLine, item: OpenItem): boolean =>
  line.amount === item.amount && line.currency === item.currency;
