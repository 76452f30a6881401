import { stringify } from "csv-stringify/sync";

/** Text, or a number that is already decimal text. */
export type Cell = string | null | undefined | { number: string | number | bigint };

/** A spreadsheet runs text that starts like a formula, so such text gets an apostrophe in front. */
function written(cell: Cell): string {
  if (typeof cell === "object" && cell) return String(cell.number);
  return (cell ?? "").replace(/^(?=\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/, "'");
}

/** A semicolon is quoted too, since a spreadsheet may take it for the separator. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(
    rows.map((row) => row.map(written)),
    { record_delimiter: "\r\n", quoted_match: /[;\t\r\n]/ },
  );
}

/** It tells a spreadsheet that the text is UTF-8. */
export const BYTE_ORDER_MARK = "\ufeff";
