// Builds the server and the pages into dist, unless dist was built from these very sources.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root, runTool } from "./run.js";

const FOLDERS = "agent-protocol cabinet checkout client docs drizzle/schema plugins sandbox server widget".split(" ");
const FILES = [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "vite.config.ts",
  "vite.cli.config.js",
  "scripts/steady-shapes.js",
  "scripts/render-manual.js",
  "README.md",
  "README.ru.md",
  "SECURITY.md",
  "CONTRIBUTING.md",
];
/** @type {["exports" | "woocommerce" | "manual" | "tsc" | "vite", ...string[]][]} */
const STEPS = [
  ["exports"],
  ["woocommerce"],
  ["manual"],
  ["vite", "build", "--config", "vite.cli.config.js", "--configLoader", "native"],
  ["tsc", "--noCheck", "-p", "widget"],
  ["vite", "build", "--logLevel", "warn"],
  ["vite", "build", "--logLevel", "warn", "--mode", "renderer"],
  ["vite", "build", "--logLevel", "warn", "--mode", "cabinet"],
  ["vite", "build", "--logLevel", "warn", "--mode", "widget:sluice"],
  ["vite", "build", "--logLevel", "warn", "--mode", "widget:go-pay"],
];

/** @returns {string} */
function sourceHash() {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const file of [...FILES, ...inFolders].sort()) {
    if (file.endsWith(".test.ts") || !statSync(join(root, file)).isFile()) continue;
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

const stamp = join(root, "dist", ".built-from");
const hash = sourceHash();
if (process.argv.includes("--force") || !existsSync(stamp) || readFileSync(stamp, "utf8") !== hash) {
  // Everything goes to standard error, because `npm pack` prints its result on standard output.
  console.error("Building Sluice…");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const built = STEPS.every(([tool, ...options]) => runTool(tool, options, { stdio: [0, 2, 2] }));
  if (!built) fail("The build failed.");
  writeFileSync(stamp, hash);
}
