import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { damaged, runs } from "../../../testing/fuzz.ts";
import { expiryOf } from "../../vault/index.ts";
import { readExpiry } from "./expiry.ts";
import { readRequestFile } from "./request-file.ts";

const PAN = "4111111111111111";

test.each([
  ...["03/27", "3/27", "03 / 2027", "03.27", "03-2027", "2027-03", "2703", "0327", "327", "202703", "032027"],
  ...["Mar-27", "March 2027", "мар.27", "01.03.2027", "2027-03-31"],
])("%s is March 2027", (text) => {
  expect(expiryOf(readExpiry(text))).toBe("2027-03");
});

test.each(["13/27", "00/27", "27/03", "03/1927", "1211", "27-Mar", "27.03.2026", "01/03/2027", "Abc-27", "soon", PAN])(
  "%s is not an expiry, or could be two",
  (text) => {
    expect(readExpiry(text)).toBeUndefined();
  },
);

test.each([
  { as: "other spellings", bytes: Buffer.from(`reg_number|Expiry date|pan\nЯ 1|03/27|'${PAN}`) },
  { as: "windows-1251", bytes: iconv.encode(`PAN;ExpiryDate;RegNumber\r\n${PAN};03/27;Я 1\r\n;;\r\n`, "win1251") },
  { as: "UTF-16", bytes: Buffer.from(`\ufeffPAN\tExpiryDate\tRegNumber\n="${PAN}"\t03/27\tЯ 1`, "utf16le") },
])("a file is read in $as", async ({ bytes }) => {
  expect(await readRequestFile(bytes)).toMatchObject([{ line: 2, pan: PAN, expiry: "03/27", regNumber: "Я 1" }]);
});

test.each([`${PAN}.0`, "4,111,111,111,111,111", "4.111.111.111.111.111", "４１１１１１１１１１１１１１１１"])(
  "%s is a card's number as a spreadsheet shows it",
  async (cell) => {
    expect(await readRequestFile(Buffer.from(`PAN;RegNumber\n${cell};1.0`))).toMatchObject([
      { pan: PAN, regNumber: "1.0" },
    ]);
  },
);

test.each([
  { text: "", fault: "the file is empty" },
  { text: "Token\n", fault: "the file has no records" },
  { text: `${PAN},03/27\n`, fault: "no line names the columns PAN or Token" },
  { text: "PAN,CVC\n", fault: '"cvc" is not among the columns PAN, ExpiryDate' },
  { text: "PAN,4111 1111 1111 1111\n", fault: '"4111 11** **** 1111" is not among' },
  { text: 'Token,RegNumber\na,"b\n', fault: "a quote is left open" },
  { text: "PK\x03\x04", fault: "save it as CSV" },
  { text: `Token\n${"a\n".repeat(10_001)}`, fault: "line 10002: a file may have at most 10000 records" },
])("a file is refused with: $fault", async ({ text, fault }) => {
  expect((await readRequestFile(Buffer.from(text))).fault).toContain(fault);
});

test("a damaged file gives entries or a fault without its card's number", async () => {
  for (const bytes of fc.sample(damaged(`PAN,ExpiryDate,RegNumber\n${PAN},03/27,"a"\n`), runs(100))) {
    const read = await readRequestFile(Buffer.from(bytes));
    if (Array.isArray(read)) for (const { expiry } of read) readExpiry(expiry);
    expect(read.fault ?? "").not.toContain(PAN);
  }
});
