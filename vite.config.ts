import { readdirSync } from "node:fs";
import { join } from "node:path";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import type { BuildEnvironmentOptions, Plugin } from "vite";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { STEADY_SHAPES } from "./scripts/steady-shapes.js";

/** `--mode widget:<name>` builds one of the scripts that shops load, whole and under a fixed name. */
function widgetBuild(name: string): BuildEnvironmentOptions {
  const output = { format: "iife", entryFileNames: "[name].js" } as const;
  return {
    outDir: "dist/web/widget",
    emptyOutDir: false,
    modulePreload: false,
    rolldownOptions: { input: `widget/scripts/${name}.ts`, output },
  };
}

/** The pages are built apart and share no chunk, so neither holds anything of the other's. */
function pagesBuild(name: "checkout" | "cabinet"): BuildEnvironmentOptions {
  return {
    outDir: "dist/web",
    emptyOutDir: false,
    // The server writes each page's HTML itself, and finds the hashed file names here.
    manifest: `${name}.json`,
    modulePreload: false,
    // The cabinet is one script, which its users keep in their cache. A test weighs the payment page.
    chunkSizeWarningLimit: 800,
    rolldownOptions: { input: { [name]: `${name}/main.ts` }, checks: { bundlerTimings: false } },
  };
}

/** The payment page once more, as one file with which the server writes its HTML. */
const RENDERER_BUILD: BuildEnvironmentOptions = {
  outDir: "dist/web/server",
  ssr: "checkout/render.ts",
  rolldownOptions: { output: { codeSplitting: false }, checks: { bundlerTimings: false } },
};

function buildOf(mode: string): BuildEnvironmentOptions {
  if (mode.startsWith("widget:")) return widgetBuild(mode.slice("widget:".length));
  return mode === "renderer" ? RENDERER_BUILD : pagesBuild(mode === "cabinet" ? mode : "checkout");
}

/** The payment page preloads its parts itself, with their integrity hashes. Vite's own code for that would be 1 kB that never runs. */
const NO_PRELOAD_HELPER: Plugin = {
  name: "no-preload-helper",
  enforce: "pre",
  load: (id) => (id === "\0vite/preload-helper.js" ? "export const __vitePreload = (load) => load();" : undefined),
  generateBundle: {
    order: "post",
    handler(_options, bundle) {
      // The lists of files that the helper would have been handed.
      const lists = /^const __vite__mapDeps=.*\n|,__vite__mapDeps\(\[[\d,]*\]\)/g;
      for (const file of Object.values(bundle)) if (file.type === "chunk") file.code = file.code.replace(lists, "");
    },
  },
};

const COMPONENTS = ["checkout", "cabinet"]
  .map((folder) => join(import.meta.dirname, folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".svelte"))
  .sort();

/** A component's styles are scoped by its place in that list. Svelte's own random-looking names do not compress. */
const cssHash = ({ filename }: { filename: string }): string =>
  `s${COMPONENTS.findIndex((file) => file.endsWith(join(filename))).toString(36)}_`;

/** Vitest starts the largest files first, but the process tests are short to write and by far the longest to run. */
class ProcessesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (/\/(e2e\/process|bench|chaos)\//.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const TESTS = [
  "{agent-protocol,cabinet,chaos,checkout,client,drizzle,sandbox,server,widget}/**/*.test.ts",
  "e2e/process/*.test.ts",
];
/** These wait for npm, git, pgbench, Perl, PHP, Python, SoftHSM, nginx and the manual's shell commands, or set up and kill whole gateways. `npm run test:slow` runs them. */
const SLOW_TESTS = [
  "e2e/process/install.test.ts",
  "e2e/process/api-clients.test.ts",
  "bench/**/*.test.ts",
  "plugins/**/*.slow.test.ts",
  "e2e/process/agent-of-a-gateway.test.ts",
  "e2e/process/init-links.test.ts",
  "e2e/process/receipt-kills.test.ts",
  "e2e/process/manual.test.ts",
  "e2e/process/first-pages.test.ts",
  "e2e/process/rehearsals.test.ts",
  "e2e/process/lifecycle.test.ts",
  "e2e/process/going-live.test.ts",
  "e2e/process/pooler.test.ts",
  "e2e/process/workers.test.ts",
  "e2e/process/bad-day.test.ts",
  "e2e/process/deploy.test.ts",
  "chaos/run.test.ts",
  "server/cli/large-day.test.ts",
  "server/cli/books.test.ts",
  "server/cli/cases.test.ts",
  "server/connectors/messaging/smpp/net-smpp.test.ts",
  "server/platform/crypto/hsm/hsm.test.ts",
];

export default defineConfig(({ mode }) => ({
  plugins: [
    svelte({ configFile: false, compilerOptions: { runes: true, discloseVersion: false, cssHash } }),
    NO_PRELOAD_HELPER,
    mode === "renderer" && STEADY_SHAPES,
  ],
  publicDir: false,
  build: buildOf(mode),
  // Svelte is not installed with the gateway.
  ssr: mode === "renderer" ? { noExternal: true } : {},
  test: {
    include: mode === "slow" ? SLOW_TESTS : TESTS,
    exclude: mode === "slow" ? [] : SLOW_TESTS,
    globalSetup: "server/testing/postgres-server.ts",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
    // A worker imports the gateway once, not once for each file. So a test must undo whatever it does to a global.
    isolate: false,
    // One more than the two cores that the suite is sized for, since many tests wait for a time-out or another process.
    maxWorkers: 3,
    sequence: { sequencer: ProcessesFirst },
  },
}));
