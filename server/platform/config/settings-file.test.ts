import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadSettings, settingsFileIn, settingsText } from "./settings-file.ts";

async function load(text, env) {
  const folder = await mkdtemp(join(tmpdir(), "sluice-settings-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(settingsFileIn(folder), text);
  return loadSettings({ SLUICE_DATA_DIR: folder, ...env });
}

test("what is written is read back, whatever signs it has", async () => {
  const variables = { DATABASE_URL: 'postgres://a:p"$x`\\#=@host/db', SLUICE_LINKS: "/my files/links.json" };
  expect(await load(settingsText(variables))).toMatchObject(variables);
});

test("a file that was edited on Windows is read, and the environment comes first unless it is empty", async () => {
  const text = "\uFEFF# ours\r\nPORT = 9000\r\n\r\nexport HOST='0.0.0.0'\r\nSLUICE_LOG_LEVEL=warn\r\n";
  const settings = await load(text, { SLUICE_LOG_LEVEL: "debug", PORT: "" });
  expect(settings).toMatchObject({ PORT: 9000, HOST: "0.0.0.0", SLUICE_LOG_LEVEL: "debug" });
});

test.each([
  ["PORT=1\nnonsense", "line 2: must be NAME=value"],
  ["SLUICE_PROT=1", "line 1: SLUICE_PROT is not a setting"],
])("%j is refused with its line", async (text, cause) => {
  await expect(load(text)).rejects.toThrow(cause);
});
