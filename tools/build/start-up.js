// esbuild plugins that shorten start-up, which is paid at every stage of a pipe.
import { readFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import { build } from "esbuild";

/** What nearly every run needs, with all that it imports. None of it may also be the target of an `import()`. */
const CORE = [
  "tools/edge/main.ts",
  "tools/edge/netlist-io.ts",
  "tools/edge/command.ts",
  "formats/escape.ts",
  "formats/messages.ts",
  "formats/words.ts",
  "formats/ntk/header.ts",
  "formats/script/lines.ts",
  "lib/assign/automatic.ts",
  "lib/netlist/hierarchy.ts",
  "lib/netlist/patterns.ts",
  "lib/sim/values.ts",
];
const IMPORT_CORE = CORE.map((path) => `import ${JSON.stringify(resolve(path))};`).join("");

async function coreFiles() {
  const { metafile } = await build({
    stdin: { contents: IMPORT_CORE, resolveDir: "." },
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  });
  const reached = new Set(CORE);
  for (const path of reached) {
    for (const each of metafile.inputs[path].imports)
      if (each.kind === "import-statement" && !each.external) reached.add(each.path);
  }
  return new Set([...reached].map((path) => resolve(path)));
}

/**
 * esbuild makes a chunk for each set of entry points that share code, and Node takes half a millisecond to load each.
 * If every other file imports the whole core, the core is one chunk in place of thirty.
 */
export const oneCoreChunk = {
  name: "one-core-chunk",
  async setup(bundler) {
    const core = await coreFiles();
    bundler.onLoad({ filter: /\.ts$/, namespace: "file" }, async ({ path }) =>
      core.has(path) ? undefined : { contents: (await readFile(path, "utf8")) + IMPORT_CORE, loader: "ts" },
    );
  },
};

/** Importing one of Node's modules reads all its exports, which loads streams and more. Requiring it does not. */
export const plainBuiltins = {
  name: "plain-builtins",
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z_:/]+$/ }, ({ path }) =>
      isBuiltin(path) ? { path: path.replace(/^node:/, ""), namespace: "builtin" } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("node:${path}");`,
    }));
  },
};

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
