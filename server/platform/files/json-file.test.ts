import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJsonFile } from "./json-file.ts";

async function read(bytes) {
  const folder = await mkdtemp(join(tmpdir(), "sluice-test-"));
  await writeFile(join(folder, "f.json"), bytes);
  return readJsonFile(join(folder, "f.json")).finally(() => rm(folder, { recursive: true }));
}

const TEXT = '{\r\n"name": "Пример"\r\n}';

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(TEXT, "utf16le")],
  ["a comment and a trailing comma", '// ours\n{"name": "Пример",}'],
])("a file with %s reads as the clean one", async (_how, bytes) => {
  expect(await read(bytes)).toEqual({ name: "Пример" });
});

test.each([
  [Buffer.from('{\n"name": "\xcf\xf0\xe8"}', "latin1"), "line 2: the text is not UTF-8"],
  ['{\n"a": 1\n"b": 2}', "line 3: not valid JSON (comma expected)"],
  ['{"a": 1,\n"a": 2}', 'line 2: "a" is given twice'],
  ["", "line 1: not valid JSON (value expected)"],
])("a bad file %#: the error names the line and the cause", async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});
