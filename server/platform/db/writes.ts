// A write is a statement that has been built but not sent. The core decides, gathers writes from each subject that a
// change touches, and commits them together in one round trip. So no transaction can stay open across a network call.
import { getTableColumns, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { PgDialect, type PgTable } from "drizzle-orm/pg-core";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";

export interface Statement {
  text: string;
  params: unknown[];
}

/** What lets statements with the same text be sent as one. */
export interface Shape {
  id: number;
  /** It takes a JSON list of what `toJson` makes of each statement's parameters. */
  joinedText: string;
  /** For Citus, where a statement must name its parties to reach their shard alone. They are its second parameter. */
  shardText?: string;
  toJson(params: unknown[]): string;
}

export interface Joinable extends Statement {
  shape: Shape;
  /** Whose rows it is about, if they are one party's. */
  partyId?: number;
}

export interface Write extends Statement {
  shape?: Shape;
  /** A hint only, such as waking a worker: a crash may skip it. */
  afterCommit?: () => void;
  /** For settings-cache.ts: the only settings that it changes. */
  affects?: readonly string[];
}

const dialect = new PgDialect({ casing: "snake_case" });

/** Builds statements. It has no connection, so nothing built here can run by accident. */
export const build: PostgresJsDatabase = drizzle.mock({ casing: "snake_case" });

export function write(statement: SQLWrapper): Write {
  const { sql: text, params } = dialect.sqlToQuery(statement.getSQL());
  return { text, params };
}

function toJson(value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  return Buffer.isBuffer(value) ? `\\x${value.toString("hex")}` : value;
}

/** An insert whose text, and so whose prepared plan, is the same for any number of rows. They must have the same keys. */
export function insertAll<Table extends PgTable>(table: Table, rows: readonly Table["$inferInsert"][]): SQL {
  const columns = Object.entries(getTableColumns(table)).filter(([key]) => key in (rows[0] ?? {}));
  const json = rows.map((row) => Object.fromEntries(columns.map(([key]) => [key, toJson(Reflect.get(row, key))])));
  const names = sql.raw(columns.map(([key]) => `"${toSnakeCase(key)}"`).join(", "));
  const types = sql.raw(columns.map(([key, column]) => `"${key}" ${column.getSQLType()}`).join(", "));
  return sql`insert into ${table} (${names})
    select * from json_to_recordset(${JSON.stringify(json)}::text::json) as given(${types})`;
}

/** An insert, update or delete that must change at least `rows` rows. Otherwise its whole commit is undone. */
export function guarded(guard: string, statement: SQLWrapper, rows = 1): Write {
  const { text, params } = write(statement);
  return {
    text: `with changed as (${text} returning 1)
      select require_row(count(*) / $${params.length + 1}::int, $${params.length + 2}) from changed`,
    params: [...params, rows, guard],
  };
}

/** A select that must find a row. If it finds none, its whole commit is undone. */
export function required(guard: string, select: SQLWrapper): Write {
  return write(sql`select require_row(count(*), ${guard}) from (${select.getSQL()}) as found`);
}
