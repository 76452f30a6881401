import type { Dialect, PrivateField } from "./dialect.ts";
import { type Fields, FormatError } from "./message.ts";

export type PrivateValues = Partial<Record<PrivateField, string>>;

export function packPrivate(values: PrivateValues, { privateFields }: Dialect): Fields {
  const fields: Fields = {};
  for (const [name, place] of Object.entries(privateFields)) {
    const value = values[name as PrivateField];
    if (!place || value === undefined) continue;
    if (place.tag && value.length > 99) throw new FormatError(`${name} is longer than 99`);
    const item = place.tag ? `${place.tag}${String(value.length).padStart(2, "0")}${value}` : value;
    fields[place.field] = (fields[place.field] ?? "") + item;
  }
  return fields;
}

function findTag(text: string, tag: string): string | undefined {
  let offset = 0;
  while (/^\d\d$/.test(text.slice(offset + 2, offset + 4))) {
    const end = offset + 4 + Number(text.slice(offset + 2, offset + 4));
    if (text.startsWith(tag, offset)) return text.slice(offset + 4, end);
    offset = end;
  }
  return undefined;
}

export function unpackPrivate(fields: Fields, { privateFields }: Dialect): PrivateValues {
  const values: PrivateValues = {};
  for (const [name, place] of Object.entries(privateFields)) {
    const text = place ? fields[place.field] : undefined;
    const value = text !== undefined && place?.tag ? findTag(text, place.tag) : text;
    if (value !== undefined) values[name as PrivateField] = value;
  }
  return values;
}
