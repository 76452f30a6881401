import { type SQL, sql } from "drizzle-orm";
import type { AnyPgColumn } from "drizzle-orm/pg-core";

/** The list is one parameter, so the statement's text, and with it its prepared plan, is the same for any length. */
export function isAnyOf(column: AnyPgColumn, values: readonly (string | number)[]): SQL {
  return sql`${column} = any(${sql.param(values)}::${sql.raw(column.getSQLType())}[])`;
}

/** For keys. The subquery hides how many there are: told of a thousand, PostgreSQL 15 may rather read the whole table. */
export function isAnyKeyOf(column: AnyPgColumn, keys: readonly string[]): SQL {
  return sql`${column} = any(array(select unnest(${sql.param(keys)}::${sql.raw(column.getSQLType())}[])))`;
}
