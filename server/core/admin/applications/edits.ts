import { z } from "zod";
import { plainWords, withProblemsOf } from "../../../platform/files/json-file.ts";
import { holds, readDocument } from "../../../platform/readers/index.ts";
import type { Entry } from "../setup/index.ts";
import type { Given } from "./application.ts";
import { type Reason, refuse } from "./refusal.ts";

interface Shape {
  type?: string;
  properties?: Record<string, Shape>;
  items?: Shape;
}

const SHAPES = new WeakMap<z.ZodType, Shape>();

function shapeAt(schema: z.ZodType, path: readonly string[]): Shape | undefined {
  if (!SHAPES.has(schema)) SHAPES.set(schema, z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as Shape);
  return path.reduce<Shape | undefined>(
    (shape, name) => (Object.hasOwn(shape?.properties ?? {}, name) ? shape?.properties?.[name] : undefined),
    SHAPES.get(schema),
  );
}

/** What is not of the field's type stays text, and the schema then says what is wrong with it. */
function typed({ type, items }: Shape, text: string): unknown {
  if (type === "string") return text;
  if (type === "boolean" && /^(y|yes|true|n|no|false)$/i.test(text)) return /^[yt]/i.test(text);
  if (type === "integer" && /^\d{1,15}$/.test(text)) return Number(text);
  if (items && !/^[[{]/.test(text)) return text.split(",").map((each) => typed(items, each.trim()));
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const valueAt = (entry: unknown, field: string): unknown =>
  field.split(".").reduce((inner, name) => (inner as Entry | undefined)?.[name], entry);

/** A group whose last field is taken away goes with it. */
function withValue(entry: Entry, [name = "", ...rest]: readonly string[], value: unknown): Entry {
  const inner = rest.length > 0 ? withValue({ ...(entry[name] as Entry | undefined) }, rest, value) : value;
  if (inner !== undefined && (rest.length === 0 || Object.keys(inner as Entry).length > 0))
    return { ...entry, [name]: inner };
  const { [name]: _, ...others } = entry;
  return others;
}

export const withField = (entry: Entry, field: string, value: unknown): Entry =>
  withValue(entry, field.split("."), value);

export function textOf({ edits }: Given, field: string): string | undefined {
  const text = edits.findLast((edit) => edit.field === field)?.text;
  return typeof text === "string" ? text : undefined;
}

const REASONS_BY_FIELD: Record<string, Reason> = { mcc: "contract-bad-mcc", currency: "contract-bad-currency" };

/** A copy with the edits made, which the schema has passed. Defaults are not filled in. */
export function edited(
  schema: z.ZodType,
  before: Entry,
  { edits, placeOf }: Given,
  reason: Reason,
): { entry: Entry; warnings: string[] } {
  const after = edits.reduce((entry, { field, text }) => {
    const shape = shapeAt(schema, field.split("."));
    if (!shape) refuse("bad-parameter", `${placeOf(field)} is no setting that an application can change`);
    const made = typeof text === "function" ? text(String(valueAt(entry, field) ?? "")) : text;
    return withField(entry, field, made === null ? undefined : typed(shape, made));
  }, before);
  const read = readDocument(schema, after, { takesQuotedNumbers: true });
  const { error } = schema.safeParse(read.value, { error: plainWords });
  const problems = withProblemsOf(
    read.problems.filter((each) => !holds(before, each)),
    error,
  ).slice(0, 10);
  const isEdited = ({ path }: { path: string }): boolean => edits.some(({ field }) => field.startsWith(path));
  const warnings = read.warnings.filter(isEdited).map(({ path, message }) => `${placeOf(path)} ${message}`);
  if (problems.length === 0) return { entry: read.value as Entry, warnings };
  const [{ path = "", message = "" } = {}] = problems;
  return refuse(
    REASONS_BY_FIELD[path] ?? (message === "is required" ? "missing" : reason),
    problems.map((each) => `${placeOf(each.path)} ${each.message}`).join("; "),
  );
}
