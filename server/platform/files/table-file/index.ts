export { FileFault, valueAt } from "./cells.ts";
export { BYTE_ORDER_MARK, type Cell, csvLines } from "./csv.ts";
export { type Row, readTable } from "./read.ts";
export { type SheetRow, XLSX_TYPE, xlsxOf } from "./xlsx.ts";
