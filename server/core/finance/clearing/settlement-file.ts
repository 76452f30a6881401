import type { SettlementLine } from "../../../../drizzle/schema/index.ts";
import { FileFault, type Row, readTable } from "../../../platform/files/table-file/index.ts";
import { readCurrency, readDay } from "../../../platform/readers/index.ts";
import { currencyOf, isCurrency, parseDecimal } from "../../money/index.ts";
import { counterpartyCode } from "./counterparties.ts";

export interface FileHeader {
  record: "header";
  counterparty: string;
  name: string;
  settlementDate: string;
}

export type FileLine = Omit<SettlementLine, "fileId" | "matchId">;

const COLUMNS = {
  required: ["record", "counterparty", "file", "date", "type", "reference", "currency", "amount", "fee", "count"],
  optional: ["settlement_currency", "settlement_amount"],
  aliases: {
    ...{ record: ["запись", "тип записи"], counterparty: ["контрагент"], file: ["файл"], date: ["дата"] },
    ...{ type: ["тип", "тип операции"], reference: ["референс", "ссылка"], currency: ["валюта"], amount: ["сумма"] },
    ...{ fee: ["комиссия"], count: ["количество"] },
    ...{ settlement_currency: ["валюта расчётов"], settlement_amount: ["сумма расчётов"] },
  },
} as const;
type FileRow = Row<(typeof COLUMNS)["required" | "optional"][number]>;

const TOTALS = ["value", "fees", "charges"];
const OF_HEADER_AND_TRAILER = ["counterparty", "file", "date", "count"];
const WORD = /^\w[\w.:-]{0,79}$/;

function word(row: FileRow, column: "file" | "type" | "reference"): string {
  if (!WORD.test(row.text(column))) throw row.fault(`${column} must be 1 to 80 letters, digits or . : _ -`);
  return row.text(column).toLowerCase();
}

function currencyIn(row: FileRow, column: "currency" | "settlement_currency"): string {
  const code = readCurrency(row.text(column));
  if (!isCurrency(code)) throw row.fault(`${column} must be an ISO 4217 code such as RUB`);
  return code;
}

function amountIn(row: FileRow, column: "amount" | "settlement_amount" | "fee", currency: string): bigint {
  const { exponent } = currencyOf(currency);
  const isSpare = (next: string): boolean =>
    OF_HEADER_AND_TRAILER.includes(next) || (next === "reference" && row.text("record").toLowerCase() !== "detail");
  const text =
    row.number(column, { decimals: exponent, unit: currency, isSpare })?.decimal ??
    (column === "fee" ? "0" : undefined);
  if (text === undefined) throw row.fault(`there is no ${column}`);
  const minor = parseDecimal(text.replace("-", ""), exponent);
  if (minor === undefined || minor >= 10n ** 16n)
    throw row.fault(
      `${column} ${row.text(column)} is too large, or has more than the ${exponent} decimals of ${currency}`,
    );
  return text.startsWith("-") ? -minor : minor;
}

function headerOf(row: FileRow): FileHeader {
  const [counterparty, settlementDate] = [row.text("counterparty"), row.read("date", readDay)];
  if (!counterpartyCode.safeParse(counterparty).success) throw row.fault("counterparty must be a code such as mir");
  if (!settlementDate) throw row.fault("there is no date");
  return { record: "header", counterparty, name: word(row, "file"), settlementDate };
}

function lineOf(row: FileRow, record: FileLine["record"]): FileLine {
  const [type, currency] = [word(row, "type"), currencyIn(row, "currency")];
  const amountMinor = amountIn(row, "amount", currency);
  const settledCurrency = row.text("settlement_currency") ? currencyIn(row, "settlement_currency") : currency;
  const isAsIs = settledCurrency === currency;
  const settledMinor =
    isAsIs && !row.text("settlement_amount") ? amountMinor : amountIn(row, "settlement_amount", settledCurrency);
  const feeMinor = amountIn(row, "fee", settledCurrency);
  if (isAsIs ? settledMinor !== amountMinor : settledMinor * amountMinor < 0n)
    throw row.fault("settlement_amount must have the amount's sign, and equal it in the same currency");
  if (record === "total" && !TOTALS.includes(type)) throw row.fault(`a total's type must be ${TOTALS.join(", ")}`);
  if (record !== "detail" && feeMinor !== 0n) throw row.fault("only a detail has a fee");
  const reference = record === "detail" ? word(row, "reference") : "";
  return { line: row.line, record, type, reference, amountMinor, currency, settledMinor, feeMinor, settledCurrency };
}

/** The header, then each line. It throws at the first fault, and at the end unless the trailer shows the file whole. */
export async function* readSettlementFile(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<FileHeader | FileLine> {
  let [count, lastLine, isEnded] = [-1, 1, false];
  for await (const row of readTable(chunks, COLUMNS)) {
    const record = row.text("record").toLowerCase();
    if (isEnded) throw row.fault("there is more after the trailer");
    if (count < 0 !== (record === "header")) throw row.fault("the first record, and no other, must be the header");
    if (record === "header") yield headerOf(row);
    else if (record === "detail" || record === "charge" || record === "total") yield lineOf(row, record);
    else if (record !== "trailer") throw row.fault("record must be header, detail, charge, total or trailer");
    else if (Number(row.number("count", { decimals: 0, unit: "" })?.decimal) !== count)
      throw row.fault(`the trailer counts ${row.text("count") || "no"} records, and the file has ${count}`);
    [count, lastLine, isEnded] = [count + 1, row.line, record === "trailer"];
  }
  if (!isEnded) throw new FileFault(`line ${lastLine}: the file ends with no trailer, so it was cut short`);
}
