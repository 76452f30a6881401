// Schemas are strict, because they also read what was stored, and that must always open. What a person hands in goes
// through `readDocument` first. It rewrites each value in the schema's spelling, and holds it to the rules for new input.
import { z } from "zod";
import { isSameWhenStored } from "../config/plan.ts";
import { type Problem, pathOf } from "../files/json-file.ts";
import { readCurrency } from "./currencies.ts";
import { spellingAmong } from "./names.ts";
import { type Reading, readNumber } from "./numbers.ts";

interface Surroundings {
  /** That of the nearest entry that names one. */
  currency?: string;
  timeZone?: string;
  /** Whether `"900"` may stand for 900. Not in the API, where a sum in quotes is likely not in minor units. */
  takesQuotedNumbers?: boolean;
}

/** `inner` names a field of the value, where that is an object. */
export interface Field extends Surroundings {
  refuse(message: string, inner?: string): void;
  warn(message: string, inner?: string): void;
}

/** It hands back as it is whatever it cannot read, and the schema then says what is wanted. */
type Reader = (given: unknown, field: Field) => unknown;

export interface Finding extends Problem {
  /** The field's own name and its value, by which `holds` finds it among stored settings. */
  name: string;
  value: unknown;
}

const READERS = z.registry<{ read: Reader }>();

/** Schemas that are made from this one by `refine`, `optional` and the like have the reader too. */
export function readWith<Schema extends z.ZodType>(schema: Schema, read: Reader): Schema {
  READERS.add(schema, { read });
  return schema;
}

export function textReader(read: (text: string, field: Field) => string | Reading<string> | undefined): Reader {
  return (given, field) => {
    const reading = typeof given === "string" ? read(given, field) : undefined;
    if (typeof reading !== "object") return reading ?? given;
    if ("value" in reading) return reading.value;
    if (reading.isAmbiguous) field.refuse(reading.fault);
    return given;
  };
}

type Fields = Record<string, unknown>;
const hasFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

interface Walk extends Surroundings {
  problems: Finding[];
  warnings: Finding[];
}
type Path = readonly PropertyKey[];

function readFields(
  schemaOf: (name: string) => z.core.$ZodType | undefined,
  given: Fields,
  path: Path,
  walk: Walk,
): Fields {
  // Zod leaves this key out of its result without a word.
  if (Object.hasOwn(given, "__proto__"))
    walk.problems.push({ path: pathOf([...path, "__proto__"]), message: "is a reserved name", name: "", value: null });
  const currency =
    typeof given.currency === "string" && schemaOf("currency") ? readCurrency(given.currency) : walk.currency;
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => {
      const schema = schemaOf(name);
      return [name, schema ? read(schema, value, [...path, name], { ...walk, currency }) : value];
    }),
  );
}

function readRecord({ keyType, valueType }: z.core.$ZodRecordDef, given: Fields, path: Path, walk: Walk): Fields {
  const keys = Object.keys(given).map((key) => String(read(keyType, key, [...path, key], walk)));
  const seen = new Set<string>();
  const repeated = keys.find((key) => seen.size === seen.add(key).size);
  if (repeated)
    walk.problems.push({ path: pathOf([...path, repeated]), message: "is given twice", name: "", value: null });
  const values = Object.values(readFields(() => valueType, given, path, walk));
  return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
}

function wholeNumberIn(text: string): number | undefined {
  const read = readNumber(text, { decimals: 0, unit: "" });
  return "value" in read && /^\d{1,15}$/.test(read.value.decimal) ? Number(read.value.decimal) : undefined;
}

function readParts(schema: z.core.$ZodType, given: unknown, path: Path, walk: Walk): unknown {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ("innerType" in def) return read(def.innerType, given, path, walk);
  if (def.type === "pipe") return read(def.in, given, path, walk);
  if (def.type === "enum" && typeof given === "string")
    return spellingAmong(Object.values(def.entries).map(String), given) ?? given;
  if (def.type === "number" && typeof given === "string" && walk.takesQuotedNumbers)
    return wholeNumberIn(given) ?? given;
  if (def.type === "array" && Array.isArray(given))
    return given.map((item, index) => read(def.element, item, [...path, index], walk));
  if (def.type === "record" && hasFields(given)) return readRecord(def, given, path, walk);
  if (def.type === "object" && hasFields(given))
    return readFields((name) => (Object.hasOwn(def.shape, name) ? def.shape[name] : undefined), given, path, walk);
  return given;
}

function read(schema: z.core.$ZodType, given: unknown, path: Path, walk: Walk): unknown {
  const value = readParts(schema, given, path, walk);
  const reader = READERS.get(schema)?.read;
  if (!reader) return value;
  const name = String(path.findLast((step) => typeof step === "string") ?? "");
  const noteIn = (list: Finding[]) => (message: string, inner?: string) =>
    void list.push({ path: pathOf(inner ? [...path, inner] : path), message, name, value });
  const { currency, timeZone } = walk;
  return reader(value, { currency, timeZone, refuse: noteIn(walk.problems), warn: noteIn(walk.warnings) });
}

/** A copy for the schema to parse, with what must be refused whatever the schema says, and what deserves a warning. */
export function readDocument(
  schema: z.ZodType,
  given: unknown,
  surroundings: Surroundings = {},
): { value: unknown; problems: Finding[]; warnings: Finding[] } {
  const [problems, warnings]: [Finding[], Finding[]] = [[], []];
  return { value: read(schema, given, [], { ...surroundings, problems, warnings }), problems, warnings };
}

/** Whether stored settings have that very value under that name, at any depth. Then it is no new input. */
export function holds(stored: unknown, finding: Finding): boolean {
  if (typeof stored !== "object" || stored === null) return false;
  return Object.entries(stored).some(
    ([name, value]) => (name === finding.name && isSameWhenStored(value, finding.value)) || holds(value, finding),
  );
}
