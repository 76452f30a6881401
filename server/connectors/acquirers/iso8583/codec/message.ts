// Written here because the npm codecs fix the framing and the field table in code, are untyped, and accept truncated
// fields without complaint. One of them, iso_8583, is the independent peer in the tests.
import type { Dialect } from "./dialect.ts";
import type { FieldFormat } from "./field-formats.ts";

export type Fields = Record<number, string | undefined>;

export interface Message {
  mti: string;
  fields: Fields;
}

/** Its text names a field and never quotes one. */
export class FormatError extends Error {}

const ALPHABETS: Record<FieldFormat["type"], RegExp> = {
  n: /^\d*$/,
  an: /^[A-Za-z0-9 ]*$/,
  ans: /^[ -~]*$/,
  b: /^([0-9a-f]{2})*$/i,
};
const BITMAP_BYTES = 8;

function formatOf(dialect: Dialect, field: number): FieldFormat {
  const format = dialect.fields.get(field);
  if (!format) throw new FormatError(`field ${field} has no format`);
  return format;
}

/** As Latin-1 text, a character for each byte. */
function encodeField(field: number, value: string, { type, lengthDigits, maxLength }: FieldFormat): string {
  if (!ALPHABETS[type].test(value)) throw new FormatError(`field ${field} is not of type ${type}`);
  const bytes = type === "b" ? Buffer.from(value, "hex").toString("latin1") : value;
  if (bytes.length > maxLength) throw new FormatError(`field ${field} is longer than ${maxLength}`);
  if (lengthDigits > 0) return String(bytes.length).padStart(lengthDigits, "0") + bytes;
  if (type === "b" && bytes.length < maxLength) throw new FormatError(`field ${field} is shorter than ${maxLength}`);
  return type === "n" ? bytes.padStart(maxLength, "0") : bytes.padEnd(maxLength);
}

/** Fixed fields are padded: numbers with zeros on the left, text with spaces on the right. */
export function encode({ mti, fields }: Message, dialect: Dialect): Buffer {
  const present = Object.keys(fields)
    .map(Number)
    .filter((field) => fields[field] !== undefined);
  const hasSecondary = present.some((field) => field > 64);
  const bitmap = Buffer.alloc(hasSecondary ? 2 * BITMAP_BYTES : BITMAP_BYTES);
  const values = present.map((field) => encodeField(field, fields[field] ?? "", formatOf(dialect, field)));
  for (const bit of hasSecondary ? [1, ...present] : present) {
    bitmap[(bit - 1) >> 3] = (bitmap[(bit - 1) >> 3] ?? 0) | (0x80 >> ((bit - 1) % 8));
  }
  const bitmapOnWire = dialect.bitmap === "hex" ? bitmap.toString("hex").toUpperCase() : bitmap.toString("latin1");
  return Buffer.from(mti + bitmapOnWire + values.join(""), "latin1");
}

type Take = (count: number, what: string | number, as?: "hex") => string;

function decodeBitmap(take: Take, dialect: Dialect): Buffer {
  if (dialect.bitmap === "binary") return Buffer.from(take(BITMAP_BYTES, "the bitmap"), "latin1");
  const text = take(2 * BITMAP_BYTES, "the bitmap");
  if (!ALPHABETS.b.test(text)) throw new FormatError("the bitmap is not hex");
  return Buffer.from(text, "hex");
}

function decodeField(take: Take, field: number, { type, lengthDigits, maxLength }: FieldFormat): string {
  const length = lengthDigits > 0 ? take(lengthDigits, field) : String(maxLength);
  if (!/^\d+$/.test(length) || Number(length) > maxLength) throw new FormatError(`field ${field} has a bad length`);
  const value = take(Number(length), field, type === "b" ? "hex" : undefined);
  // Text is taken as it comes: an approval must not be lost over an odd byte in a host's free-text field.
  if (type === "n" && !ALPHABETS.n.test(value)) throw new FormatError(`field ${field} is not of type n`);
  return value;
}

export function decode(bytes: Buffer, dialect: Dialect): Message {
  let offset = 0;
  const take: Take = (count, what, as) => {
    if (offset + count > bytes.length)
      throw new FormatError(`the message ends inside ${typeof what === "number" ? `field ${what}` : what}`);
    offset += count;
    return bytes.toString(as ?? "latin1", offset - count, offset);
  };
  const mti = take(4, "the message type");
  if (!/^\d{4}$/.test(mti)) throw new FormatError("the message type is not four digits");
  const primary = decodeBitmap(take, dialect);
  const bitmap = primary.readUInt8(0) & 0x80 ? Buffer.concat([primary, decodeBitmap(take, dialect)]) : primary;
  const fields: Fields = {};
  for (let field = 2; field <= bitmap.length * 8; field++) {
    const isPresent = bitmap.readUInt8((field - 1) >> 3) & (0x80 >> ((field - 1) % 8));
    if (isPresent) fields[field] = decodeField(take, field, formatOf(dialect, field));
  }
  if (offset !== bytes.length) throw new FormatError("bytes are left after the last field");
  return { mti, fields };
}

/** 0200 is answered by 0210, and both 0420 and its repeat 0421 by 0430. */
export function answerType(mti: string): string {
  return `${mti.slice(0, 2)}${Number(mti[2]) + 1}0`;
}

export const isRequest = (mti: string): boolean => Number(mti[2]) % 2 === 0;
