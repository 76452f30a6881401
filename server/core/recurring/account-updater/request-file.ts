import { setImmediate } from "node:timers/promises";
import { FileFault, readTable } from "../../../platform/files/table-file/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import type { Entry } from "./approve.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
const MAX_RECORDS = 10_000;
const PIECE_BYTES = 16 * 1024;
/** How XLSX and XLS files begin. */
const WORKBOOK_MARKS = ["504b0304", "d0cf11e0"];

const COLUMNS = {
  required: [],
  optional: ["PAN", "ExpiryDate", "Token", "RegNumber", "MerchantID", "TerminalID", "BranchCode"],
  anyOf: ["PAN", "Token"],
  aliases: {
    ...{ PAN: ["номер карты", "card number"], ExpiryDate: ["срок действия", "expiry"], Token: ["токен"] },
    ...{ RegNumber: ["регистрационный номер"], MerchantID: ["мерчант"], TerminalID: ["терминал"] },
    BranchCode: ["код филиала"],
  },
} as const;

/** Takes off what a spreadsheet adds to digits, and what people add to stop it: `4,111,…`, `….0`, `'4111…`, `="4111…"`. */
function undressed(cell: string): string {
  const text = cell.normalize("NFKC").replace(/^'|^="(.*)"$/, "$1");
  const isGrouped = /^\d{1,3}([,.'])\d{3}(\1\d{3})+$/.test(text);
  return isGrouped ? text.replace(/\D/g, "") : text.replace(/^(\d+)[.,]0$/, "$1");
}

/** Payments get their turn between the pieces. */
async function* inPieces(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield await setImmediate(bytes.subarray(start, start + PIECE_BYTES));
}

async function entriesIn(bytes: Buffer): Promise<Entry[]> {
  if (bytes.length > MAX_FILE_BYTES) throw new FileFault("the file is larger than 4 MiB; split it");
  if (WORKBOOK_MARKS.includes(bytes.toString("hex", 0, 4)))
    throw new FileFault("the file is a workbook or an archive; save it as CSV");
  const entries: Entry[] = [];
  for await (const { line, text, fault } of readTable(inPieces(bytes), COLUMNS)) {
    if (entries.length === MAX_RECORDS) throw fault(`a file may have at most ${MAX_RECORDS} records; split it`);
    entries.push({
      ...{ line, pan: undressed(text("PAN")), expiry: undressed(text("ExpiryDate")), token: text("Token") },
      ...{ merchantId: undressed(text("MerchantID")), terminalId: undressed(text("TerminalID")) },
      ...{ branchCode: undressed(text("BranchCode")), regNumber: text("RegNumber") },
    });
  }
  if (entries.length === 0) throw new FileFault("the file has no records");
  return entries;
}

/** A merchant's CSV file. Only a fault in its layout refuses it: a bad record is declined by itself, later. */
export async function readRequestFile(bytes: Buffer): Promise<Entry[] | { fault: string }> {
  try {
    return await entriesIn(bytes);
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    // The reader quotes a column's name that it does not know, with an underscore for each space.
    return { fault: maskIfCard(error.message.replace(/(?<=\d)_(?=\d)/g, " ")) };
  }
}
