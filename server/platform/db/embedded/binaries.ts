import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { OperatorError } from "../../errors.ts";
import { bundledFolders } from "./bundled.ts";

export interface Account {
  uid: number;
  gid: number;
}

export interface Wanted {
  /** Whoever will run the programs, if that is not this process's user. */
  account: Account | undefined;
  /** A cluster opens only with the major version that made it. */
  major: number | undefined;
  /** The operator's choice: a folder, or `bundled`. */
  chosen: string | undefined;
}

const MAJORS = [18, 17, 16, 15];
const PROGRAMS = ["initdb", "pg_ctl", "postgres"].map((name) => (process.platform === "win32" ? `${name}.exe` : name));

/** `PATH`, which is where conda and Homebrew put theirs, and then where Debian's and Red Hat's packages do. */
function machineFolders(): string[] {
  const onPath = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return [...onPath, ...MAJORS.flatMap((major) => [`/usr/lib/postgresql/${major}/bin`, `/usr/pgsql-${major}/bin`])];
}

async function* candidatesFor(chosen: string | undefined): AsyncGenerator<string> {
  if (chosen !== "bundled") yield* chosen ? [resolve(chosen)] : machineFolders();
  if (chosen === undefined || chosen === "bundled") yield* bundledFolders();
}

/** Nothing unless the folder has a whole server that `account` can run. */
function majorIn(folder: string, account: Account | undefined): number | undefined {
  if (!PROGRAMS.every((program) => existsSync(join(folder, program)))) return undefined;
  const { stdout } = spawnSync(join(folder, "postgres"), ["--version"], { ...account, cwd: "/", encoding: "utf8" });
  return Number(/\(PostgreSQL\) (\d+)/.exec(stdout ?? "")?.[1]) || undefined;
}

/** The folder of `initdb`, `pg_ctl` and `postgres`. The machine's own comes first: its packager keeps it patched. */
export async function findBinaries({ account, major, chosen }: Wanted): Promise<string> {
  const majors = major ? [major] : MAJORS;
  for await (const folder of candidatesFor(chosen)) if (majors.includes(majorIn(folder, account) ?? 0)) return folder;
  const needed = major ? `PostgreSQL ${major}, which made it` : "PostgreSQL 15 to 18";
  throw new OperatorError(
    chosen
      ? `the embedded database needs ${needed}, and SLUICE_POSTGRES_BIN (${chosen}) has none that can be run`
      : `the embedded database needs ${needed}; install it, name its programs' folder in SLUICE_POSTGRES_BIN, or set DATABASE_URL`,
  );
}
