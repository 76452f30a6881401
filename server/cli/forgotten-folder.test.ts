import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { forgottenFolderWarning } from "./forgotten-folder.ts";

const [SANDBOX, LIVE] = [".data/sandbox-master.key", ".data-live/sluice.env"];
const ADVICE = 'For your live gateway, first run "export SLUICE_DATA_DIR=.data-live"';

test.each([
  [[SANDBOX, LIVE], {}, `SLUICE_DATA_DIR is not set, so this command used the sandbox's folder, .data. ${ADVICE}`],
  [[LIVE], {}, `SLUICE_DATA_DIR is not set, so this command used .data. ${ADVICE}`],
  [[SANDBOX], {}, undefined],
  [[".data/sluice.env", LIVE], {}, undefined],
  [[SANDBOX, LIVE], { SLUICE_DATA_DIR: ".data" }, undefined],
  [[LIVE], { DATABASE_URL: "postgres://127.0.0.1/sluice" }, undefined],
])("a forgotten data folder is named only where another was likely meant: %j with %j", async (files, env, warning) => {
  const cwd = await mkdtemp(join(tmpdir(), "sluice-folders-"));
  onTestFinished(() => rm(cwd, { recursive: true }));
  for (const file of files) {
    await mkdir(dirname(join(cwd, file)));
    await writeFile(join(cwd, file), "");
  }
  expect(forgottenFolderWarning(env, cwd)).toBe(warning);
});
