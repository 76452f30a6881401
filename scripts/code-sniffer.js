import { installPackages } from "./apt.js";
import { fail, run } from "./run.js";

const PACKAGES = ["php-codesniffer", "php-xml"];

const works = () => run("phpcs", ["--version"], { stdio: "ignore" });

/**
 * PHP_CodeSniffer, which lints the WooCommerce plug-in: the one already here, or obtained now.
 * @returns {string}
 */
export function findCodeSniffer() {
  if (!works()) {
    console.log("PHP_CodeSniffer was not found. Obtaining it…");
    installPackages(PACKAGES);
  }
  return works() ? "phpcs" : fail(`The slow tests need PHP_CodeSniffer (apt-get install ${PACKAGES.join(" ")}).`);
}
