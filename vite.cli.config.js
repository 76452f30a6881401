// The `sluice` command, bundled with the packages that it imports. As separate files they are well over a thousand
// modules, and Node takes twice as long to find and load them as to run them.
import { defineConfig } from "vite";
import { STEADY_SHAPES } from "./scripts/steady-shapes.js";

export default defineConfig({
  logLevel: "warn",
  publicDir: false,
  plugins: [STEADY_SHAPES],
  // pdfkit reads data files that lie beside its code, and tinypool starts its threads from such files.
  ssr: { noExternal: true, external: ["pdfkit", "tinypool"] },
  build: {
    ssr: true,
    // Two folders below package.json, where `packageRoot` looks for it.
    outDir: "dist/cli",
    target: "node20.19",
    // Stack traces keep their functions' names, and with `--enable-source-maps` they give source files and lines.
    minify: false,
    sourcemap: true,
    license: { fileName: "LICENSES.md" },
    rolldownOptions: {
      // The signing threads are started from a `thread.js` beside the code that starts them, and an HSM is called from `hsm.js`.
      input: {
        main: "server/cli/main.ts",
        thread: "agent-protocol/signing/thread.ts",
        hsm: "server/platform/crypto/hsm/process.ts",
      },
      preserveEntrySignatures: "exports-only",
      output: { chunkFileNames: "[name]-[hash].js", sourcemapExcludeSources: true },
    },
  },
});
