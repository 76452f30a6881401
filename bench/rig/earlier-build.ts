import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../server/platform/package-root.ts";
import { run } from "./processes.ts";

/** Installs and builds a commit of this repository, once, and returns its `sluice` command. */
export async function buildCommit(name: string): Promise<string> {
  const commit = (
    await run("git", ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`], { cwd: packageRoot })
  ).stdout.trim();
  const folder = join(tmpdir(), `sluice-build-${commit}`);
  const isBuilt = join(folder, "built");
  if (!existsSync(isBuilt)) {
    console.error(`Building ${name}…`);
    await rm(folder, { recursive: true, force: true });
    await run("git", ["clone", "--quiet", "--no-checkout", packageRoot, folder]);
    await run("git", ["checkout", "--quiet", commit], { cwd: folder });
    await run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], { cwd: folder });
    await mkdir(isBuilt);
  }
  return join(folder, "bin", "sluice.js");
}
