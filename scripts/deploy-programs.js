import { join } from "node:path";
import { installPackages, unpackPackage } from "./apt.js";
import { fail, root, run } from "./run.js";

/** @type {(program: string, flag: string) => boolean} */
const works = (program, flag) => run(program, [flag], { stdio: "ignore" });

/**
 * A server's program: the machine's own, or else one unpacked from Debian, because installing it would start the server.
 * @param {string} name
 * @param {{ folder: string, flag: string, packages: string[] }} where
 * @returns {string}
 */
function unpacked(name, { folder, flag, packages }) {
  const cache = join(root, "node_modules", ".cache", name);
  const find = () => [name, join(folder, name), join(cache, folder, name)].find((path) => works(path, flag));
  if (!find()) {
    console.log(`${name} was not found. Obtaining it…`);
    // With no package named, this only brings the lists up to date.
    installPackages([]);
    packages.some((each) => unpackPackage(each, cache) && find());
  }
  return find() ?? fail(`The slow tests need ${name} (apt-get install ${packages.at(-1)}).`);
}

/**
 * The programs that check the files in deploy/.
 * @returns {{ promtool: string, nginx: string, caddy: string, systemdAnalyze: string }}
 */
export function findDeployPrograms() {
  if (!works("systemd-analyze", "--version") && !installPackages(["systemd"]))
    fail("The slow tests need systemd-analyze (apt-get install systemd).");
  return {
    // Debian 13 has it in a package of its own.
    promtool: unpacked("promtool", { folder: "/usr/bin", flag: "--version", packages: ["promtool", "prometheus"] }),
    nginx: unpacked("nginx", { folder: "/usr/sbin", flag: "-v", packages: ["nginx"] }),
    caddy: unpacked("caddy", { folder: "/usr/bin", flag: "version", packages: ["caddy"] }),
    systemdAnalyze: "systemd-analyze",
  };
}
