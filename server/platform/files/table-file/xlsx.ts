// The spreadsheet libraries build a whole workbook in memory, and a register may have a million rows. This one streams.
import { strToU8, Zip, ZipDeflate } from "fflate";

export type SheetCell = string | { amount: string } | { date: string; time: string } | undefined;

export interface SheetRow {
  cells: SheetCell[];
  isBold?: boolean;
}

export interface Sheet {
  name: string;
  widths: number[];
  /** Of amounts. */
  decimals: number;
}

const MAX_ROWS = 1_048_576;
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
/** Text, amount, and date with time. Each has a bold twin three places on. */
const NUMBER_FORMATS = [49, 164, 165];

export const XLSX_TYPE = `${TYPE}.sheet`;

/** `_x0041_` means a letter in this format, so text that looks so is escaped too. */
const escaped = (text: string): string =>
  text
    .replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_")
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");

function cellXml(cell: SheetCell, place: string, isBold: boolean): string {
  const start = (format: number): string => `<c r="${place}" s="${1 + format + (isBold ? 3 : 0)}"`;
  if (!cell) return "";
  if (typeof cell === "string")
    return `${start(0)} t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
  if ("amount" in cell) return `${start(1)}><v>${cell.amount}</v></c>`;
  // A shade over, so that a reader that cuts off fractions of a second still shows the right one.
  const days = (Date.parse(`${cell.date}T${cell.time}Z`) + 0.25 - Date.UTC(1899, 11, 30)) / 86_400_000;
  return `${start(2)}><v>${days}</v></c>`;
}

function styles(decimals: number): string {
  const formats = [0, 1].flatMap((font) =>
    NUMBER_FORMATS.map((id) => `<xf numFmtId="${id}" fontId="${font}" xfId="0" applyNumberFormat="1" applyFont="1"/>`),
  );
  const font = '<sz val="11"/><name val="Calibri"/></font>';
  return `<styleSheet xmlns="${MAIN}"><numFmts><numFmt numFmtId="164" formatCode="#,##${(0).toFixed(decimals)}"/>\
<numFmt numFmtId="165" formatCode="dd\\.mm\\.yyyy\\ hh:mm:ss"/></numFmts><fonts><font>${font}<font><b/>${font}</fonts>\
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>\
<borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0"/></cellStyleXfs>\
<cellXfs><xf numFmtId="0" fontId="0" xfId="0"/>${formats.join("")}</cellXfs>\
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
}

function partsAround({ name, decimals }: Sheet, sheets: number): Record<string, string> {
  const each = (xml: (number: number) => string): string =>
    Array.from({ length: sheets }, (_, i) => xml(i + 1)).join("");
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${TYPE}.${type}+xml"/>`;
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}.xml"/>`;
  const relations = (xml: string): string => `<Relationships xmlns="${PACKAGE}/relationships">${xml}</Relationships>`;
  return {
    "[Content_Types].xml": `<Types xmlns="${PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>\
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>\
${override("workbook", "sheet.main")}${override("styles", "styles")}${each((n) => override(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
    "_rels/.rels": relations(relation("book", "officeDocument", "xl/workbook")),
    "xl/_rels/workbook.xml.rels": relations(
      relation("styles", "styles", "styles") + each((n) => relation(`rId${n}`, "worksheet", `worksheets/sheet${n}`)),
    ),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>\
${each((n) => `<sheet name="${escaped(n > 1 ? `${name} ${n}` : name)}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    "xl/styles.xml": styles(decimals),
  };
}

/** The workbook's bytes, for at most 26 columns. Rows that a sheet has no room for go on in the next. */
export async function* xlsxOf(
  sheet: Sheet,
  pages: AsyncIterable<SheetRow[]>,
  maxRows = MAX_ROWS,
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  function begin(name: string, xml: string, isWhole: boolean): ZipDeflate {
    const part = Object.assign(new ZipDeflate(name, { level: 3 }), { mtime: "2000-01-01T12:00:00" });
    zip.add(part);
    part.push(strToU8(HEAD + xml), isWhole);
    return part;
  }
  const columns = sheet.widths.map(
    (width, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`,
  );
  const [opening, closing] = [
    `<worksheet xmlns="${MAIN}"><cols>${columns.join("")}</cols><sheetData>`,
    "</sheetData></worksheet>",
  ];
  let [sheets, rows, xml] = [1, 0, ""];
  let part = begin("xl/worksheets/sheet1.xml", opening, false);
  for await (const page of pages) {
    for (const { cells, isBold = false } of page) {
      if (rows === maxRows) {
        part.push(strToU8(xml + closing), true);
        [part, rows, xml] = [begin(`xl/worksheets/sheet${++sheets}.xml`, opening, false), 0, ""];
      }
      const number = ++rows;
      xml += `<row r="${number}">${cells.map((cell, i) => cellXml(cell, String.fromCharCode(65 + i) + number, isBold)).join("")}</row>`;
    }
    part.push(strToU8(xml));
    xml = "";
    yield* ready.splice(0);
  }
  part.push(strToU8(closing), true);
  for (const [name, text] of Object.entries(partsAround(sheet, sheets))) begin(name, text, true);
  zip.end();
  yield* ready;
}
