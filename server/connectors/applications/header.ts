import { z } from "zod";
import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { refuse } from "../../core/admin/index.ts";
import { dateText } from "../../core/money/index.ts";
import { DAY_MS } from "../../platform/clock.ts";
import { plainWords, withProblemsOf } from "../../platform/files/json-file.ts";
import { readDocument } from "../../platform/readers/index.ts";
import { shortCode } from "../../platform/text.ts";
import { textAt } from "./read-fields.ts";

export const FORMAT_VERSION = "2.0";

const headerSchema = z.object({
  FormatVersion: z.string().regex(/^2(\.\d{1,3}){0,2}$/, `must be ${FORMAT_VERSION}`),
  Sender: z.string().regex(/^[\w-]{1,32}$/, "must be 1 to 32 Latin letters or digits"),
  CreationDate: dateText,
  CreationTime: z
    .string()
    .regex(/^([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,9})?(Z|[+-]\d\d:\d\d)?$/, "must be a time such as 09:30:00"),
  Number: z.string().regex(/^\d{1,5}$/, "must be 1 to 5 digits"),
  Institution: shortCode,
});
export type Header = z.output<typeof headerSchema>;

export function checkHeader(given: Record<string, string | undefined>): Header {
  const read = readDocument(headerSchema, given);
  const { data, error } = headerSchema.safeParse(read.value, { error: plainWords });
  if (data) return data;
  const problems = withProblemsOf(read.problems, error);
  return refuse(
    problems[0]?.message === "is required" ? "missing" : "invalid",
    problems.map(({ path, message }) => `FileHeader/${path} ${message}`).join("; "),
  );
}

export const readHeader = (header: XmlElement): Header =>
  checkHeader(Object.fromEntries(Object.keys(headerSchema.shape).map((name) => [name, textAt(header, name)])));

export function fileNameOf({ Sender, Number: number, CreationDate }: Header): string {
  const dayOfYear = (Date.parse(CreationDate) - Date.parse(`${CreationDate.slice(0, 4)}-01-01`)) / DAY_MS + 1;
  return `XADVAPL${Sender.slice(-6).padEnd(6, "0")}_${number.padStart(5, "0")}.${String(dayOfYear).padStart(3, "0")}`;
}

/** In any case, and also with the `.xml` that an editor adds. */
export function checkFileName(name: string, header: Header): void {
  const right = fileNameOf(header);
  if (name.toUpperCase().replace(/\.XML$/, "") !== right.toUpperCase())
    refuse("file-name", `by the sender, number and date in its header, the file must be named ${right}`);
}

/** A sender numbers its files within a day. */
export const keyOf = ({ Sender, CreationDate, Number: number }: Header): string =>
  `${Sender.toUpperCase()} ${CreationDate} ${Number(number)}`;
