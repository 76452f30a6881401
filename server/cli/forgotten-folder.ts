// A new terminal has no SLUICE_DATA_DIR. A command there would back up or audit the sandbox, and seem to have succeeded.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isSandboxFolder } from "../platform/config/data-folder.ts";
import { settingsFileIn } from "../platform/config/settings-file.ts";

const DEFAULT_FOLDER = ".data";

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A warning, if nothing names a gateway, and `init` has set one up in a folder such as `.data-live` beside the default. */
export function forgottenFolderWarning(env: NodeJS.ProcessEnv, cwd: string): string | undefined {
  if ([env.SLUICE_DATA_DIR, env.DATABASE_URL, env.DATABASE_URL_FILE].some((value) => value?.trim())) return undefined;
  const live = namesIn(cwd).filter(
    (name) => name.startsWith(DEFAULT_FOLDER) && existsSync(settingsFileIn(join(cwd, name))),
  );
  if (live.length === 0 || live.includes(DEFAULT_FOLDER)) return undefined;
  const used = isSandboxFolder(join(cwd, DEFAULT_FOLDER)) ? `the sandbox's folder, ${DEFAULT_FOLDER}` : DEFAULT_FOLDER;
  const choices = live.map((name) => `"export SLUICE_DATA_DIR=${name}"`).join(" or ");
  return `SLUICE_DATA_DIR is not set, so this command used ${used}. For your live gateway, first run ${choices}`;
}
