// Packs the WooCommerce plug-in as the zip that WordPress installs. The gateway serves it, so it always matches the API.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { compilePo } from "./compile-po.js";
import { root } from "./run.js";

const source = join(root, "plugins", "woocommerce");
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** @type {(name: string) => string} */
const read = (name) => readFileSync(join(source, name), "utf8");
/** @type {(folder: string) => string[]} */
const namesIn = (folder) =>
  readdirSync(join(source, folder))
    .sort()
    .map((name) => `${folder}/${name}`);

const asWritten = ["autoload.php", "uninstall.php", ...["assets", "languages", "src"].flatMap(namesIn)];
/** @type {Record<string, string | Buffer>} */
const files = {
  "sluice-payments.php": read("sluice-payments.php").replace(/(?<= Version: +)0\.0\.0/, version),
  LICENSE: readFileSync(join(root, "LICENSE")),
  ...Object.fromEntries(asWritten.map((name) => [name, read(name)])),
  ...Object.fromEntries(namesIn("languages").map((name) => [name.replace(/\.po$/, ".mo"), compilePo(read(name))])),
};

const entries = Object.entries(files).map(([name, data]) => [`sluice-payments/${name}`, Buffer.from(data)]);
// With a fixed date, the same sources give the same bytes.
const archive = zipSync(Object.fromEntries(entries), { level: 9, mtime: new Date(2020, 0, 1) });
mkdirSync(join(root, "dist"), { recursive: true });
writeFileSync(join(root, "dist", "sluice-woocommerce.zip"), archive);
