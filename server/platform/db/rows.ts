// Inserts, changes and reads of rows by their keys. Unlike those that Drizzle builds, they can be joined with other
// requests' (see group-commit.ts), so they are for the paths that every payment takes.

import { getTableColumns } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { remembered } from "../memo.ts";
import type { Database } from "./database.ts";
import { nameOf, statementOf, statementOfAll, type Wording, type Words } from "./shapes.ts";
import type { Write } from "./writes.ts";

type Row<Table extends PgTable> = Table["$inferSelect"];
type Field<Table extends PgTable> = keyof Row<Table> & string;

/** The leading fields of an index, so the party among them. */
type Key<Table extends PgTable> = Partial<Row<Table>> & { partyId: number };

/** A further condition. The values of `in` are our own constants, and become part of the text. */
export type Test<Table extends PgTable> = {
  [Name in Field<Table>]: [Name, "is" | ">" | "<=", Row<Table>[Name]] | [Name, "in", readonly string[]];
}[Field<Table>];

type AnyTest = readonly [field: string, operator: string, value: unknown];

/** A row's fields and their values, but for those that are undefined. */
function givenIn(row: object): [fields: string[], values: unknown[]] {
  const [fields, values] = [Object.keys(row), Object.values(row)];
  if (!values.includes(undefined)) return [fields, values];
  const isGiven = (_: unknown, place: number): boolean => values[place] !== undefined;
  return [fields.filter(isGiven), values.filter(isGiven)];
}

const quoted = (constant: unknown): string => `'${String(constant).replaceAll("'", "''")}'`;

/** The whole commit is undone unless the statement changes a row for each that it was given. */
function guardedBy(guard: string | undefined, wording: Wording): Wording {
  if (guard === undefined) return wording;
  return (words) => {
    const changed = wording(words);
    const rows = words.given() ? "count(*) / json_array_length($1::text::json)" : "count(*)";
    return `with changed as (${changed} returning 1) select require_row(${rows}, ${quoted(guard)}) from changed`;
  };
}

function inserting(fields: string[], guard: string | undefined): Wording {
  return guardedBy(guard, ({ table, name, value, given }) => {
    const values = fields.map(value);
    const rows = given() ? `select ${values} from ${given()}` : `values (${values})`;
    return `insert into ${table} (${fields.map(name)}) ${rows}${guard === undefined ? "" : " on conflict do nothing"}`;
  });
}

/** With a guard, a row that clashes with a stored one fails that guard. */
export function insertRow<Table extends PgTable>(table: Table, row: Table["$inferInsert"], guard?: string): Write {
  const [fields, values] = givenIn(row);
  return statementOf(table, `insert ${guard} ${fields}`, values, inserting(fields, guard));
}

/** A row that clashes with a stored one is left out, and the commit goes on. */
export function insertRowIfNew<Table extends PgTable>(table: Table, row: Table["$inferInsert"]): Write {
  const [fields, values] = givenIn(row);
  const wording: Wording = (words) => `${inserting(fields, undefined)(words)} on conflict do nothing`;
  return statementOf(table, `insert if new ${fields}`, values, wording);
}

/** As `insertRow`, for one or more rows with the same fields. */
export function insertRows<Table extends PgTable>(table: Table, rows: Table["$inferInsert"][], guard?: string): Write {
  const [fields] = givenIn(rows[0] ?? {});
  const values = rows.map((row) => fields.map((field) => Reflect.get(row, field)));
  return statementOfAll(table, `insert all ${guard} ${fields}`, values, inserting(fields, guard));
}

function conditionOf(key: object, tests: readonly AnyTest[]) {
  const fields = Object.keys(key);
  function wordTest({ name, value }: Words, [field, operator, constants]: AnyTest): string {
    if (operator === "in") return `${name(field)} in (${(constants as unknown[]).map(quoted)})`;
    // No index can serve this form, so the planner keeps to the key's.
    return `${name(field)} ${operator === "is" ? "is not distinct from" : operator} ${value(field)}`;
  }
  return {
    variant: `${fields} ${tests.map((test) => (test[1] === "in" ? test : test[0] + test[1]))}`,
    values: [...Object.values(key), ...tests.filter((test) => test[1] !== "in").map((test) => test[2])],
    text: (words: Words): string =>
      [
        ...fields.map((field) => `${words.name(field)} = ${words.value(field)}`),
        ...tests.map((test) => wordTest(words, test)),
      ].join(" and "),
  };
}

/** Changes what has this key and passes the tests. With a guard, the key must be unique, and the row must be there. */
export function changeRow<Table extends PgTable>(
  table: Table,
  key: Key<Table>,
  tests: Test<Table>[],
  change: Partial<Row<Table>>,
  guard?: string,
): Write {
  const [[fields, values], where] = [givenIn(change), conditionOf(key, tests)];
  const wording = guardedBy(guard, (words) => {
    const [set, condition] = [fields.map((field) => `${words.name(field)} = ${words.value(field)}`), where.text(words)];
    const from = words.given() ? ` from ${words.given()}` : "";
    return `update ${words.table} set ${set}${from} where ${condition}${words.onShard}`;
  });
  return statementOf(table, `change ${guard} ${fields} ${where.variant}`, [...values, ...where.values], wording);
}

/** In no particular order. */
export async function findRows<Table extends PgTable>(
  db: Database,
  table: Table,
  key: Key<Table>,
  tests: Test<Table>[] = [],
): Promise<Row<Table>[]> {
  const where = conditionOf(key, tests);
  const select = statementOf(table, `find ${where.variant}`, where.values, (words) => {
    const one = `select ${namesOf(table)} from ${words.table} where ${where.text(words)}`;
    return words.given() ? `select found.*, ordinality from ${words.given()}, lateral (${one} offset 0) as found` : one;
  });
  return (await db.lists(select)).map(readerOf(table)) as Row<Table>[];
}

export async function findRow<Table extends PgTable>(
  db: Database,
  table: Table,
  key: Key<Table>,
): Promise<Row<Table> | undefined> {
  return (await findRows(db, table, key))[0];
}

/** The rows that a hand-written update has changed. */
export async function rowsOf<Table extends PgTable>(
  db: Database,
  table: Table,
  update: string,
  params: unknown[],
): Promise<Row<Table>[]> {
  const changed = await db.lists({ text: `${update} returning ${namesOf(table)}`, params });
  return changed.map(readerOf(table)) as Row<Table>[];
}

const namesOf = remembered((table: PgTable) => Object.keys(getTableColumns(table)).map(nameOf).join());

const readerOf = remembered((table: PgTable) => {
  const columns = Object.entries(getTableColumns(table));
  // An object that gains this many fields one by one is kept as a slow dictionary. A copy of a whole one is not.
  const blank: Record<string, unknown> = Object.fromEntries(columns.map(([field]) => [field, null]));
  return (values: unknown[]): object => {
    const row = { ...blank };
    columns.forEach(([field, column], place) => {
      if (values[place] !== null) row[field] = column.mapFromDriverValue(values[place]);
    });
    return row;
  };
});
