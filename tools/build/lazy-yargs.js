// An esbuild plugin that spares every run the parts of yargs that only help and errors need.
import { readFile } from "node:fs/promises";

/** What yargs imports on every run and seldom uses, as modules that load it late. */
const LATE_MODULES = {
  // This is cliui's CommonJS twin, which unlike its ES module does not break lines of help inside words.
  cliui: 'export default (options) => require("cliui")(options);',
  assert: `export const strictEqual = (...given) => given[0] === given[1] || require("assert").strictEqual(...given);
    export const notStrictEqual = (...given) => given[0] !== given[1] || require("assert").notStrictEqual(...given);`,
};
const YARGS_SHIM = /yargs.lib.platform-shims.esm\.mjs$/;

export const lazyYargs = {
  name: "lazy-yargs",
  setup(bundler) {
    bundler.onResolve({ filter: /^\w+$/ }, ({ path, importer }) =>
      path in LATE_MODULES && YARGS_SHIM.test(importer) ? { path, namespace: "late" } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "late" }, ({ path }) => ({
      contents: LATE_MODULES[path],
      resolveDir: "node_modules/yargs",
    }));
    // Asking for the width opens stdout as a stream. `parserFor` gives yargs the width.
    bundler.onLoad({ filter: YARGS_SHIM }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll("process.stdout.columns", "undefined"),
    }));
  },
};
