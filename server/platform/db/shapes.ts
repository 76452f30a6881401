// The text of a statement about one row, made once and kept. Building it for each payment costs more than running it.
import { getTableColumns, getTableName } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { remembered } from "../memo.ts";
import type { Joinable, Shape } from "./writes.ts";

/** What a statement's text is written with. */
export interface Words {
  table: string;
  name(field: string): string;
  /** The next value, as one of this field's type. */
  value(field: string): string;
  /** Nothing for one row. For many, the `from` item that holds their values. Call it after the last `value`. */
  given(): string | undefined;
  /** Nothing, or a further condition that keeps the statement to one shard. */
  onShard: string;
}

export type Wording = (words: Words) => string;

interface KeptShape extends Shape {
  text: string;
  takes: PgColumn[];
  /** The party's place among the values, or -1. */
  partyPlace: number;
}

type Form = "alone" | "joined" | "joined on a shard";

const shapesOf = remembered((_: PgTable) => new Map<string, KeptShape>());
let lastId = 0;

export const nameOf = (field: string): string => `"${toSnakeCase(field)}"`;

function cellOf(value: unknown): string {
  if (typeof value === "bigint" || typeof value === "boolean") return value.toString();
  return Buffer.isBuffer(value) ? `"\\\\x${value.toString("hex")}"` : JSON.stringify(value);
}

/** A row for `json_to_recordset`, whose columns are named by their places. A JSON column's value is JSON text already. */
function jsonWriter(takes: readonly PgColumn[]): Shape["toJson"] {
  const isJson = takes.map(({ dataType }) => dataType === "json");
  const labels = takes.map((_, place) => `"${place}":`);
  return (params) => {
    const cells: string[] = [];
    for (let place = 0; place < params.length; place++) {
      const value = params[place];
      if (value !== null) cells.push(`${labels[place]}${isJson[place] ? value : cellOf(value)}`);
    }
    return `{${cells.join()}}`;
  };
}

function word(table: PgTable, wording: Wording, form: Form): { text: string; takes: PgColumn[] } {
  const isJoined = form !== "alone";
  const takes: PgColumn[] = [];
  const types = (): string[] => takes.map((column, place) => `"${place}" ${column.getSQLType()}`);
  const text = wording({
    table: `"${getTableName(table)}"`,
    name: nameOf,
    onShard: form === "joined on a shard" ? ` and "party_id" = any($2::int[])` : "",
    value(field) {
      const column = getTableColumns(table)[field];
      if (!column) throw new Error(`${getTableName(table)} has no field ${field}`);
      takes.push(column);
      return isJoined ? `given."${takes.length - 1}"` : `$${takes.length}`;
    },
    given: () =>
      isJoined ? `rows from (json_to_recordset($1::text::json) as (${types()})) with ordinality as given` : undefined,
  });
  return { text, takes };
}

function shapeOf(table: PgTable, variant: string, wording: Wording): KeptShape {
  const shapes = shapesOf(table);
  let shape = shapes.get(variant);
  if (!shape) {
    const { text, takes } = word(table, wording, "alone");
    const [joinedText, onShard] = [word(table, wording, "joined").text, word(table, wording, "joined on a shard").text];
    const shardText = onShard === joinedText ? undefined : onShard;
    const partyPlace = takes.findLastIndex(({ name }) => name === "partyId");
    shape = { id: ++lastId, text, takes, partyPlace, joinedText, shardText, toJson: jsonWriter(takes) };
    shapes.set(variant, shape);
  }
  return shape;
}

function paramsOf({ takes }: KeptShape, values: unknown[]): unknown[] {
  return takes.map((column, place) => {
    const value = values[place] ?? null;
    return value === null ? null : column.mapToDriverValue(value);
  });
}

const partyIn = ({ partyPlace }: KeptShape, values: unknown[] = []): number | undefined =>
  values[partyPlace] as number | undefined;

/** `variant` tells apart all the table's wordings. `values` are in the order in which the wording takes them. */
export function statementOf(table: PgTable, variant: string, values: unknown[], wording: Wording): Joinable {
  const shape = shapeOf(table, variant, wording);
  return { text: shape.text, params: paramsOf(shape, values), shape, partyId: partyIn(shape, values) };
}

const withoutBrackets = ([list]: unknown[]): string => String(list).slice(1, -1);

/** For rows that are one write however many they are. Even alone it has the joined form. */
export function statementOfAll(table: PgTable, variant: string, rows: unknown[][], wording: Wording): Joinable {
  const shape = shapeOf(table, variant, wording);
  const { id, joinedText } = shape;
  const list = `[${rows.map((values) => shape.toJson(paramsOf(shape, values))).join()}]`;
  const first = partyIn(shape, rows[0]);
  const partyId = rows.every((values) => partyIn(shape, values) === first) ? first : undefined;
  return { text: joinedText, params: [list], shape: { id, joinedText, toJson: withoutBrackets }, partyId };
}
