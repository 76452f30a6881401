import { getTableName, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { getTableConfig, type PgColumn, type PgTable } from "drizzle-orm/pg-core";
import { versionMark } from "../../../platform/crypto/keyring.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { EncryptedColumn } from "./encrypted-columns.ts";

export interface ReEncrypted {
  /** Such as `cards.sealed`. */
  name: string;
  count: number;
  /** The keys of the rows that did not open, which are left as they were. */
  unreadable: string[];
}

interface Row {
  key: string[];
  bytes: Buffer;
  context: string;
}

const AT_ONCE = 4;
/** A row that is written meanwhile is written under the new key, so a second pass is nearly always the last. */
const MAX_PASSES = 5;

function primaryKeyOf(table: PgTable): PgColumn[] {
  const { primaryKeys, columns } = getTableConfig(table);
  const names =
    primaryKeys[0]?.columns.map(({ name }) => name) ?? columns.filter(({ primary }) => primary).map(({ name }) => name);
  return names.flatMap((name) => columns.filter((column) => column.name === name));
}

/** In the order of the primary key, so that a page costs the same however deep it lies. */
async function* pagesOfOld({ db, keys }: Platform, place: EncryptedColumn): AsyncGenerator<Row[]> {
  const { table, bytes, context, purpose, pageSize } = place;
  const columns = primaryKeyOf(table);
  const key = sql.join(columns, sql`, `);
  const keyAsText = sql.join(
    columns.map((column) => sql`${column}::text`),
    sql`, `,
  );
  const isOld = sql`substring(${bytes} for 2) < ${versionMark(keys.version(purpose))}::bytea`;
  for (let isLater = sql`true`; ; ) {
    const rows = await db.rows<Row>(sql`select array[${keyAsText}] as key, ${bytes} as bytes, ${context} as context
      from ${table} where ${isLater} and ${isOld} order by ${key} limit ${pageSize}`);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    isLater = compareKey(columns, ">", last);
  }
}

function compareKey(columns: PgColumn[], operator: "=" | ">", { key }: Row): SQL {
  const values = columns.map((column, index) => sql`${key[index]}::text::${sql.raw(column.getSQLType())}`);
  return sql`(${sql.join(columns, sql`, `)}) ${sql.raw(operator)} (${sql.join(values, sql`, `)})`;
}

function opened({ keys }: Platform, { purpose }: EncryptedColumn, { bytes, context }: Row): string | undefined {
  try {
    return keys.decrypt(purpose, bytes, context);
  } catch {
    return undefined;
  }
}

/**
 * Each row is a commit of its own, so the rotation never holds two locks and cannot deadlock with a payment. A row that
 * has changed since it was read is left alone.
 */
export async function reEncrypt(platform: Platform, place: EncryptedColumn): Promise<ReEncrypted> {
  const [{ db, keys }, { table, column, purpose, bytes }] = [platform, place];
  const [columns, unreadable] = [primaryKeyOf(table), new Set<string>()];
  let count = 0;

  async function reEncryptRow(row: Row): Promise<void> {
    const text = opened(platform, place, row);
    if (text === undefined) return void unreadable.add(row.key.join(" "));
    const change = { [column.name]: place.stored(keys.encrypt(purpose, text, row.context)) };
    await db.orm
      .update(table)
      .set(change)
      .where(sql`${compareKey(columns, "=", row)} and ${bytes} = ${row.bytes}::bytea`);
    count++;
  }

  for (let pass = 0, before = -1; pass < MAX_PASSES && count > before; pass++) {
    before = count;
    for await (const rows of pagesOfOld(platform, place)) {
      while (rows.length > 0) await Promise.all(rows.splice(0, AT_ONCE).map(reEncryptRow));
    }
  }
  return { name: `${getTableName(table)}.${toSnakeCase(column.name)}`, count, unreadable: [...unreadable] };
}
