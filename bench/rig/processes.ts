import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../../server/platform/package-root.ts";

export const SLUICE = join(packageRoot, "bin", "sluice.js");

export interface Running {
  pid: number;
  /** What it has written to standard output. */
  said(): string;
  /** Settles when it has said that it is running, with the first address that follows `label`. */
  address(label: string): Promise<string>;
  /** Rejects unless it exits with 0. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Runs Node with no settings but those given. Its log goes to a file, as it would in service. */
export function startNode(args: string[], env: Record<string, string>, logFile: string): Running {
  const log = openSync(logFile, "a");
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", log] });
  closeSync(log);
  let said = "";
  const ready = new Promise((resolve) =>
    child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      said += text;
      if (said.includes("is running")) resolve(undefined);
    }),
  );
  const ended = once(child, "close").then(([code]) => {
    if (code !== 0) throw new Error(`${args.join(" ")} failed: ${said}${readFileSync(logFile, "utf8").slice(-2000)}`);
  });
  ended.catch(() => {});
  return {
    pid: child.pid ?? 0,
    said: () => said,
    ended,
    async address(label) {
      await Promise.race([ready, ended]);
      return new RegExp(`${label} +(http://[\\d.:]+\\d)`).exec(said)?.[1] ?? "";
    },
    async stop() {
      child.kill("SIGINT");
      await ended;
    },
  };
}

export const run = promisify(execFile);

/** A gateway's own process and, on Linux, the serving processes that it supervises. */
export function familyOf(pid: number): number[] {
  const children = `/proc/${pid}/task/${pid}/children`;
  return [pid, ...((existsSync(children) ? readFileSync(children, "utf8") : "").match(/\d+/g) ?? []).map(Number)];
}

/** Resident megabytes of the largest of a gateway's processes, or 0 once it has ended. */
export const memoryOf = async (pid: number): Promise<number> =>
  Math.max(...(await Promise.all(familyOf(pid).map(ownMemoryOf))));

/** Where it can, it starts no `ps`, which would disturb the run. */
async function ownMemoryOf(pid: number): Promise<number> {
  const kilobytes = await readFile(`/proc/${pid}/status`, "utf8").then(
    (status) => /VmRSS:\s*(\d+)/.exec(status)?.[1] ?? "0",
    async () => (await run("ps", ["-o", "rss=", "-p", String(pid)]).catch(() => ({ stdout: "0" }))).stdout,
  );
  return Number(kilobytes) / 1024;
}

/** Samples a process's memory until the function that it returns is called. */
export function watchMemory(pid: number, everyMs: number): () => number[] {
  const samples: number[] = [];
  const timer = setInterval(async () => samples.push(await memoryOf(pid)), everyMs).unref();
  return () => {
    clearInterval(timer);
    return samples;
  };
}
