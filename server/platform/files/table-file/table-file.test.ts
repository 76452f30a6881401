import { buffer } from "node:stream/consumers";
import iconv from "iconv-lite";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { readDay } from "../../readers/index.ts";
import { csvLines, readTable, xlsxOf } from "./index.ts";

async function read(bytes, chunkSize = 7) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, i) =>
    bytes.subarray(i * chunkSize, (i + 1) * chunkSize),
  );
  const rows = [];
  for await (const row of readTable(chunks, { required: ["date", "amount"], optional: ["due_date"] }))
    rows.push([row.read("date", readDay), row.number("amount").decimal]);
  return rows;
}

const CLEAN = "date,amount\n2027-01-31,1234.50\n2027-02-01,-7\n";
const RUSSIAN = "Выписка за январь;\r\n\r\nDate;Amount\r\n31.01.2027;1\u00a0234,50\r\n;\r\n1.2.27;(7)\r\n\r\n";

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16 with tabs", iconv.encode(CLEAN.replaceAll(",", "\t"), "utf16le", { addBOM: true })],
  ["a column of remarks", Buffer.from(CLEAN.replace("amount", "amount,Remarks"))],
  ["big-endian UTF-16 with no mark", iconv.encode(CLEAN, "utf16be")],
  ["windows-1251 with a title", iconv.encode(RUSSIAN, "win1251")],
  [
    "other columns first, quoted",
    Buffer.from('sep=,\r"Note","Amount", date ,Due date\r"a ""b""\nc","1,234.50",31 Jan 2027\r,-7,46419'),
  ],
])("a table in %s reads as the clean one", async (_, bytes) => {
  expect(await read(bytes)).toEqual([
    ["2027-01-31", "1234.50"],
    ["2027-02-01", "-7"],
  ]);
});

test("a long file is read across its chunks, and a late fault has its line", async () => {
  const long = `Title\n${CLEAN}${"2027-01-31,1\n".repeat(20_000)}`;
  expect(await read(iconv.encode(long, "utf16le"), 4099)).toHaveLength(20_002);
  await expect(read(Buffer.from(`${long}2027-02-30,1\n`), 4099)).rejects.toThrow(
    'line 20005, date: "2027-02-30" is not a date',
  );
});

test.each([
  ["", "the file is empty"],
  ["a,b\n1,2", "no line names the columns date, amount"],
  ["x\ndate,sum\n", "line 2: there is no column amount"],
  ["date,amount,due_dat\n", 'line 1: "due_dat" is not among the columns'],
  ["date,amount,amount\n", "line 1: there are two columns named amount"],
  ["date,amount\n2027-01-31,12,50\n", "line 2: there are more cells than columns"],
  [
    'date,amount\n2027-01-31,"1,234"\n',
    "line 2, amount: 1,234 is ambiguous: the comma could mark thousands or decimals",
  ],
  ["date,amount,note\n2027-01-31,80,9876\n", "line 2, amount: 80,9876 could be one number, or 80 and a value for note"],
  ["date,amount,\n2027-01-31,80,98 ₽\n", "line 2, amount: 80,98 ₽ could be one number"],
  ["date,amount,Примечание\n2027-01-31,1,250.00\n", "line 2, amount: 1,250.00 could be one number"],
  ["date,amount,due_date\n2027-01-31,12,50,\n", "line 2, amount: 12,50 could be one number"],
  ["date,amount\n\n01/02/2027,1\n", "line 3, date: 01/02/2027 could have the day or the month first"],
  ["date,amount\n2027-01-31,6.35E+11\n", 'line 2, amount: "6.35E+11" is not a number'],
  ['date,amount\n2027-01-31,"1\n', "line 2: a quote is left open"],
])("%j is refused: %s", async (text, message) => {
  await expect(read(Buffer.from(text))).rejects.toThrow(message);
});

test("text that looks like a formula stays text in CSV, and a number keeps its minus", () => {
  expect(csvLines([["=1+1", " @x", "-2", "a;=b", 'q"', { number: "-2.00" }, null]])).toBe(
    `'=1+1,' @x,'-2,"a;=b","q""",-2.00,\r\n`,
  );
});

test("another library reads the workbook, and rows past a sheet's end go on in the next", async () => {
  async function* pages() {
    yield [
      { cells: ['=HYPERLINK("x") <&>', { amount: "-30.50" }, undefined, { date: "2017-08-09", time: "11:47:38" }] },
    ];
    yield [{ cells: ["007"], isBold: true }, { cells: ["a\u0000b"] }];
  }
  const sheets = await readWorkbook(await buffer(xlsxOf({ name: "Реестр", widths: [10], decimals: 2 }, pages(), 2)));
  expect(sheets).toEqual([
    {
      sheet: "Реестр",
      data: [
        ['=HYPERLINK("x") <&>', -30.5, null, new Date("2017-08-09T11:47:38Z")],
        ["007", null, null, null],
      ],
    },
    { sheet: "Реестр 2", data: [["a\ufffdb"]] },
  ]);
});
