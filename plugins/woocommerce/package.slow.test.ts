// The plug-in as a merchant downloads it.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { findCodeSniffer } from "../../scripts/code-sniffer.js";
import { compilePo } from "../../scripts/compile-po.js";
import { findSampleLanguages } from "../../scripts/sample-languages.js";
import { useGateway } from "../../server/testing/gateway.ts";

const gateway = useGateway();
const MAIN = "sluice-payments/sluice-payments.php";
let files;
let sources;

beforeAll(async () => {
  files = unzipSync(new Uint8Array(await (await fetch(`${gateway.url}/v1/sluice-woocommerce.zip`)).arrayBuffer()));
  sources = Object.keys(files).filter((name) => name.endsWith(".php"));
});

async function unpacked() {
  const folder = await scratchFolder();
  for (const [name, data] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), data);
  }
  return folder;
}

test("the zip is one folder, has the gateway's version, and holds no tests", async () => {
  const { version } = JSON.parse(await readFile(join(import.meta.dirname, "../../package.json"), "utf8"));
  expect(/Version: +(\S+)/.exec(strFromU8(files[MAIN]))[1]).toBe(version);
  expect(Object.keys(files).filter((name) => !name.startsWith("sluice-payments/") || /test/.test(name))).toEqual([]);
});

test("each PHP file in it passes php -l", async () => {
  const [cwd, { php }] = [await unpacked(), findSampleLanguages()];
  expect(sources.map((name) => spawnSync(php, ["-l", name], { cwd, encoding: "utf8" }).stdout.trim())).toEqual(
    sources.map((name) => `No syntax errors detected in ${name}`),
  );
});

test("PHP_CodeSniffer finds nothing", () => {
  const { status, stdout } = spawnSync(findCodeSniffer(), ["-q"], { cwd: import.meta.dirname, encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

test("Python's gettext finds every text in Russian, with its placeholders, and no others", async () => {
  const script = "import gettext, json, sys; print(json.dumps(gettext.GNUTranslations(sys.stdin.buffer)._catalog))";
  const input = files["sluice-payments/languages/sluice-payments-ru_RU.mo"];
  const { "": _, ...russian } = JSON.parse(execFileSync(findSampleLanguages().python, ["-c", script], { input }));
  const code = sources.map((name) => strFromU8(files[name])).join("\n");
  const calls = [...code.matchAll(/__\((?:'([^']+)', 'sluice-payments'\))?/g)].map(([call, text]) => text ?? call);
  const texts = new Set([...calls, /Plugin Name: +(.+)/.exec(code)[1]]);
  expect(Object.keys(russian).sort()).toEqual([...texts].sort());
  const placeholders = (text) => String(text.match(/%(\d\$)?./g)?.sort());
  const isSound = ([text, translated]) => /[а-я]/i.test(translated) && placeholders(text) === placeholders(translated);
  expect(Object.entries(russian).filter((entry) => !isSound(entry))).toEqual([]);
});

test("a plural form, which the build cannot compile, is refused by name", () => {
  expect(() => compilePo('msgid "cup"\nmsgid_plural "cups"\nmsgstr[0] "чашка"')).toThrow('msgid_plural "cups"');
});
