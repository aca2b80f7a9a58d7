// Bundles each program in tools/bin into dist/. Splitting lets a run load only the command that it needs.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { lazyYargs, oneCoreChunk, plainBuiltins } from "./tools/build/start-up.js";

const stems = (folder) => readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));

/** Compiles an engine's AssemblyScript into a module that its other code imports, unless that is up to date. */
async function compileKernel(folder) {
  const target = `${folder}/compiled-kernel.js`;
  const options = ["-O3", "--runtime", "stub", "--enable", "simd", "--importMemory", "--noAssert", "--use", "abort="];
  const sources = [...stems(`${folder}/kernel`).map((name) => `kernel/${name}`), "layout"]
    .map((name) => `${folder}/${name}.ts`)
    .filter((path) => existsSync(path));
  const hash = createHash("sha256").update(options.join(" "));
  for (const path of [...sources, new URL(import.meta.resolve("assemblyscript/package.json"))])
    hash.update(readFileSync(path));
  const heading = `// Built from sources with the hash ${hash.digest("hex")}\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(heading)) return;

  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error } = await main([`${folder}/kernel/index.ts`, "--outFile", "kernel.wasm", ...options], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = Buffer.from(contents)),
  });
  if (error) throw error;
  writeFileSync(target, `${heading}export const KERNEL =\n  "${binary.toString("base64")}";\n`);
}

await compileKernel("lib/sim/fast");
await compileKernel("lib/fault/lanes");
rmSync("dist", { recursive: true, force: true });
// The script and style of `moskit view`'s page.
await build({
  entryPoints: ["formats/page/browser/main.ts", "formats/page/browser/main.css"],
  outdir: "dist/page",
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
});
await build({
  entryPoints: [...stems("tools/bin").map((name) => `tools/bin/${name}.ts`), "tools/library.ts"],
  entryNames: "[name]",
  // It has a native binary, so it is installed beside the bundle and not in it.
  external: ["esbuild"],
  plugins: [oneCoreChunk, lazyYargs, plainBuiltins],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  define: {
    COMMAND_NAMES: JSON.stringify(stems("tools/commands")),
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
  },
  logLevel: "warning",
});
