// Builds dist/. docs/architecture.md says what is in it, and why.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { compileKernel } from "./tools/build/kernels.js";
import { lazyYargs } from "./tools/build/lazy-yargs.js";

const stems = (folder) => readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
const PROGRAMS = stems("tools/bin");
const FOR_NODE = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };
const CONSTANTS = {
  COMMAND_NAMES: JSON.stringify(stems("tools/commands")),
  VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
};

/** All programs as one function, which `launch` calls. A module runs only when it is first imported. */
async function buildBundle() {
  const loaders = PROGRAMS.map((name) => `"${name}": () => import("./tools/bin/${name}.ts")`);
  const besideBundle = { path: "./import-module.js", external: true };
  const { outputFiles } = await build({
    ...FOR_NODE,
    stdin: { contents: `({ ${loaders.join(", ")} })[PROGRAM]();`, resolveDir: "." },
    write: false,
    banner: { js: '(function (PROGRAM, require, BUNDLE_URL) { "use strict";' },
    footer: { js: "})" },
    define: { ...CONSTANTS, "import.meta.url": "BUNDLE_URL" },
    // It has a native binary, so it is installed beside the bundle and not in it.
    external: ["esbuild"],
    supported: { "dynamic-import": false },
    plugins: [
      lazyYargs,
      { name: "beside", setup: (bundler) => bundler.onResolve({ filter: /\/import-module\.ts$/ }, () => besideBundle) },
    ],
    minifyWhitespace: true,
    minifySyntax: true,
    // A shorter bundle starts sooner, but stacks and profiles need the names.
    minifyIdentifiers: !process.env.MOSKIT_DEBUG,
  });
  // ASCII is read without decoding, and esbuild does not escape what is in regular expressions.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync("dist/bundle.js", outputFiles[0].text.replace(/[\x80-\uffff]/g, escaped));
}

/** They are CommonJS, which starts sooner than Node's loader of ES modules. */
async function buildLaunchers() {
  const entryPoints = ["tools/edge/launch.ts", "tools/edge/import-module.ts"];
  await build({ ...FOR_NODE, entryPoints, outdir: "dist", define: CONSTANTS });
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  for (const name of PROGRAMS)
    writeFileSync(`dist/${name}.js`, `#!/usr/bin/env node\nrequire("./launch.js").launch("${name}");\n`, {
      mode: 0o755,
    });
}

async function buildLibrary() {
  await build({ ...FOR_NODE, entryPoints: ["tools/library.ts"], outfile: "dist/library/index.js", format: "esm" });
  writeFileSync("dist/library/package.json", '{ "type": "module" }\n');
}

function buildPage() {
  const entryPoints = ["formats/page/browser/main.ts", "formats/page/browser/main.css"];
  return build({ entryPoints, outdir: "dist/page", bundle: true, minify: true, target: "es2023", logLevel: "warning" });
}

/** A command's first run fills its code cache, so for the commands of a pipe make that a typical run. */
function fillCaches() {
  const example = "examples/shift-register/shift";
  const moskit = (input, ...words) => execFileSync(process.execPath, ["dist/moskit.js", ...words], { input });
  const netlist = moskit(moskit("", "extract", `${example}.cif`), "assign");
  for (const words of [["check"], ["convert"], ["sim", "-f", `${example}.src`], ["ste", "-f", `${example}.ste`]])
    moskit(netlist, ...words);
}

await compileKernel("lib/sim/fast");
await compileKernel("lib/fault/lanes");
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await Promise.all([buildBundle(), buildLaunchers(), buildLibrary(), buildPage()]);
fillCaches();
