// Bundles each program in tools/bin into dist/. Splitting lets a run load only the command that it needs.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

const stems = (folder) => readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: [...stems("tools/bin").map((name) => `tools/bin/${name}.ts`), "tools/library.ts"],
  entryNames: "[name]",
  // It has a native binary, so it is installed beside the bundle and not in it.
  external: ["esbuild"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  // Bundled CommonJS dependencies call require() for Node's own modules.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
  define: {
    COMMAND_NAMES: JSON.stringify(stems("tools/commands")),
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
  },
  logLevel: "warning",
});
