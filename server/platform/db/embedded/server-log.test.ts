import { open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../e2e/support/scratch.ts";
import { trimServerLog } from "./server-log.ts";

test("a large log keeps its end beside it, and its writer goes on", async () => {
  const file = join(await scratchFolder(), "server.log");
  const server = await open(file, "a");
  await server.write("0123456789");
  await trimServerLog(file, 10);
  await server.write("abc");
  await trimServerLog(file, 10);
  await server.write("next");
  await server.close();
  expect([await readFile(`${file}.1`, "utf8"), await readFile(file, "utf8")]).toEqual(["3456789abc", "next"]);
});
